using MolLink.Detection;
using MolLink.Receivers;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>What a candidate's trials gave.</summary>
/// <param name="Outputs">What its thresholds are applied to, by trial and then slot, in molecules.</param>
/// <param name="Events">About how many reactions a slot took.</param>
internal sealed record CandidateRun(double[] Outputs, double Events);

/// <summary>
/// Runs candidates on the same trials, so that their differences are less noisy than they are. Threads may share one.
/// </summary>
/// <param name="trials">Of one round.</param>
/// <param name="mostEvents">A candidate is dropped when a slot takes more reactions than this, on average.</param>
internal sealed class Evaluation(EvaluationTrials trials, double mostEvents)
{
    private readonly double[] checkpoints = MeteredTrial.CheckpointsOf(trials.Slots);
    private readonly Timeline edges = Timeline.OfEdges(trials.Slots);
    private readonly ErrorCosts costs = new(trials, trials.Priors);
    private readonly Lazy<ErrorCosts> evenCosts = new(() => new(trials, new Alphabet(trials.Priors.Count).Priors));

    public EvaluationTrials Trials => trials;

    /// <summary>Null if the candidate is dropped.</summary>
    public CandidateRun? Run(Scenario candidate, CancellationToken cancellation)
    {
        IReceiver receiver = new LinkModel(candidate, cancellation).Receiver;
        SimulationPlan plan = trials.Setup.PlanFor(receiver, checkpoints) with
        {
            ExpectedArrivals = trials.MostArrivals,
            IsRough = true,
        };
        var running = new MeteredTrial[trials.Inputs.Length];
        for (int i = 0; i < running.Length; i++)
        {
            double? metered = i % trials.MeteredEvery == 0 ? mostEvents : null;
            running[i] = new(
                trials.Inputs[i].ReactionKey,
                plan,
                receiver.Output!,
                trials.Inputs[i].Arrivals(),
                metered
            );
        }

        if (!MeteredTrial.TryRun(plan, running, mostEvents, cancellation))
        {
            return null;
        }

        var detector = new CircuitDetector(outputScale: 1, candidate.Stream);
        double initial = receiver.Output!.Of(receiver.Network.InitialCounts());
        double[] Read(MeteredTrial trial)
        {
            var recording = new Recording(edges) { Output = [initial, .. trial.Outputs] };
            return edges.AtSlotEnds(detector.Series(recording, cancellation)[0]);
        }

        double events = running.Sum(trial => trial.Events) * trials.MeteredEvery / running.Length;
        return new CandidateRun([.. running.SelectMany(Read)], events / trials.Slots.Count);
    }

    /// <param name="run">On these trials.</param>
    /// <param name="blur">See <see cref="SmoothedOutputs"/>.</param>
    public ErrorEstimate Errors(CandidateRun run, double blur) => new(trials, costs, new(trials, run.Outputs, blur));

    /// <summary>The same as if all symbols were equally likely.</summary>
    public ErrorEstimate EvenErrors(CandidateRun run, double blur) =>
        new(trials, evenCosts.Value, new(trials, run.Outputs, blur));
}
