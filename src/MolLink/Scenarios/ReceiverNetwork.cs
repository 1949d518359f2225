using System.Collections.ObjectModel;

namespace MolLink;

/// <summary>
/// A receiver of your own, as reactions or as an SBML file. Names are compared with their letter case.
/// </summary>
public sealed record ReceiverNetwork
{
    /// <summary>The species that each arrival adds one of.</summary>
    public required string Input { get; init; }

    /// <summary>
    /// What the threshold applies to: a species, a sum such as <c>C + 2 D</c>, or a name from <see cref="Report"/>.
    /// </summary>
    public required string Output { get; init; }

    /// <summary>
    /// The log-likelihood ratio that one molecule of output stands for. Without it, a threshold is in molecules.
    /// </summary>
    public double? OutputScale { get; init; }

    /// <summary>The <c>[reactions]</c> table.</summary>
    public IReadOnlyList<ReceiverReaction> Reactions { get; init; } = [];

    /// <summary>The <c>[constants]</c> table: rates that reactions refer to by name.</summary>
    public IReadOnlyDictionary<string, ReactionRate> Constants { get; init; } =
        ReadOnlyDictionary<string, ReactionRate>.Empty;

    /// <summary>The <c>[initial]</c> table. Other species start at 0, or as the SBML file has them.</summary>
    public IReadOnlyDictionary<string, Amount> Initial { get; init; } = ReadOnlyDictionary<string, Amount>.Empty;

    /// <summary>
    /// The <c>[report]</c> table: the sums of species that a simulation gives, by name. Without any, it gives every
    /// species.
    /// </summary>
    public IReadOnlyDictionary<string, string> Report { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The path of an SBML file, in place of <see cref="Reactions"/> and <see cref="Constants"/>.</summary>
    public string? Sbml { get; init; }

    /// <summary>How the SBML file's amounts become molecules.</summary>
    public SbmlAmounts Amounts { get; init; }

    /// <summary>
    /// Scales the SBML model, at the same concentrations, so that its largest compartment is the receiver's voxel.
    /// </summary>
    public bool ScaleToVoxel { get; init; }

    /// <summary>
    /// The <c>[parameters]</c> table: new values for parameters of the SBML file, by id and in its units.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;
}

/// <summary>A mass-action reaction.</summary>
/// <param name="Equation">Such as <c>X + K &lt;-&gt; XK</c> or <c>2 A -&gt; B</c>.</param>
/// <param name="Rate">From left to right.</param>
/// <param name="Reverse">From right to left, when the arrow points both ways.</param>
public sealed record ReceiverReaction(string Equation, ReactionRate Rate, ReactionRate? Reverse = null);
