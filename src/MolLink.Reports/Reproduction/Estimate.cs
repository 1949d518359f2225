using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>A number with its 95% interval.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>
    /// The paper's words as shares: "accurate", "few" and "almost zero" are Small; "fairly close" and "far from" are
    /// Moderate.
    /// </summary>
    public const double Small = 0.1,
        Moderate = 0.25;

    private const double Z = 1.96;

    public static Estimate Of(SampleMean sample) =>
        new(sample.Mean, sample.Mean - (Z * sample.StandardError), sample.Mean + (Z * sample.StandardError));

    public static Estimate Mean(IEnumerable<double> trials) => Of(SampleMean.Of([.. trials]));

    public static Estimate Mean(TimeCourse course, int time, long trials) =>
        Of(new SampleMean(course.Mean[time], course.StandardDeviation[time] / Math.Sqrt(trials)));

    /// <summary>From one mean square for each trial.</summary>
    public static Estimate Root(IEnumerable<double> squares)
    {
        Estimate mean = Mean(squares);
        return new(Math.Sqrt(mean.Value), Math.Sqrt(Math.Max(0, mean.Low)), Math.Sqrt(mean.High));
    }

    /// <summary>The root mean square, over trials, of a course at one time.</summary>
    public static Estimate Size(TimeCourse course, Index time) =>
        Root(course.Traces.Select(trace => trace[time] * trace[time]));

    /// <summary>The root mean square, over trials, of the difference between two courses at one time.</summary>
    public static Estimate Rmse(TimeCourse one, TimeCourse other, int time) =>
        Root(one.Traces.Zip(other.Traces, (a, b) => Math.Pow(a[time] - b[time], 2)));

    /// <summary>As a share of a positive size, with the widest interval that the two allow.</summary>
    public Estimate Over(Estimate size) =>
        new(Value / size.Value, Low / size.High, size.Low > 0 ? High / size.Low : double.PositiveInfinity);

    public Estimate Over(double size) => Over(new Estimate(size, size, size));

    /// <summary>Whether this share is at most the bound.</summary>
    public Check AtMost(double bound, string when, string what) =>
        new(
            when,
            Check.Judge(holds: High <= bound, fails: Low > bound),
            Invariant($"{what} is {100 * Value:#,0.#}% ({100 * Low:#,0.#} to {100 * High:#,0.#}), where ")
                + Invariant($"{100 * bound:0}% is allowed")
        );
}
