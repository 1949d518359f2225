using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>A circuit with few enough states for its master equation. Its trials are plain, and only a check.</summary>
internal sealed class SolvedCircuit : IRareSampler
{
    // For each symbol, in jumps followed: some seconds.
    private const double MostWork = 8e9;

    // Of the interferers' symbols. Each takes a solution for each of ours.
    private const int MostCombinations = 64;

    // The first resolves rates down to about 1e-16. Each is tried if the one before leaves a rate unresolved.
    private static readonly double[] CutOffs = [1e-28, 1e-56, 1e-112, 1e-224];

    private readonly RareTask task;
    private readonly Recorder recorder;

    private SolvedCircuit(RareTask task, SolvedRate[] rates)
    {
        (this.task, Rates) = (task, rates);
        recorder = task.Plan.RecorderFor([], task.Link.Receiver.Output!);
    }

    /// <summary>At each time.</summary>
    public SolvedRate[] Rates { get; }

    public double LargestWeight => 1;

    /// <summary>
    /// Null for another detector or a stream, where there are too many states, and where the receiver has events or
    /// laws that read the time.
    /// </summary>
    public static SolvedCircuit? Of(RareTask task, CancellationToken cancellation)
    {
        LinkModel link = task.Link;
        double combinations = link.Alphabets.Skip(1).Aggregate(1.0, (product, other) => product * other.Count);
        if (task.Detector is not CircuitDetector || link.Slots.IsStream || combinations > MostCombinations)
        {
            return null;
        }

        Network network = MassAction.Recognise(link.Receiver.Network);
        double highest = Math.Max(0, Math.Floor(task.Thresholds?[^1] ?? double.MaxValue) + 1);
        var reduced = new ReducedNetwork(network, link.Receiver.Output!, highest);
        if (network.Events.Count > 0 || !reduced.IsPlainChain)
        {
            return null;
        }

        SolvedRate[]? rates = null;
        double workLeft = MostWork / combinations;
        foreach (double cutOff in CutOffs)
        {
            IEnumerable<FiniteProjection> projections = MessagesOf(link.Alphabets)
                .Select(message => new FiniteProjection(reduced, task.Rates.In(message, 0), cutOff, workLeft));
            Solution[] solutions = Solve(projections, task, cancellation);
            if (solutions.Length < combinations * link.Alphabet.Count)
            {
                break;
            }

            Solution[][] bySymbol = [.. solutions.Chunk((int)combinations)];
            rates =
            [
                .. link.Times.Select((_, time) => new SolvedRate(task, [.. bySymbol.Select(own => Mean(own, time))])),
            ];
            workLeft -= solutions.Max(solution => solution.Work);
            if (Array.TrueForAll(rates, rate => rate.IsResolved))
            {
                break;
            }
        }

        return rates is null ? null : new SolvedCircuit(task, rates);
    }

    public double[] ThresholdsAt(int time) => Rates[time].Thresholds;

    public IEnumerable<WeightedErrors> Run(TrialId[] ids, CancellationToken cancellation)
    {
        TrialId[] plain = Array.ConvertAll(ids, id => id with { Symbol = new ErrorStratum(id.Symbol).Symbol });
        return ids.Zip(recorder.Run(plain, cancellation), ErrorsOf);
    }

    /// <summary>The strongest first: they have the most states, so they are the first to give up.</summary>
    private static IEnumerable<Message> MessagesOf(Alphabet[] alphabets)
    {
        IEnumerable<int[]> all = [Array.Empty<int>()];
        foreach (Alphabet alphabet in alphabets)
        {
            all = all.SelectMany(others => Enumerable.Range(0, alphabet.Count).Select(int[] (own) => [.. others, own]));
        }

        return all.Reverse().Select(symbols => Message.OfOneSlot(symbols));
    }

    /// <summary>The last first. One that is too much work ends the rest.</summary>
    private static Solution[] Solve(
        IEnumerable<FiniteProjection> projections,
        RareTask task,
        CancellationToken cancellation
    )
    {
        Solution? SolveOne(FiniteProjection projection, CancellationToken stop) =>
            projection.Solve(task.Times, stop) is { } outputs ? new(outputs, projection.Work) : null;

        Solution[] solved =
        [
            .. OrderedWork
                .Map(projections, SolveOne, task.Options.ThreadCount, cancellation)
                .TakeWhile(solution => solution is not null)
                .OfType<Solution>()
                .Reverse(),
        ];
        cancellation.ThrowIfCancellationRequested();
        return solved;
    }

    /// <summary>Over the interferers' symbols, which are equally likely.</summary>
    private static OutputDistribution Mean(Solution[] solutions, int time)
    {
        var chances = solutions
            .SelectMany(solution => solution.Outputs[time].Chances)
            .AggregateBy(each => each.Key, 0.0, (sum, each) => sum + (each.Value / solutions.Length))
            .ToDictionary();
        return new(chances, solutions.Average(solution => solution.Outputs[time].Error));
    }

    private WeightedErrors ErrorsOf(TrialId id, RecordedTrial trial)
    {
        WeightedErrors errors = task.NewErrors(new(id.Symbol));
        foreach ((int time, double output) in trial.Counts[0].Index())
        {
            errors.Add(time, Verdict.For(Slicer.Decide(Rates[time].Thresholds, output)), 1);
        }

        return errors;
    }

    /// <param name="Outputs">At each time.</param>
    /// <param name="Work">That it took.</param>
    private sealed record Solution(OutputDistribution[] Outputs, double Work);
}
