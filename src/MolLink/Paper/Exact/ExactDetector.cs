using System.Numerics;
using MolLink.Channels;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// The MAP detector on the path of X*, for any medium. Arrivals are a Poisson process, so the hidden state is only (K,
/// XK).
/// </summary>
/// <remarks>
/// When a path goes strongly against a symbol, that symbol's likelihood comes from the far tail of its earlier
/// distribution. The deficit, which is the ratio gained within the filter's memory, says how far: about sqrt(2 deficit)
/// standard deviations. A trial whose deficit is too large for its window is filtered again in a wider one.
/// </remarks>
internal sealed class ExactDetector : PathDetector
{
    public const string DetectorName = "exact";

    private const double Agreement = 5e-3;

    private static readonly Lazy<ExponentialSeries> Chebyshev = new(() => new(true, Accuracy.SingleSeries)),
        SingleUniformisation = new(() => new(false, Accuracy.SingleSeries / 10)),
        DoubleUniformisation = new(() => new(false, Accuracy.DoubleSeries));

    private readonly Lazy<FilterPlan[]>[] ladder;

    public ExactDetector(FrontEnd x, ArrivalRate rate0, ArrivalRate rate1)
        : base(DetectorName, x) =>
        ladder = [
            .. Accuracy.PrecisionLevels.Select(
                (_, rung) => new Lazy<FilterPlan[]>(() => [PlanFor(x, rate0, rung), PlanFor(x, rate1, rung)])
            ),
        ];

    /// <summary>For one rung of <see cref="Accuracy.PrecisionLevels"/>.</summary>
    public static FilterPlan PlanFor(FrontEnd x, ArrivalRate rate, int rung)
    {
        Accuracy accuracy = Accuracy.PrecisionLevels[rung];
        return new(
            x,
            new RateSteps(rate, ResponseOf(x), accuracy.RateChange),
            accuracy,
            (accuracy.IsSingle ? SingleUniformisation : DoubleUniformisation).Value,
            rung == 0 ? Chebyshev.Value : null,
            rung == 0 ? ModeTable.For(x) : null
        );
    }

    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        FirstSound(seen, cancellation).Courses;

    /// <summary>
    /// For a path that may have come from neither symbol: the same values as <see cref="Courses"/>, unless a wider
    /// window disagrees.
    /// </summary>
    public double[][] CheckedCourses(Observation seen, CancellationToken cancellation) =>
        Confirmed(seen, FirstSound(seen, cancellation), cancellation);

    /// <summary>At one rung of <see cref="Accuracy.PrecisionLevels"/>, whatever the deficit.</summary>
    public double[][] CoursesAt(int rung, Observation seen, CancellationToken cancellation) =>
        Filter(rung, seen, judged: false, cancellation)!;

    private (int Rung, double[][] Courses) FirstSound(Observation seen, CancellationToken cancellation)
    {
        int last = ladder.Length - 1;
        for (int rung = 0; rung < last; rung++)
        {
            if (Filter(rung, seen, judged: true, cancellation) is { } courses)
            {
                return (rung, courses);
            }
        }

        return (last, Confirmed(seen, (last - 1, CoursesAt(last - 1, seen, cancellation)), cancellation));
    }

    private double[][] Confirmed(Observation seen, (int Rung, double[][] Courses) found, CancellationToken cancellation)
    {
        if (found.Rung == ladder.Length - 1)
        {
            return found.Courses;
        }

        double[][] narrower = found.Courses;
        for (int rung = found.Rung + 1; rung < ladder.Length; rung++)
        {
            double[][] wider = CoursesAt(rung, seen, cancellation);
            if (
                narrower[0]
                    .Zip(wider[0])
                    .All(pair =>
                        pair.First == pair.Second
                        || Math.Abs(pair.First - pair.Second)
                            <= Agreement + (1e-6 * Math.Min(Math.Abs(pair.First), Math.Abs(pair.Second)))
                    )
            )
            {
                return narrower;
            }

            narrower = wider;
        }

        throw new ScenarioException(
            "run.detectors",
            "the path of X* is so unlikely under one symbol that exact cannot resolve the ratio: it rests on states of a chance below 1e-200. End sooner, or use poisson"
        );
    }

    private double[][]? Filter(int rung, Observation seen, bool judged, CancellationToken cancellation) =>
        Accuracy.PrecisionLevels[rung].IsSingle
            ? Filter<float>(seen, ladder[rung].Value, judged, cancellation)
            : Filter<double>(seen, ladder[rung].Value, judged, cancellation);

    /// <summary>Null when it is <paramref name="judged"/>, and the path needs more than this accuracy.</summary>
    private double[][]? Filter<T>(Observation seen, FilterPlan[] plans, bool judged, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Accuracy accuracy = plans[0].Accuracy;
        using StateFilter<T> zero = new(plans[0]),
            one = new(plans[1]);
        double lastTime = 0,
            lastRatio = 0,
            againstZero = 0,
            againstOne = 0;
        bool IsSound(double time, double ratio)
        {
            if (double.IsFinite(ratio))
            {
                againstZero = Math.Max(
                    0,
                    (againstZero + ratio - lastRatio) / (1 + (zero.Forgetting * (time - lastTime)))
                );
                againstOne = Math.Max(0, (againstOne + lastRatio - ratio) / (1 + (one.Forgetting * (time - lastTime))));
                (lastTime, lastRatio) = (time, ratio);
                zero.Lag(one, againstZero);
                one.Lag(zero, againstOne);
            }

            return !judged
                || (
                    Math.Max(againstZero, againstOne) <= accuracy.LargestLogRatio
                    && Math.Min(zero.LeastMeanXK, one.LeastMeanXK) >= accuracy.LeastMeanXK
                );
        }

        return Follow(seen, zero, one, IsSound, cancellation);
    }
}
