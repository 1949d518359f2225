using MathNet.Numerics;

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
    private readonly IReadOnlyList<IInputRate> rates;
    private readonly double cutOff,
        mostWork;
    private StateSpace space;
    private ProjectionStep step;
    private double[] chances = [];
    private double time,
        error,
        exitLimit,
        earlierWork;

    /// <summary>For a network with one input.</summary>
    public FiniteProjection(ReducedNetwork network, IInputRate rate, double cutOff, double mostWork)
        : this(network, [rate], cutOff, mostWork) { }

    /// <param name="network">A plain chain, with at least one input.</param>
    /// <param name="rates">Of the independent arrivals at each input.</param>
    /// <param name="cutOff">Smaller chances are dropped.</param>
    /// <param name="mostWork">In jumps followed.</param>
    public FiniteProjection(ReducedNetwork network, IReadOnlyList<IInputRate> rates, double cutOff, double mostWork)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rates.Count, network.Inputs.Length);
        (this.network, this.rates, this.cutOff, this.mostWork) = (network, rates, cutOff, mostWork);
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

    /// <summary>The initial counts, with a Poisson number of each input on top.</summary>
    private void Start()
    {
        Dictionary<int, double> found = [];
        void AddPresent(int input, double[] counts, double chance)
        {
            if (chance < cutOff)
            {
                error += chance;
                return;
            }

            if (input == rates.Count)
            {
                int state = space.IndexOf(counts);
                found[state] = found.GetValueOrDefault(state) + chance;
                return;
            }

            double mean = rates[input].Present;
            double spread = (40 * Math.Sqrt(mean)) + 200;
            for (double present = Math.Max(0, Math.Floor(mean - spread)); present < mean + spread; present++)
            {
                double[] more = [.. counts];
                more[network.Inputs[input]] += present;
                AddPresent(input + 1, more, chance * PoissonChance(mean, present));
            }
        }

        AddPresent(0, network.Initial, 1);
        chances = [.. Enumerable.Range(0, space.Count).Select(state => found[state])];
    }

    private static double PoissonChance(double mean, double count)
    {
        if (mean == 0)
        {
            return count == 0 ? 1 : 0;
        }

        return Math.Exp((count * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(count + 1));
    }

    /// <summary>Takes a step, or makes room for the next try. False if there is no going on.</summary>
    private bool Advance(double until, Func<bool> mayGoOn)
    {
        double end = Math.Min(until, LatestEnd());
        double[][] arrivals = Powers(end);
        while ((end - time) * arrivals.Sum(powers => powers.Skip(1).Sum(Math.Abs)) > MostUnevenArrivals)
        {
            end = (time + end) / 2;
            arrivals = Powers(end);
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

    /// <summary>A step holds only so many events, and stays within one piece of each rate.</summary>
    private double LatestEnd()
    {
        (double End, double Ceiling)[] pieces = [.. rates.Select(rate => rate.PieceAround(time))];
        double full = time + (ProjectionStep.MostEvents / (exitLimit + (2 * pieces.Sum(piece => piece.Ceiling))));
        return pieces.Select(piece => piece.End).Where(end => end > time).Append(full).Min();
    }

    private double[][] Powers(double end) => [.. rates.Select(rate => rate.Powers(time, end))];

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
