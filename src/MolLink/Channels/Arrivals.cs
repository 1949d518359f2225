using System.Runtime.CompilerServices;
using MolLink.Simulation;

namespace MolLink.Channels;

/// <summary>
/// The times at which K appears in the receiver in one trial. What is there from the start arrives at 0.
/// </summary>
internal interface IArrivals
{
    /// <summary>Which of the receiver's inputs the arrival that <see cref="Next"/> last gave goes to.</summary>
    int Input => 0;

    /// <summary>Infinite after the last.</summary>
    double Next();
}

/// <summary>Draws a Poisson process exactly, by thinning one whose rate is each piece's ceiling.</summary>
internal sealed class PoissonArrivals : IArrivals
{
    private readonly ArrivalRate rate;
    private RandomStream random;
    private long present;
    private int piece,
        endPiece;
    private double time,
        factor = 1;

    /// <param name="rate">Of the process.</param>
    /// <param name="key">Of its random numbers.</param>
    /// <param name="presentFactor">On the mean of what is there at time 0.</param>
    public PoissonArrivals(ArrivalRate rate, RandomKey key, double presentFactor = 1)
    {
        if (rate.Total > Limits.ArrivalsPerTrial)
        {
            throw new ScenarioException(
                "decision.until",
                FormattableString.Invariant($"about {rate.Total:0.0e0} molecules would arrive in each ")
                    + FormattableString.Invariant($"trial, and the limit is {Limits.ArrivalsPerTrial:0e0}. End ")
                    + "sooner, or release fewer."
            );
        }

        (this.rate, random) = (rate, new RandomStream(key));
        present = random.Poisson(presentFactor * rate.Present);
        endPiece = rate.Cells.Length;
    }

    /// <summary>
    /// Forgets what was drawn past a time, and goes on from there at a multiple of the rate. Arrivals past the end of
    /// the span are not to be used.
    /// </summary>
    public void Restart(double from, double until, double rateFactor)
    {
        time = from;
        factor = rateFactor;
        piece = rate.PieceAt(from);
        endPiece = rate.PieceAt(until) + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Next()
    {
        if (present > 0)
        {
            present--;
            return 0;
        }

        ArrivalRate.Cell[] cells = rate.Cells;
        for (double budget = random.Exponential() / factor; piece < endPiece; )
        {
            ArrivalRate.Cell cell = cells[piece];
            double room = (cell.End - time) * cell.Ceiling;
            if (budget >= room)
            {
                (budget, time, piece) = (budget - room, cell.End, piece + 1);
                continue;
            }

            time += budget / cell.Ceiling;
            double height = random.Uniform() * cell.Ceiling;
            if (height <= cell.Floor || height <= rate.Pieces[piece].At(time))
            {
                return time;
            }

            budget = random.Exponential() / factor;
        }

        return double.PositiveInfinity;
    }
}

/// <summary>Arrivals that are already known, in order.</summary>
internal sealed class ListedArrivals(List<double> times) : IArrivals
{
    private int next;

    public double Next() => next < times.Count ? times[next++] : double.PositiveInfinity;
}

/// <summary>The arrivals of several sources, in order of time.</summary>
internal sealed class MergedArrivals(IArrivals[] sources) : IArrivals
{
    private readonly double[] next = Array.ConvertAll(sources, source => source.Next());

    public int Input { get; private set; }

    public double Next()
    {
        int first = 0;
        for (int i = 1; i < next.Length; i++)
        {
            first = next[i] < next[first] ? i : first;
        }

        double time = next[first];
        Input = sources[first].Input;
        next[first] = sources[first].Next();
        return time;
    }
}
