using MathNet.Numerics;
using MolLink.Channels;

namespace MolLink.Simulation;

/// <summary>The distribution of an output at one time.</summary>
/// <param name="Chances">By output.</param>
/// <param name="Error">No sum of chances is further from the truth, rounding aside.</param>
internal sealed record OutputDistribution(IReadOnlyDictionary<double, double> Chances, double Error);

/// <summary>
/// Solves the master equation of a network with Poisson arrivals, on the states whose chance is above a cut-off. It
/// gives up as soon as it foresees too much work. That is counted, not timed, so all machines give up alike.
/// </summary>
internal sealed class FiniteProjection
{
    private const long MostBytes = 1 << 28;

    // Room for the states to get faster within a step, and after one has turned out too fast.
    private const double UsualRoom = 1.1,
        RoomAfterFailure = 1.4;

    // The arrivals that a change of their rate may add or take in one step. With more, its terms would cancel.
    private const double MostUnevenArrivals = 0.5;

    private readonly ReducedNetwork network;
    private readonly ArrivalRate rate;
    private readonly double cutOff,
        mostWork;
    private StateSpace space;
    private ProjectionStep step;
    private double[] chances = [];
    private double time,
        error,
        exitLimit,
        earlierWork;

    /// <param name="network">A plain chain.</param>
    /// <param name="rate">Of the arrivals.</param>
    /// <param name="cutOff">Smaller chances are dropped.</param>
    /// <param name="mostWork">In jumps followed.</param>
    public FiniteProjection(ReducedNetwork network, ArrivalRate rate, double cutOff, double mostWork)
    {
        (this.network, this.rate, this.cutOff, this.mostWork) = (network, rate, cutOff, mostWork);
        space = new StateSpace(network);
        step = new ProjectionStep(space, cutOff);
    }

    public double Work => earlierWork + step.Work;

    /// <summary>The distribution at each time. Null if it is too much work, or a law gives no propensity.</summary>
    public OutputDistribution[]? Solve(double[] times, CancellationToken cancellation)
    {
        using var stage = Stage.Begin("solving the master equation");
        bool MayGoOn()
        {
            cancellation.ThrowIfCancellationRequested();
            double eventsToCome = exitLimit * (times[^1] - time);
            return Work + (eventsToCome * step.WorkOfATerm) <= mostWork && space.Bytes <= MostBytes;
        }

        Start();
        var distributions = new OutputDistribution[times.Length];
        for (int index = 0; index < times.Length; index++)
        {
            while (time < times[index])
            {
                if (!Advance(times[index], MayGoOn))
                {
                    return null;
                }

                stage.Report(time / times[^1]);
            }

            distributions[index] = Outputs();
        }

        return distributions;
    }

    /// <summary>The initial counts, with a Poisson number of the input on top.</summary>
    private void Start()
    {
        Dictionary<int, double> found = [];
        double spread = (40 * Math.Sqrt(rate.Present)) + 200;
        double fewest = Math.Max(0, Math.Floor(rate.Present - spread));
        for (double present = fewest; present < rate.Present + spread; present++)
        {
            double chance = ChanceOfPresent(present);
            if (chance < cutOff)
            {
                error += chance;
                continue;
            }

            double[] counts = [.. network.Initial];
            Array.ForEach(network.Arrival, input => counts[input.Species] += present);
            int state = space.IndexOf(counts);
            found[state] = found.GetValueOrDefault(state) + chance;
        }

        chances = [.. Enumerable.Range(0, space.Count).Select(state => found[state])];
    }

    private double ChanceOfPresent(double count)
    {
        if (rate.Present == 0)
        {
            return count == 0 ? 1 : 0;
        }

        return Math.Exp((count * Math.Log(rate.Present)) - rate.Present - SpecialFunctions.GammaLn(count + 1));
    }

    /// <summary>Takes a step, or makes room for the next try. False if there is no going on.</summary>
    private bool Advance(double until, Func<bool> mayGoOn)
    {
        RatePiece piece = rate.Pieces[rate.PieceAt(time)];
        double end = Math.Min(until, time + (ProjectionStep.MostEvents / (exitLimit + (2 * piece.Ceiling))));
        end = piece.End > time ? Math.Min(end, piece.End) : end;
        double[] arrivals = Powers(piece, end);
        while ((end - time) * arrivals.Skip(1).Sum(Math.Abs) > MostUnevenArrivals)
        {
            end = (time + end) / 2;
            arrivals = Powers(piece, end);
        }

        if (end == time || !step.Take(chances, end - time, arrivals, exitLimit, mayGoOn))
        {
            bool wasTooFast = end > time && step.FastestExit > exitLimit;
            exitLimit = RoomAfterFailure * step.FastestExit;
            return wasTooFast && mayGoOn();
        }

        time = end;
        chances = step.Result;
        error += step.Dropped;
        exitLimit = UsualRoom * step.FastestExit;
        ForgetEmptyStates();
        return true;
    }

    /// <summary>The arrival rate from now to the end, in powers of the share of that span gone by.</summary>
    private double[] Powers(RatePiece piece, double end)
    {
        double linear = 3 * (piece.B1 - piece.B0),
            square = 3 * (piece.B2 - piece.B1 - (piece.B1 - piece.B0));
        double cube = piece.B3 - piece.B0 - (3 * (piece.B2 - piece.B1));
        double from = (time - piece.Start) / piece.Length,
            span = (end - time) / piece.Length;
        return
        [
            piece.At(time),
            span * (linear + (from * ((2 * square) + (3 * cube * from)))),
            span * span * (square + (3 * cube * from)),
            span * span * span * cube,
        ];
    }

    /// <summary>A distribution that moves on leaves states behind, which every term would have to look at.</summary>
    private void ForgetEmptyStates()
    {
        int[] occupied = [.. Enumerable.Range(0, chances.Length).Where(state => chances[state] != 0)];
        if (space.Count < 1000 + (3 * occupied.Length))
        {
            return;
        }

        var smaller = new StateSpace(network);
        Array.ForEach(occupied, state => smaller.IndexOf(space.CountsOf(state)));
        chances = [.. occupied.Select(state => chances[state])];
        earlierWork = Work;
        space = smaller;
        step = new ProjectionStep(space, cutOff);
    }

    private OutputDistribution Outputs()
    {
        Dictionary<double, double> byOutput = [];
        for (int state = 0; state < chances.Length; state++)
        {
            if (chances[state] > 0)
            {
                double output = network.Output.Of(space.CountsOf(state));
                byOutput[output] = byOutput.GetValueOrDefault(output) + chances[state];
            }
        }

        return new OutputDistribution(byOutput, error);
    }
}
