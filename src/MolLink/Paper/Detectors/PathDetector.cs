using MolLink.Channels;
using MolLink.Detection;
using MolLink.Receivers;
using MolLink.Signals;

namespace MolLink.Paper;

/// <summary>A filter on the path of X*.</summary>
internal interface IFrontEndFilter : IPathFilter
{
    /// <summary>J_s(t): the expected count of XK, given the path so far.</summary>
    double MeanXK { get; }
}

/// <summary>What a filter on the path of X* must know of a link.</summary>
/// <param name="FrontEnd">Makes the path.</param>
/// <param name="Law">Of the arrivals.</param>
/// <param name="Memory">See <see cref="StreamSettings.Memory"/>.</param>
/// <param name="Alone">The front-end as a receiver, where the scenario's has a back-end too.</param>
internal sealed record FilteredLink(FrontEnd FrontEnd, ArrivalLaw Law, int Memory = 0, IReceiver? Alone = null);

/// <summary>Weighs every way that a message may have been sent, each with a filter on the path of X*.</summary>
internal abstract class PathDetector(string name, DetectorTraits traits, FilteredLink link)
    : LikelihoodDetector(name, traits, link.Law.Alphabets[0])
{
    protected static readonly Needs PathNeeds = new() { Path = EnzymaticReceiver.ActiveName };

    public override IReadOnlyList<string> Estimates => IsPair ? [$"{Name}:J0", $"{Name}:J1"] : base.Estimates;

    public override IReceiver? OwnReceiver => link.Alone;

    public override double JumpRate => 2 * link.FrontEnd.GMinus * link.FrontEnd.XT;

    /// <summary>Whether it is the paper's case: one slot, and one hypothesis for each of two symbols.</summary>
    protected bool IsPair { get; } = link.Law is { Slots.Count: 1, Alphabets: [{ Count: 2 }] };

    /// <summary>The filters that decide on a sequence.</summary>
    protected abstract FilterBank SequenceBank { get; }

    /// <summary>The likeliest sequence, which may differ from the likeliest symbol of each slot as it ended.</summary>
    public override Verdict[] Verdicts(Recording recording, CancellationToken cancellation) =>
        Array.ConvertAll(LikeliestSequence(recording.Path, cancellation).Symbols, Verdict.For);

    /// <summary>With its <see cref="Hypothesis.LogWeight"/>.</summary>
    public (int[] Symbols, double LogWeight) LikeliestSequence(IReadOnlyList<Jump> path, CancellationToken cancellation)
    {
        using var run = new FilterRun(SequenceBank, path, "finding the likeliest sequence", null);
        run.AdvanceTo(link.Law.Slots.End, cancellation);
        Hypothesis winner = run.Likeliest();
        return ([.. winner.History.LatestFirst().Select(symbols => symbols[0]).Reverse()], winner.LogWeight);
    }

    /// <summary>How soon, as a rate, one more K shows in the filter.</summary>
    protected static double ResponseOf(FrontEnd x) => (x.Binding * x.XT) + x.Degradation;

    /// <summary>The <see cref="Detector.Series"/>, or null if the monitor stops trusting the filters.</summary>
    protected double[][]? Follow(
        FilterBank bank,
        Recording recording,
        FilterRun.MonitorMaker? makeMonitor,
        CancellationToken cancellation
    )
    {
        double[] times = recording.Times;
        double[][] logLikelihoods = new double[times.Length][];
        double[][] meansOfXK = IsPair ? [new double[times.Length], new double[times.Length]] : [];
        using var run = new FilterRun(bank, recording.Path, "filtering the path of X*", makeMonitor);
        foreach ((int index, double time) in times.Index())
        {
            if (!run.AdvanceTo(time, cancellation))
            {
                return null;
            }

            logLikelihoods[index] = LogLikelihoods(run);
            for (int symbol = 0; symbol < meansOfXK.Length; symbol++)
            {
                meansOfXK[symbol][index] = ((IFrontEndFilter)run.Hypotheses[symbol].Filter).MeanXK;
            }
        }

        return [.. SeriesOf(times, logLikelihoods), .. meansOfXK];
    }

    private double[] LogLikelihoods(FilterRun run) =>
        IsPair
            ? [run.Hypotheses[0].Filter.LogLikelihood, run.Hypotheses[1].Filter.LogLikelihood]
            : [.. Symbols.Select(symbol => run.LogLikelihoodOf(symbol, Alphabet.Priors[symbol]))];
}
