using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>The solution inside one step: the cubic through its start and the three stages of Radau's method.</summary>
/// <param name="size">How many values move.</param>
/// <param name="places">How many there are in all. The rest hold still in a step.</param>
internal sealed class StepCurve(int size, int places)
{
    /// <summary>Where the stages are, as shares of the step.</summary>
    public static IReadOnlyList<double> Nodes => Shares;

    public double Start { get; private set; }

    public double End { get; private set; }

    /// <summary>It may be less than the last bit of the time, which then stands still.</summary>
    public double Length { get; private set; }

    /// <summary>The values at the start.</summary>
    public double[] Origin { get; } = new double[places];

    /// <summary>For each stage, its values less those at the start.</summary>
    public double[][] Rises { get; } = [new double[size], new double[size], new double[size]];

    /// <summary>The size of the steepest rate that the equations give each value at the stages.</summary>
    public double[] Steepest { get; } = new double[size];

    private static double[] Shares { get; } = [(4 - Math.Sqrt(6)) / 10, (4 + Math.Sqrt(6)) / 10, 1];

    private static Weights StartSlope { get; } = WeightsAt(0).Slope;

    private static Weights MiddleSlope { get; } = WeightsAt(0.5).Slope;

    private static Weights EndSlope { get; } = WeightsAt(1).Slope;

    /// <summary>What each stage's rise adds to the value, and to its slope against the share of the step.</summary>
    public static (Weights Value, Weights Slope) WeightsAt(double share)
    {
        (double Value, double Slope) Lagrange(int stage)
        {
            double own = Shares[stage],
                other = Shares[(stage + 1) % 3],
                third = Shares[(stage + 2) % 3];
            double a = share - other,
                b = share - third,
                scale = own * (own - other) * (own - third);
            return (share * a * b / scale, ((a * b) + (share * (a + b))) / scale);
        }

        var (first, second, last) = (Lagrange(0), Lagrange(1), Lagrange(2));
        return (new(first.Value, second.Value, last.Value), new(first.Slope, second.Slope, last.Slope));
    }

    /// <summary>Starts a step with a first guess, which carries on from the curve before it if there is one.</summary>
    public void Begin(double start, double end, double length, double[] values, StepCurve? before)
    {
        (Start, End, Length) = (start, end, length);
        values.CopyTo(Origin, 0);
        for (int stage = 0; stage < Rises.Length; stage++)
        {
            if (before is null)
            {
                Array.Clear(Rises[stage]);
                continue;
            }

            Weights weights = WeightsAt(1 + (Shares[stage] * Length / before.Length)).Value;
            for (int i = 0; i < size; i++)
            {
                Rises[stage][i] = before.Sum(weights, i) - before.Rises[^1][i];
            }
        }
    }

    public double Sum(Weights weights, int place) =>
        (weights.First * Rises[0][place]) + (weights.Second * Rises[1][place]) + (weights.Last * Rises[2][place]);

    public void ValuesAt(double time, double[] values)
    {
        Origin.CopyTo(values, 0);
        Weights weights = WeightsAt(ShareAt(time)).Value;
        for (int i = 0; i < size; i++)
        {
            values[i] += Sum(weights, i);
        }
    }

    /// <summary>Sets only these places.</summary>
    public void ValuesAtShare(double share, int[] read, double[] values)
    {
        Weights weights = WeightsAt(share).Value;
        foreach (int place in read)
        {
            values[place] = Origin[place] + (place < size ? Sum(weights, place) : 0);
        }
    }

    public double ValueAtShare(double share, int place) => Origin[place] + Sum(WeightsAt(share).Value, place);

    /// <summary>The shares at which one value turns, in order. One that is outside the step counts as 1.</summary>
    public (double Early, double Late) Turns(int place)
    {
        // The slope is a s² + b s + c in the share s.
        double c = Sum(StartSlope, place),
            middle = Sum(MiddleSlope, place),
            last = Sum(EndSlope, place);
        double a = 2 * (c + last - (2 * middle)),
            b = last - c - a;
        double q = -(b + Math.CopySign(Math.Sqrt((b * b) - (4 * a * c)), b)) / 2;
        (double one, double other) = (Inside(q / a), Inside(c / q));
        return (Math.Min(one, other), Math.Max(one, other));

        static double Inside(double share) => share is > 0 and < 1 ? share : 1;
    }

    /// <summary>Bounds these places between two shares of the step, by the control points of the cubic.</summary>
    public void Bound(Interval shares, int[] read, double[] least, double[] most)
    {
        (Weights early, Weights earlySlope) = WeightsAt(shares.Low);
        (Weights late, Weights lateSlope) = WeightsAt(shares.High);
        double third = shares.Width / 3;
        foreach (int place in read)
        {
            least[place] = most[place] = Origin[place];
            if (place < size)
            {
                double first = Sum(early, place),
                    last = Sum(late, place);
                double afterFirst = first + (third * Sum(earlySlope, place));
                double beforeLast = last - (third * Sum(lateSlope, place));
                least[place] += Math.Min(Math.Min(first, last), Math.Min(afterFirst, beforeLast));
                most[place] += Math.Max(Math.Max(first, last), Math.Max(afterFirst, beforeLast));
            }
        }
    }

    /// <summary>The cubic of one value, about the middle of a span.</summary>
    public TaylorModel ModelOf(int place, StepSpan span)
    {
        if (place >= size)
        {
            return TaylorArithmetic.Constant(Origin[place]);
        }

        // From slopes, since differences of values would lose their digits in a short span.
        (Weights value, Weights slope) = WeightsAt(span.MiddleShare);
        double half = span.Shares.Width / 2,
            middle = half * Sum(slope, place);
        double early = half * Sum(WeightsAt(span.Shares.Low).Slope, place);
        double late = half * Sum(WeightsAt(span.Shares.High).Slope, place);
        return TaylorModel.Of(
            Origin[place] + Sum(value, place),
            middle,
            (late - early) / 4,
            (early + late - (2 * middle)) / 6
        );
    }

    public double ShareAt(double time) => End > Start ? (time - Start) / (End - Start) : 1;

    internal readonly record struct Weights(double First, double Second, double Last);
}
