using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>An error rate from the master equation.</summary>
/// <param name="Threshold">On the output.</param>
/// <param name="Wrong">The chance of an error, for each symbol.</param>
/// <param name="Error">The most by which the projection can have changed the rate.</param>
internal sealed record SolvedRate(double Threshold, double[] Wrong, double Error)
{
    /// <summary>The relative error that is claimed. It leaves room for the channel's, and for rounding.</summary>
    public const double Tolerance = 1e-4;

    public double Rate => Wrong.Average();

    public bool IsResolved => Error <= Tolerance / 2 * Rate;
}

/// <summary>A circuit with few enough states for its master equation. Its trials are plain, and only a check.</summary>
internal sealed class SolvedCircuit : IRareSampler
{
    // For each symbol, in jumps followed: some seconds.
    private const double MostWork = 8e9;

    // The first resolves rates down to about 1e-16. Each is tried if the one before leaves a rate unresolved.
    private static readonly double[] CutOffs = [1e-28, 1e-56, 1e-112, 1e-224];

    private readonly Recorder recorder;

    private SolvedCircuit(Plan plan, SolvedRate[] rates)
    {
        Rates = rates;
        Thresholds = [.. rates.Select(rate => rate.Threshold)];
        recorder = plan.RecorderFor([], plan.Link.Receiver.Output!);
    }

    /// <summary>At each time.</summary>
    public SolvedRate[] Rates { get; }

    public double LargestWeight => 1;

    public double[] Thresholds { get; }

    /// <summary>Null where there are too many states, or the receiver has events or laws that read the time.</summary>
    /// <param name="plan">With a receiver that has an output.</param>
    /// <param name="threshold">On the output. Null for the best.</param>
    /// <param name="threads">How many it may use.</param>
    /// <param name="cancellation">Throws.</param>
    public static SolvedCircuit? Of(Plan plan, double? threshold, int threads, CancellationToken cancellation)
    {
        LinkModel link = plan.Link;
        Network network = MassAction.Recognise(link.Receiver.Network);
        double highest = Math.Max(0, Math.Floor(threshold ?? double.MaxValue) + 1);
        var reduced = new ReducedNetwork(network, link.Receiver.Output!, highest);
        if (network.Events.Count > 0 || !reduced.IsPlainChain)
        {
            return null;
        }

        SolvedRate[]? rates = null;
        double workLeft = MostWork;
        foreach (double cutOff in CutOffs)
        {
            FiniteProjection[] bySymbol =
            [
                .. link.Rates.Select(rate => new FiniteProjection(reduced, rate, cutOff, workLeft)),
            ];
            if (Solve(bySymbol, link.Times, threads, cancellation) is not [var zero, var one])
            {
                break;
            }

            rates = [.. zero.Zip(one, (low, high) => RateOf(low, high, threshold))];
            workLeft -= bySymbol.Max(projection => projection.Work);
            if (Array.TrueForAll(rates, rate => rate.IsResolved))
            {
                break;
            }
        }

        return rates is null ? null : new SolvedCircuit(plan, rates);
    }

    public WeightedErrors[] Run(TrialId[] ids, CancellationToken cancellation) =>
        [.. ids.Zip(recorder.Run(ids, cancellation), ErrorsOf)];

    /// <summary>By symbol. Empty if one of them is too much work, which ends the other too.</summary>
    private static OutputDistribution[][] Solve(
        FiniteProjection[] bySymbol,
        double[] times,
        int threads,
        CancellationToken cancellation
    )
    {
        // The stronger symbol has more states, so it is the first to give up.
        IEnumerable<FiniteProjection> strongerFirst = Enumerable.Reverse(bySymbol);
        OutputDistribution[][] solved =
        [
            .. OrderedWork
                .Map(strongerFirst, (projection, stop) => projection.Solve(times, stop), threads, cancellation)
                .TakeWhile(distributions => distributions is not null)
                .OfType<OutputDistribution[]>()
                .Reverse(),
        ];
        cancellation.ThrowIfCancellationRequested();
        return solved.Length == bySymbol.Length ? solved : [];
    }

    private static SolvedRate RateOf(OutputDistribution zero, OutputDistribution one, double? threshold)
    {
        static Tail TailOf(OutputDistribution outputs, int symbol) =>
            new(symbol, outputs.Chances.ToDictionary(each => each.Key, each => WeightSum.Of(each.Value)), 1);

        (Tail falseAlarms, Tail misses) = (TailOf(zero, 0), TailOf(one, 1));
        double level = threshold
            ?? Tail.BestThreshold(falseAlarms.Outputs.Concat(misses.Outputs), at =>
                falseAlarms.Chance(at) + misses.Chance(at)
            );
        return new SolvedRate(level, [falseAlarms.Chance(level), misses.Chance(level)], (zero.Error + one.Error) / 2);
    }

    private WeightedErrors ErrorsOf(TrialId id, RecordedTrial trial)
    {
        bool[] isWrong =
        [
            .. trial.Counts[0].Zip(Thresholds, (output, level) => Tail.IsWrong(id.Symbol, output, level)),
        ];
        return new WeightedErrors([.. isWrong.Select(wrong => wrong ? 1.0 : 0)], isWrong);
    }
}
