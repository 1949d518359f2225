using MolLink.Channel;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Simulation;

namespace MolLink.Experiments;

/// <summary>What came of one trial.</summary>
/// <param name="Id">Which trial.</param>
/// <param name="Counts">By observable, then time.</param>
/// <param name="Values">By detector, then time.</param>
/// <param name="Census">Where the vesicles were, when each was walked and observables were asked for.</param>
internal sealed record TrialOutcome(TrialId Id, double[][] Counts, double[][] Values, VesicleCensus? Census);

/// <summary>Runs trials of a link, and shows each to every detector. Threads may share one.</summary>
internal sealed class TrialRunner
{
    private readonly double[] times;
    private readonly ArrivalSource source;
    private readonly Detector[] detectors;
    private readonly Evidence needed;
    private readonly Observable[] recorded;
    private readonly int reported;
    private readonly SimulationPlan plan;
    private readonly ISimulator simulator;

    public TrialRunner(LinkModel link, ChannelMethod method, Detector[] detectors, IReadOnlyList<Observable> observables)
    {
        (times, this.detectors, reported) = (link.Times, detectors, observables.Count);
        source = new ArrivalSource(link, method);
        needed = detectors.Aggregate(Evidence.None, (all, detector) => all | detector.Reads);
        recorded = needed.HasFlag(Evidence.Output) ? [.. observables, link.Receiver.Output!] : [.. observables];
        plan = new SimulationPlan(link.Receiver.Network, times) { ExpectedArrivals = source.Expected };
        simulator = ISimulator.For(plan);
    }

    public string Engine => simulator.Description;

    /// <summary>The most trials of one symbol to give to <see cref="Run"/> at once.</summary>
    public int LargestBlock => Math.Min(source.Walks ? 16 : int.MaxValue, TrialRange.BlockFor(((long)times.Length * (recorded.Length + detectors.Length)) + source.Size));

    public TrialOutcome[] Run(TrialId[] ids, CancellationToken cancellation)
    {
        VesicleCensus?[] censuses = [.. ids.Select(_ => source.Walks && reported > 0 ? new VesicleCensus(times) : null)];
        Func<IArrivals>[] arrivals = [.. ids.Select((id, i) => source.For(id, censuses[i], cancellation))];
        RecordingTrial[] trials = [.. ids.Select((id, i) => new RecordingTrial(id.ReactionKey, plan, recorded, arrivals[i]()))];
        simulator.Run(trials, cancellation);
        return [.. ids.Select((id, i) =>
        {
            var seen = new Observation(times)
            {
                Arrivals = needed.HasFlag(Evidence.Arrivals) ? Count(arrivals[i]()) : [],
                Output = needed.HasFlag(Evidence.Output) ? trials[i].Counts[reported] : [],
            };
            return new TrialOutcome(id, trials[i].Counts[..reported], [.. detectors.Select(detector => detector.Values(seen, cancellation))], censuses[i]);
        })];
    }

    private double[] Count(IArrivals arrivals)
    {
        double[] counts = new double[times.Length];
        double count = 0, next = arrivals.Next();
        for (int i = 0; i < times.Length; i++)
        {
            for (; next <= times[i]; next = arrivals.Next())
            {
                count++;
            }

            counts[i] = count;
        }

        return counts;
    }
}
