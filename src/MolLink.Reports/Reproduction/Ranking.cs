using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>Judges error-rate curves. One is below another only where their 95% intervals do not meet.</summary>
internal static class Ranking
{
    /// <summary>The paper's "small" error rate.</summary>
    public const double SmallRate = 0.01;

    /// <summary>
    /// The times at which some pair is in the claimed order and none is reversed, and the times at which one is
    /// reversed.
    /// </summary>
    public static IEnumerable<Check> Order(
        string when,
        params IReadOnlyList<(IReadOnlyList<ErrorRate> Better, IReadOnlyList<ErrorRate> Worse)> pairs
    )
    {
        IReadOnlyList<ErrorRate> first = pairs[0].Better;
        int[] all = [.. Enumerable.Range(0, first.Count)];
        int[] reversed = [.. all.Where(time => pairs.Any(pair => pair.Better[time].Low > pair.Worse[time].High))];
        int[] ordered =
        [
            .. all.Except(reversed).Where(time => pairs.Any(pair => pair.Better[time].High < pair.Worse[time].Low)),
        ];
        if (ordered.Length > 0)
        {
            yield return new Check(
                reversed.Length == 0 ? when : $"{when} and t is {Spans(ordered, first)}",
                Outcome.Holds,
                Widest(ordered, 1)
            );
        }

        if (reversed.Length > 0)
        {
            yield return new Check(
                ordered.Length == 0 ? when : $"{when} and t is {Spans(reversed, first)}",
                Outcome.Fails,
                Widest(reversed, -1)
            );
        }

        if (ordered.Length + reversed.Length == 0)
        {
            yield return new Check(when, Outcome.Undecided, "the intervals meet at every decision time");
        }

        string Widest(int[] times, int sign)
        {
            (ErrorRate better, ErrorRate worse) = times
                .SelectMany(time => pairs.Select(pair => (Better: pair.Better[time], Worse: pair.Worse[time])))
                .MaxBy(pair => sign > 0 ? pair.Worse.Low - pair.Better.High : pair.Better.Low - pair.Worse.High);
            return Invariant($"the intervals part at {Spans(times, first)}; at {better.Time} s the favoured ")
                + Invariant($"choice has {Words(better)} and its rival {Words(worse)}");
        }
    }

    /// <summary>
    /// Whether the error rate is small at some decision time. With a fixed threshold it can rise again, as symbol 0
    /// creeps past it.
    /// </summary>
    public static Check BecomesSmall(string when, IReadOnlyList<ErrorRate> curve)
    {
        ErrorRate lowest = curve.MinBy(rate => rate.High)!;
        return new Check(
            when,
            Check.Judge(holds: lowest.High <= SmallRate, fails: curve.All(rate => rate.Low > SmallRate)),
            Invariant($"the error rate is lowest at {lowest.Time} s, {Words(lowest)}, where {SmallRate} is ")
                + Invariant($"allowed; it ends at {Words(curve[^1])}")
        );
    }

    private static string Words(ErrorRate rate) =>
        rate.IsUpperBound
            ? Invariant($"below {rate.High:0.#####}")
            : Invariant($"{rate.Ber:0.#####} ({rate.Low:0.#####} to {rate.High:0.#####})");

    private static string Spans(int[] times, IReadOnlyList<ErrorRate> curve) =>
        string.Join(
            ", ",
            times
                .Index()
                .GroupBy(entry => entry.Item - entry.Index, entry => curve[entry.Item].Time)
                .Select(span =>
                    span.Count() == 1 ? Invariant($"{span.First()}") : Invariant($"{span.First()}–{span.Last()}")
                )
        ) + " s";
}
