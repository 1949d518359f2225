using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>One detector on one link, whose rare errors are wanted. Threads may share one.</summary>
internal sealed class RareTask(Plan plan, Detector detector, RunOptions options)
{
    public Plan Plan => plan;

    public LinkModel Link => plan.Link;

    public Alphabet Alphabet => Link.Alphabet;

    public Slots Slots => Link.Slots;

    public Detector Detector => detector;

    /// <summary>For the seed and the threads.</summary>
    public RunOptions Options => options;

    /// <summary>That have an error rate. A stream has one, which is its period.</summary>
    public double[] Times { get; } = plan.Link.Slots.IsStream ? [plan.Link.Slots.Period] : plan.Link.Times;

    public MessageMixture Messages { get; } = new(plan.Link);

    public MessageRates Rates { get; } = new(plan.Link.Law);

    /// <summary>What parts the symbols, in the units of the detector's values. Null if the best are wanted.</summary>
    public double[]? Thresholds { get; } = ThresholdsOf(detector, plan.Link);

    /// <summary>The lowest boundary is 0.</summary>
    public IEnumerable<int> Boundaries => Enumerable.Range(0, Alphabet.Count - 1);

    /// <summary>Whether a threshold below every value can be the best. Between even symbols it never is.</summary>
    public bool MayAlwaysDecideHigher => Alphabet.Count > 2 || Messages.Weights[0] != Messages.Weights[1];

    public WeightedErrors NewErrors(ErrorStratum stratum) => new(stratum, Alphabet, Times.Length);

    private static double[]? ThresholdsOf(Detector detector, LinkModel link)
    {
        int symbols = link.Alphabet.Count;
        if (!detector.HasThreshold)
        {
            // With more than two symbols, the value is the symbol itself.
            return symbols == 2
                ? Posterior.Thresholds(link.Alphabet)
                : [.. Enumerable.Range(0, symbols - 1).Select(lower => lower + 0.5)];
        }

        Threshold given = link.Scenario.Decision.Threshold;
        return given.Kind == ThresholdKind.Best ? null : Slicer.Thresholds(given, detector.Scale, symbols);
    }
}
