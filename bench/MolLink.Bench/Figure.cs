namespace MolLink.Bench;

/// <summary>One round's value of something measured, and the bounds it should keep.</summary>
internal sealed record Figure(string Label, double Value, double? AtLeast = null, double? AtMost = null)
{
    /// <summary>Why the target does not apply to this machine, if it does not.</summary>
    public string? Exemption { get; init; }

    public static string Header { get; } =
        Row("Benchmark", "Figure", "Median", "Range", "Target", "Met")
        + "\n"
        + $"|{new('-', 17)}|{new('-', 48)}|{new('-', 8)}:|{new('-', 19)}:|{new('-', 15)}:|{new('-', 12)}|";

    /// <summary>The table's row for one figure over all rounds.</summary>
    public static string Row(string benchmark, IEnumerable<Figure> rounds)
    {
        Figure[] sorted = [.. rounds.OrderBy(round => round.Value)];
        Figure first = sorted[0];
        double median = (sorted[(sorted.Length - 1) / 2].Value + sorted[sorted.Length / 2].Value) / 2;
        string target = (first.AtLeast, first.AtMost) switch
        {
            (null, null) => "",
            (null, var most) => $"at most {most}",
            (var least, null) => $"at least {least}",
            var (least, most) => $"{least} to {most}",
        };
        bool met = median >= (first.AtLeast ?? 0) && median <= (first.AtMost ?? double.MaxValue);
        return Row(
            benchmark,
            first.Label,
            Digits(median),
            $"{Digits(first.Value)} to {Digits(sorted[^1].Value)}",
            target,
            target.Length == 0 ? "" : first.Exemption ?? (met ? "yes" : "NO")
        );
    }

    private static string Digits(double value) => value >= 100 ? $"{value:F0}" : $"{value:G3}";

    private static string Row(string benchmark, string label, string median, string range, string target, string met) =>
        $"| {benchmark, -15} | {label, -46} | {median, 7} | {range, 18} | {target, 14} | {met, -10} |";
}
