using System.Numerics;
using MolLink.Channel;
using MolLink.Receivers;

namespace MolLink.Detection;

/// <summary>
/// The MAP detector on the path of X*, for any medium. Arrivals are a Poisson process, so the hidden state is only (K, XK).
/// </summary>
/// <remarks>
/// When a path goes strongly against a symbol, that symbol's likelihood comes from the far tail of its earlier distribution.
/// The deficit, which is the ratio gained within the filter's memory, says how far: about sqrt(2 deficit) standard deviations.
/// A trial whose deficit is too large for its window is filtered again in a wider one.
/// </remarks>
internal sealed class ExactDetector : PathDetector
{
    public const string DetectorName = "exact";

    private const double UsualDeficit = 12, LeastMeanXK = 1e-9, WidestEdge = 1e-250, Agreement = 1e-3;

    private static readonly Accuracy Careful = Accuracy.Careful(1e-16);
    private static readonly ExponentialSeries Chebyshev = new(true, Accuracy.Usual.Series), Uniformisation = new(false, Accuracy.Usual.Series / 10);
    private static readonly Lazy<ExponentialSeries> CarefulUniformisation = new(() => new(false, Careful.Series));

    private readonly FilterPlan[] usual;
    private readonly Lazy<FilterPlan[]> careful;

    public ExactDetector(FrontEnd x, ArrivalRate rate0, ArrivalRate rate1)
        : base(DetectorName, x)
    {
        FilterPlan[] Plans(Accuracy accuracy, ExponentialSeries uniformisation, ExponentialSeries? chebyshev) =>
            [.. new[] { rate0, rate1 }.Select(rate => new FilterPlan(x, new RateSteps(rate, ResponseOf(x), accuracy.RateChange), accuracy, uniformisation, chebyshev))];
        usual = Plans(Accuracy.Usual, Uniformisation, Chebyshev);
        careful = new(() => Plans(Careful, CarefulUniformisation.Value, null));
    }

    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        Filter<float>(seen, usual, UsualDeficit, LeastMeanXK, cancellation) ?? CarefulCourses(seen, UsualDeficit, cancellation);

    /// <summary>For a path that may have come from neither symbol: the same values as <see cref="Courses"/>, unless a much wider window disagrees.</summary>
    public double[][] CheckedCourses(Observation seen, CancellationToken cancellation)
    {
        double[][] quick = Courses(seen, cancellation), wide = CoursesWithin(seen, 1e-40, cancellation);
        return Agree(quick, wide, 10 * Agreement) ? quick : Widest(seen, wide, cancellation);
    }

    /// <summary>In double precision, with this share of the mass allowed at an edge.</summary>
    public double[][] CoursesWithin(Observation seen, double edges, CancellationToken cancellation) => Filter<double>(seen, CarefulPlans(edges), double.PositiveInfinity, 0, cancellation)!;

    private static bool Agree(double[][] some, double[][] others, double tolerance) =>
        some[0].Zip(others[0]).All(pair => pair.First == pair.Second || Math.Abs(pair.First - pair.Second) <= tolerance + (1e-6 * Math.Abs(pair.Second)));

    private double[][] CarefulCourses(Observation seen, double tried, CancellationToken cancellation)
    {
        for (double deficit = 4 * tried; Math.Exp(-Math.Pow(Math.Sqrt(2 * deficit) + 5, 2) / 2) is > WidestEdge and var edges; deficit *= 4)
        {
            if (Filter<double>(seen, CarefulPlans(edges), deficit, 0, cancellation) is { } courses)
            {
                return courses;
            }
        }

        return Widest(seen, null, cancellation);
    }

    /// <summary>As wide as double precision allows, and refused unless a narrower window agrees.</summary>
    private double[][] Widest(Observation seen, double[][]? narrower, CancellationToken cancellation)
    {
        double[][] widest = CoursesWithin(seen, WidestEdge, cancellation);
        return (narrower is not null && Agree(narrower, widest, Agreement)) || Agree(CoursesWithin(seen, 1e-200, cancellation), widest, Agreement) ? widest : throw new ScenarioException(
            "run.detectors", "the path of X* is so unlikely under one symbol that exact cannot resolve the ratio: it rests on states of a chance below 1e-200. End sooner, or use poisson");
    }

    private FilterPlan[] CarefulPlans(double edges) => [.. careful.Value.Select(plan => plan with { Accuracy = Accuracy.Careful(edges) })];

    private double[][]? Filter<T>(Observation seen, FilterPlan[] plans, double mostDeficit, double leastMeanXK, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using StateFilter<T> zero = new(plans[0]), one = new(plans[1]);
        double lastTime = 0, lastRatio = 0, againstZero = 0, againstOne = 0;
        bool IsSound(double time, double ratio)
        {
            if (double.IsFinite(ratio))
            {
                againstZero = Math.Max(0, (againstZero + ratio - lastRatio) / (1 + (zero.Forgetting * (time - lastTime))));
                againstOne = Math.Max(0, (againstOne + lastRatio - ratio) / (1 + (one.Forgetting * (time - lastTime))));
                (lastTime, lastRatio) = (time, ratio);
            }

            return Math.Max(againstZero, againstOne) <= mostDeficit && Math.Min(zero.LeastMeanXK, one.LeastMeanXK) >= leastMeanXK;
        }

        return Follow(seen, [zero, one], IsSound, cancellation);
    }
}
