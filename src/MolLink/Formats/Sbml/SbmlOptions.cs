namespace MolLink;

/// <summary>How an SBML model is read.</summary>
public sealed record SbmlOptions
{
    /// <summary>How amounts become molecules.</summary>
    public SbmlAmounts Amounts { get; init; }

    /// <summary>
    /// The volume of the largest compartment in litres. The whole model is scaled to it, at the same concentrations.
    /// </summary>
    public double? Volume { get; init; }

    /// <summary>Values at time 0 in the model's own units, by id. A local parameter is <c>reaction.id</c>.</summary>
    public IReadOnlyDictionary<string, double> Values { get; init; } = new Dictionary<string, double>();

    /// <summary>For the rate equations: amounts are not rounded, laws stay whole, and rate rules are allowed.</summary>
    public bool Deterministic { get; init; }

    /// <summary>The id of an event to read the model without. What only it changes is then constant.</summary>
    internal string? WithoutEvent { get; init; }
}

/// <summary>How the amounts of an SBML model become molecules.</summary>
public enum SbmlAmounts
{
    /// <summary>
    /// By the units that the model states. Where it states none: as moles if that is plausible, and otherwise as
    /// counts.
    /// </summary>
    Auto,

    /// <summary>One unit of substance is one molecule, whatever the model says.</summary>
    Counts,

    /// <summary>By the units that the model states, and as moles where it states none.</summary>
    Units,
}
