using System.Globalization;
using MolLink.Formats.Toml;
using MolLink.Units;

namespace MolLink.Studies;

/// <summary>A constant that a search could change. Amounts are in molecules.</summary>
/// <param name="Key">As <c>--set</c> takes it.</param>
/// <param name="Start">Its value in the scenario.</param>
/// <param name="Unit">That of its values.</param>
/// <param name="UsualHigh">Its upper bound unless a range is given; null where there is no usual one.</param>
/// <param name="With">A scenario with another value.</param>
internal sealed record FreeConstant(
    string Key,
    double Start,
    Dimension Unit,
    double? UsualHigh,
    Func<Scenario, double, Scenario> With
)
{
    /// <summary>Set once it is part of a <see cref="SearchSpace"/>.</summary>
    public double Low { get; init; }

    /// <inheritdoc cref="Low"/>
    public double High { get; init; }

    public string Name => ScenarioKey.LeafOf(Key);

    public bool IsAmount => Unit == Dimension.Molecules;

    /// <summary>
    /// The nearest value within the bounds that someone could build: whole molecules, or three digits.
    /// </summary>
    public double Buildable(double value)
    {
        double rounded = IsAmount
            ? Math.Round(value)
            : double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Clamp(rounded, Low, High);
    }
}
