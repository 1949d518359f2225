using System.Numerics;
using MolLink.Channels;
using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Paper;

/// <summary>
/// The MAP detector on the path of X*, for any medium. Arrivals are a Poisson process, so the hidden state is only (K,
/// XK).
/// </summary>
/// <remarks>
/// When a path goes strongly against a hypothesis, its likelihood comes from the far tail of its earlier distribution.
/// The log-likelihood ratio R that it has lost within the filter's memory says how far: about sqrt(2 R) standard
/// deviations. A trial in which that is too far for the window is filtered again at a higher precision level.
/// </remarks>
internal sealed class ExactDetector(FilteredLink link) : PathDetector(DetectorName, Traits, link)
{
    public const string DetectorName = "exact";

    public static readonly DetectorTraits Traits = new(PathNeeds, DetectorValue.Posterior);

    private const double Agreement = 5e-3;

    // From here, the chance that the ratio ever comes back to where both symbols are as likely is below 1e-26.
    private const double SettledRatio = 60;

    private static readonly Lazy<ExponentialSeries> Chebyshev = new(() => new(true, Accuracy.SingleSeries)),
        SingleUniformisation = new(() => new(false, Accuracy.SingleSeries / 10)),
        DoubleUniformisation = new(() => new(false, Accuracy.DoubleSeries));

    // By precision level.
    private readonly Lazy<FilterBank>[] banks =
    [
        .. Accuracy.PrecisionLevels.Select(
            (_, level) =>
                new Lazy<FilterBank>(() => new(link.Law, link.Memory, rate => PlanFor(link.FrontEnd, rate, level)))
        ),
    ];

    // A sequence that the path goes strongly against is soon dropped, so the lowest level serves.
    protected override FilterBank SequenceBank => banks[0].Value;

    /// <summary>For one of <see cref="Accuracy.PrecisionLevels"/>.</summary>
    public static FilterPlan PlanFor(FrontEnd x, ArrivalRate rate, int level)
    {
        Accuracy accuracy = Accuracy.PrecisionLevels[level];
        return new(
            x,
            new RateSteps(rate, ResponseOf(x), accuracy.RateChange),
            accuracy,
            (accuracy.IsSingle ? SingleUniformisation : DoubleUniformisation).Value,
            level == 0 ? Chebyshev.Value : null,
            level == 0 ? ModeTable.For(x) : null
        );
    }

    public override double[][] Series(Recording recording, CancellationToken cancellation) =>
        Trusted(recording, onlyDecides: false, cancellation);

    public override double[][] SeriesToDecide(Recording recording, CancellationToken cancellation) =>
        Trusted(recording, onlyDecides: true, cancellation);

    /// <summary>At one of <see cref="Accuracy.PrecisionLevels"/>, however far the path goes against a symbol.</summary>
    public double[][] SeriesAt(int level, Recording recording, CancellationToken cancellation) =>
        Filter(level, recording, new MonitorRules(IsJudged: false, OnlyDecides: false), cancellation)!;

    private static bool Agree(double narrow, double wide) =>
        narrow == wide || Math.Abs(narrow - wide) <= Agreement + (1e-6 * Math.Min(Math.Abs(narrow), Math.Abs(wide)));

    /// <summary>
    /// At the lowest level that its monitor trusts. For a foreign path, the next level must agree too.
    /// </summary>
    private double[][] Trusted(Recording recording, bool onlyDecides, CancellationToken cancellation)
    {
        var rules = new MonitorRules(IsJudged: true, onlyDecides);
        int highest = banks.Length - 1;
        for (int level = 0; level < highest; level++)
        {
            if (Filter(level, recording, rules, cancellation) is { } series)
            {
                return recording.IsForeign ? Confirmed(level, series, recording, rules, cancellation) : series;
            }
        }

        double[][] unjudged = Filter(highest - 1, recording, rules with { IsJudged = false }, cancellation)!;
        return Confirmed(highest - 1, unjudged, recording, rules, cancellation);
    }

    /// <summary>The first series, from this one on, that the next level agrees with.</summary>
    private double[][] Confirmed(
        int level,
        double[][] series,
        Recording recording,
        MonitorRules rules,
        CancellationToken cancellation
    )
    {
        IEnumerable<double> Compared(double[][] all) =>
            Alphabet.Count == 2 ? all[0] : all.Skip(1).SelectMany(row => row);

        for (int higher = level + 1; higher < banks.Length; higher++)
        {
            double[][] wider = Filter(higher, recording, rules with { IsJudged = false }, cancellation)!;
            if (Compared(series).Zip(Compared(wider), Agree).All(agrees => agrees))
            {
                return series;
            }

            series = wider;
        }

        throw new ScenarioException(
            "run.detectors",
            "the path of X* is so unlikely under one symbol that exact cannot resolve the ratio: "
                + "it rests on states of a chance below 1e-200. End sooner, or use poisson"
        );
    }

    private double[][]? Filter(int level, Recording recording, MonitorRules rules, CancellationToken cancellation)
    {
        Accuracy accuracy = Accuracy.PrecisionLevels[level];
        FilterRun.MonitorMaker monitors = accuracy.IsSingle
            ? Monitors<float>(accuracy, rules)
            : Monitors<double>(accuracy, rules);
        return Follow(banks[level].Value, recording, monitors, cancellation);
    }

    private FilterRun.MonitorMaker Monitors<T>(Accuracy accuracy, MonitorRules rules)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (IsPair)
        {
            double? settledAt = rules.OnlyDecides ? SettledRatio + Math.Abs(Posterior.EvenRatio(Alphabet)) : null;
            return (pair, _) => new PairMonitor<T>(pair, rules.IsJudged ? accuracy : null, settledAt);
        }

        return (live, isLastSlot) =>
            new MixtureMonitor<T>(live, rules.IsJudged ? accuracy : null)
            {
                KeepsRatio = Alphabet.Count == 2 && !rules.OnlyDecides,
                MaySettle = isLastSlot,
            };
    }

    /// <param name="IsJudged">Whether a path that needs more than the level's accuracy ends the run.</param>
    /// <param name="OnlyDecides">See <see cref="SeriesToDecide"/>.</param>
    private sealed record MonitorRules(bool IsJudged, bool OnlyDecides);
}
