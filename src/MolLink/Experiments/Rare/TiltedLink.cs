using MolLink.Channel;
using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Experiments;

/// <summary>Simulates a link with its arrivals and reactions made faster or slower, and records what undoes that. Threads may share one.</summary>
internal sealed class TiltedLink
{
    /// <summary>The first holds what is present at time 0; the others share the trial's time evenly.</summary>
    public const int Bins = 13;

    // Each group costs the kernel a count and an integral.
    private const int MostGroups = 32;

    private readonly LinkModel link;
    private readonly Network network;
    private readonly int[][] groups;
    private readonly int[] groupOf;
    private readonly Observable[] recorded;
    private readonly Formula[] rates;
    private readonly double[][][] expectedArrivals;

    public TiltedLink(LinkModel link)
    {
        this.link = link;
        network = MassAction.Recognise(link.Receiver.Network);
        IReadOnlyList<Reaction> reactions = network.Reactions;

        // Reactions that share a rate constant are one group. The integral of a general law is not kept, so those stay as they are.
        groups = [.. Enumerable.Range(0, reactions.Count).Where(index => reactions[index] is { Law: null, Rate: > 0, Changes.Length: > 0 })
            .GroupBy(index => link.Receiver.Rates.Count == reactions.Count ? link.Receiver.Rates[index].Name ?? (object)index : index, (_, same) => same.ToArray()).Take(MostGroups)];
        groupOf = [.. reactions.Select((_, index) => Array.FindIndex(groups, group => group.Contains(index)))];
        rates = [.. groups.Select(group => group.Select(index => reactions[index].WaysAsFormula()).Aggregate((a, b) => a + b))];
        recorded = [link.Receiver.Output!, .. groups.Select((_, group) => new Observable("firings", [network.Species.Count + group]))];
        network = groups.Aggregate(network, (counting, group) => counting.Counting(group));
        expectedArrivals = [.. Enumerable.Range(0, 2).Select(link.Channel.Rate).Select(rate => link.Times.Select(time => Enumerable.Range(0, Bins)
            .Select(bin => bin == 0 ? rate.Present : rate.Arrivals(Math.Min(time, EndOf(bin))) - rate.Arrivals(Math.Min(time, EndOf(bin - 1)))).ToArray()).ToArray())];
    }

    public int Kinds => Bins + groups.Length;

    public double[] Times => link.Times;

    /// <summary>The values that a trial keeps.</summary>
    public static long SizeOfTrial(LinkModel link) => 4L * (Bins + MostGroups) * link.Times.Length;

    public double MeanArrivals(int symbol, int time) => expectedArrivals[symbol][time].Sum();

    /// <param name="symbol">What is sent.</param>
    /// <param name="tilt">On its rates.</param>
    /// <param name="times">How many of the decision times to run for.</param>
    public Func<TrialId[], CancellationToken, TiltedTrial[]> Runner(int symbol, Tilt tilt, int times)
    {
        double most = tilt.Factors.Take(Bins).Max();
        ArrivalRate ceiling = link.Channel.Rate(symbol).Times(most);
        Network tilted = network with
        {
            Reactions = [.. network.Reactions.Select((reaction, index) => groupOf[index] < 0 ? reaction : reaction with { Rate = reaction.Rate * tilt.Factors[Bins + groupOf[index]] })],
        };
        var plan = new SimulationPlan(tilted, Times[..times]) { ExpectedArrivals = ceiling.Total, Integrands = rates };
        ISimulator simulator = ISimulator.For(plan);
        return (ids, cancellation) =>
        {
            IArrivals Arrivals(TrialId id) => new Thinned(new PoissonArrivals(ceiling, id.ArrivalKey), id.ThinningKey, time => tilt.Factors[BinOf(time)] / most);
            RecordingTrial[] trials = [.. ids.Select(id => new RecordingTrial(id.ReactionKey, plan, recorded, Arrivals(id)))];
            simulator.Run(trials, cancellation);
            return [.. ids.Zip(trials, (id, trial) => Read(trial, Arrivals(id), symbol, times))];
        };
    }

    private double EndOf(int bin) => Times[^1] * bin / (Bins - 1);

    private int BinOf(double time) => time == 0 ? 0 : Math.Clamp((int)Math.Ceiling(time / Times[^1] * (Bins - 1)), 1, Bins - 1);

    private TiltedTrial Read(RecordingTrial trial, IArrivals arrivals, int symbol, int times)
    {
        double[][] fired = new double[times][], expected = new double[times][];
        double next = arrivals.Next();
        for (int time = 0; time < times; time++)
        {
            (fired[time], expected[time]) = (time == 0 ? new double[Kinds] : [.. fired[time - 1]], new double[Kinds]);
            for (; next <= Times[time]; next = arrivals.Next())
            {
                fired[time][BinOf(next)]++;
            }

            expectedArrivals[symbol][time].CopyTo(expected[time], 0);
            for (int group = 0; group < groups.Length; group++)
            {
                (fired[time][Bins + group], expected[time][Bins + group]) = (trial.Counts[1 + group][time], trial.Integrals[group][time]);
            }
        }

        return new TiltedTrial(trial.Counts[0], fired, expected);
    }

    private sealed class Thinned(IArrivals all, RandomKey key, Func<double, double> chance) : IArrivals
    {
        private RandomStream random = new(key);

        public double Next()
        {
            double time = all.Next();
            while (double.IsFinite(time) && random.Uniform() >= chance(time))
            {
                time = all.Next();
            }

            return time;
        }
    }
}
