namespace MolLink.Formats.Toml;

/// <summary>
/// The parts of <c>[optimize]</c> that are more than one value: the ranges, whose keys are the user's names, and the
/// transmitters.
/// </summary>
internal static class OptimizeTable
{
    private const string Prefix = OptimizeSettings.RangesTable + ".";

    private static readonly ValueForm<(string, string)> Range = new(
        "the lowest and the highest value, such as [\"0.1 /s\", \"10 /s\"]",
        value =>
            value.Items is [{ Items: null } low, { Items: null } high]
                ? (low.Text.Trim(), high.Text.Trim())
                : throw new FormatException($"{value} is not a list of two"),
        range => $"[{TomlValue.Quote(range.Item1)}, {TomlValue.Quote(range.Item2)}]"
    );

    public static ScenarioKey Transmitters { get; } =
        new(
            OptimizeSettings.TransmittersKey,
            "a list of transmitters",
            Need.Optional,
            (s, value, place) =>
                s with
                {
                    Optimize = s.Optimize with
                    {
                        Transmitters = Levels(s).ReadAt(value, OptimizeSettings.TransmittersKey, place),
                    },
                },
            s => s.Optimize.Transmitters.Count == 0 ? null : Levels(s).Write(s.Optimize.Transmitters)
        );

    /// <summary>The key in its proper spelling, if it is that of a range.</summary>
    public static string? Key(string typed) =>
        typed.Trim().StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? Prefix + typed.Trim()[Prefix.Length..].Trim()
            : null;

    public static Dictionary<string, (string, string)> ReadRanges(IEnumerable<Entry> entries) =>
        entries
            .Where(entry => entry.Value is not null && Key(entry.Key) is not null)
            .ToDictionary(
                entry => entry.Key[Prefix.Length..],
                entry => Range.ReadAt(entry.Value!, entry.Key, entry.Place)
            );

    public static IEnumerable<(string Key, string Value)> WriteRanges(OptimizeSettings settings) =>
        settings.Ranges.Select(range => (Prefix + TomlValue.Key(range.Key), Range.Write(range.Value)));

    private static ValueForm<IReadOnlyList<IReadOnlyList<double>>> Levels(Scenario scenario) =>
        scenario.Transmitter is PoissonTransmitter
            ? ValueForms.ListOf(
                ValueForms.ListOf(ValueForms.Release, ""),
                "a list with each transmitter's release, such as [[\"8 /s\", \"18 /s\"]]"
            )
            : ValueForms.ListOf(
                ValueForms.ListOf(ValueForms.Count, ""),
                "a list with each transmitter's mRNA, such as [[40, 100]]"
            );
}
