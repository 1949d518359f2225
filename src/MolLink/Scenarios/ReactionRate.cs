using MolLink.Chemistry;
using MolLink.Units;

namespace MolLink;

/// <summary>The constant of a mass-action reaction, or the name of one.</summary>
public readonly record struct ReactionRate
{
    private ReactionRate(string? name, double value, int order, bool isInMolecules) =>
        (Name, Value, Order, IsInMolecules) = (name, value, order, isInMolecules && order != 1);

    /// <summary>A key of <see cref="ReceiverNetwork.Constants"/>, when this only refers to one.</summary>
    public string? Name { get; }

    /// <summary>In nM^(1 - order) / s, or in molecules^(1 - order) / s when <see cref="IsInMolecules"/>.</summary>
    public double Value { get; internal init; }

    /// <summary>The number of reactants that its unit is for.</summary>
    public int Order { get; }

    /// <summary>Whether it counts molecules, and so does not depend on the receiver's volume.</summary>
    public bool IsInMolecules { get; }

    internal Dimension Dimension => IsInMolecules ? new(Time: -1, Count: 1 - Order) : Dimension.RateConstant(Order);

    /// <summary>Refers to a named constant.</summary>
    public static ReactionRate Named(string name) =>
        new(name ?? throw new ArgumentNullException(nameof(name)), 0, 0, false);

    /// <summary>For one reactant, in /s.</summary>
    public static ReactionRate PerSecond(double value) => new(null, value, 1, false);

    /// <summary>In nM^(1 - order) / s: nM/s for a source, and /(nM s) for two reactants.</summary>
    public static ReactionRate Nanomolar(double value, int order) => new(null, value, order, false);

    /// <summary>
    /// In molecules^(1 - order) / s: molecules/s for a source, and the rate for each pair of two reactants.
    /// </summary>
    public static ReactionRate Molecules(double value, int order) => new(null, value, order, true);

    /// <summary>As a scenario writes it.</summary>
    public override string ToString() => Name ?? new Quantity(Value, Dimension).ToString();

    /// <summary>The factor of the propensity, in a volume of <paramref name="omega"/> molecules per nM.</summary>
    internal double InMolecules(double omega) => IsInMolecules ? Value : Reaction.RateInMolecules(Value, Order, omega);
}
