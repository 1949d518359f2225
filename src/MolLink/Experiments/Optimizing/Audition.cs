using MolLink.Channel;
using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Simulation;

namespace MolLink.Experiments;

/// <summary>What a candidate's trials gave.</summary>
/// <param name="Outputs">One for each trial; null if the candidate was too costly to finish.</param>
/// <param name="Events">About how many reactions a trial took.</param>
internal sealed record Performance(double[]? Outputs, double Events);

/// <summary>Runs candidates on the same trials, so that their differences are less noisy than they are. Threads may share one.</summary>
/// <param name="strata">The trials.</param>
/// <param name="seed">The user's seed.</param>
/// <param name="round">Auditions of different rounds share no random numbers, nor do they with <c>ber</c>.</param>
/// <param name="mostEvents">A candidate is dropped when its trials take more reactions than this.</param>
internal sealed class Audition(Strata strata, ulong seed, int round, double mostEvents)
{
    private const int Looks = 16, MeteredEvery = 8, TrialBits = 24;
    private const ushort ArrivalStream = 0xF000, ReactionStream = 0xF001, CandidateStream = 0xF002;

    public Strata Strata => strata;

    /// <summary>The random numbers that choose a round's candidates.</summary>
    public RandomKey CandidateKey => Key(0, CandidateStream);

    public Performance Run(Scenario candidate, CancellationToken cancellation)
    {
        IReceiver receiver = new LinkModel(candidate, cancellation).Receiver;
        var plan = new SimulationPlan(receiver.Network, [.. Enumerable.Range(1, Looks).Select(look => strata.Time * look / Looks)]) { ExpectedArrivals = strata.Counts[0], IsRough = true };
        MeteredTrial[] trials = [.. Enumerable.Range(0, strata.Counts.Length).Select(i =>
            new MeteredTrial(Key(i, ReactionStream), plan, receiver.Output!, strata.Arrivals(i, Key(i, ArrivalStream)), i % MeteredEvery == 0 ? mostEvents : null))];
        try
        {
            ISimulator.For(plan).Run(trials, cancellation);
            return new Performance([.. trials.Select(trial => trial.Output)], trials.Sum(trial => trial.Events) * MeteredEvery / trials.Length);
        }
        catch (ScenarioException) when (double.IsFinite(mostEvents))
        {
            return new Performance(null, mostEvents);
        }
    }

    private RandomKey Key(int trial, ushort stream) => new(seed, ((long)round << TrialBits) + trial, stream);

    /// <summary>Estimates its reactions from the total propensity at each look, which costs the kernel nothing and does not depend on the machine.</summary>
    private sealed class MeteredTrial(RandomKey key, SimulationPlan plan, Observable output, IArrivals arrivals, double? mostEvents) : Trial(key)
    {
        public double Output { get; private set; }

        public double Events { get; private set; }

        public override double NextArrival() => arrivals.Next();

        public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
        {
            Output = output.Of(counts);
            if (mostEvents is null)
            {
                return;
            }

            foreach (Reaction reaction in plan.Network.Reactions)
            {
                Events += plan.Times[0] * (reaction.Law is null ? reaction.Ways(counts) : reaction.Law.Evaluate(counts) is > 0 and var rate ? rate : 0);
            }

            if (Events > mostEvents)
            {
                throw new ScenarioException(OptimizeSettings.EventsKey, "a trial takes too many reactions");
            }
        }
    }
}
