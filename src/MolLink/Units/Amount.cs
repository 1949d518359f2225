namespace MolLink;

/// <summary>
/// How much of a species there is: a number of molecules, or a concentration that the receiver's volume turns into one.
/// </summary>
public readonly record struct Amount
{
    /// <summary>Ω of one cubic micrometre: the molecules that it holds for each nM.</summary>
    internal const double MoleculesPerNanomolarCubicMicrometre = 0.602214076;

    private Amount(double value, bool isConcentration) => (Value, IsConcentration) = (value, isConcentration);

    /// <summary>Molecules, or nM when <see cref="IsConcentration"/>.</summary>
    public double Value { get; }

    /// <summary>Whether <see cref="Value"/> is in nM.</summary>
    public bool IsConcentration { get; }

    /// <summary>A number of molecules.</summary>
    public static Amount Molecules(double count) => new(count, false);

    /// <summary>A concentration in nM.</summary>
    public static Amount Nanomolar(double concentration) => new(concentration, true);

    /// <summary>
    /// The nearest whole number of molecules in a volume of <paramref name="omega"/> molecules per nM.
    /// </summary>
    internal double Count(double omega) =>
        Math.Round(IsConcentration ? Value * omega : Value, MidpointRounding.AwayFromZero);
}
