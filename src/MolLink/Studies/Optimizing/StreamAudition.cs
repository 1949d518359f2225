using MolLink.Detection;
using MolLink.Receivers;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Runs candidates on the same streams, at their full length. A slot stands for a trial. Threads may share one.
/// </summary>
internal sealed class StreamAudition : IAudition
{
    // Fewer would leave lanes idle, and cost as much.
    private const int FewestStreams = 16,
        MeteredEvery = 4,
        TrialBits = 24;

    private readonly Plan link;
    private readonly TrialId[] ids;
    private readonly Transmission[] sent;
    private readonly double mostEvents;

    /// <param name="link">What is sent.</param>
    /// <param name="slots">The fewest to run.</param>
    /// <param name="seed">The user's seed.</param>
    /// <param name="round">Auditions of different rounds share no random numbers, nor do they with <c>ber</c>.</param>
    /// <param name="mostEvents">A candidate is dropped when a slot takes more reactions than this, on average.</param>
    public StreamAudition(Plan link, int slots, ulong seed, int round, double mostEvents)
    {
        long first = (long)round << TrialBits;
        ids = TrialId.Of(
            new TrialRange(first, first + Math.Max(FewestStreams, slots / link.Link.Slots.Count)),
            seed,
            [0],
            TrialSet.Tuning
        );
        (this.link, this.mostEvents, sent) = (
            link,
            mostEvents,
            [.. ids.Select(id => link.Setup.Source.Send(id, link.Link.Cancellation))]
        );
    }

    public RandomKey CandidateKey => ids[0].MixtureKey;

    public IErrorCurve Errors(double[] outputs, double blur) =>
        new SmoothStreamError([.. sent.Select(stream => stream.Message.Own)], outputs, blur);

    public Performance Run(Scenario candidate, CancellationToken cancellation)
    {
        const int Looks = MeteredTrial.Looks;
        IReceiver receiver = new LinkModel(candidate, cancellation).Receiver;
        double[] times =
        [
            .. link
                .Link.Slots.Edges.Skip(1)
                .SelectMany(end =>
                    Enumerable.Range(1, Looks).Select(look => end - (link.Link.Slots.Period * (Looks - look) / Looks))
                ),
        ];
        SimulationPlan plan = link.Setup.PlanFor(receiver, times) with { IsRough = true };
        MeteredTrial[] trials =
        [
            .. ids.Select(
                (id, i) =>
                    new MeteredTrial(
                        id.ReactionKey,
                        plan,
                        receiver.Output!,
                        sent[i].Arrivals(),
                        i % MeteredEvery == 0 ? mostEvents : null
                    )
            ),
        ];
        if (!MeteredTrial.Finish(plan, trials, mostEvents, cancellation))
        {
            return new Performance(null, mostEvents);
        }

        (var reader, double start) = (
            new CircuitDetector(1, link.Link.Scenario.Stream),
            receiver.Output!.Of(receiver.Network.InitialCounts())
        );
        return new Performance(
            [
                .. trials.SelectMany(trial =>
                    reader.Series(new(link.Timeline) { Output = [start, .. trial.Outputs] }, cancellation)[0][1..]
                ),
            ],
            trials.Sum(trial => trial.Events) * MeteredEvery / trials.Length / link.Link.Slots.Count
        );
    }
}
