using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// Gillespie's direct method, one trial at a time in double precision: the reference, and the path for large networks.
/// </summary>
internal sealed class ScalarSimulator : ISimulator
{
    private readonly SimulationPlan plan;
    private readonly double[] rates;
    private readonly Term[][] reactants,
        changes;
    private readonly int[][] affected,
        affectedByArrival;
    private readonly int[] inputs;
    private readonly bool[] watched;

    public ScalarSimulator(SimulationPlan plan)
    {
        this.plan = plan;
        IReadOnlyList<Reaction> reactions = plan.Network.Reactions;
        rates = [.. reactions.Select(reaction => reaction.Rate)];
        reactants = [.. reactions.Select(reaction => reaction.Reactants.ToArray())];
        changes = [.. reactions.Select(reaction => reaction.Changes)];
        ILookup<int, int> readers = reactants
            .SelectMany((terms, reaction) => terms.Select(term => (term.Species, reaction)))
            .ToLookup(pair => pair.Species, pair => pair.reaction);
        affected = [.. changes.Select(terms => terms.SelectMany(term => readers[term.Species]).Distinct().ToArray())];
        inputs = [.. plan.Network.Inputs];
        affectedByArrival = [.. inputs.Select(input => readers[input].ToArray())];
        watched = new bool[reactions.Count];
        foreach (int reaction in plan.Watched)
        {
            watched[reaction] = true;
        }
    }

    public string Description => "the scalar simulator, double precision";

    public void Run(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        using var watch = new TrialWatch(plan, trials.Count, cancellation);
        foreach (Trial trial in trials)
        {
            Run(trial, watch);
        }
    }

    private void Run(Trial trial, TrialWatch watch)
    {
        var random = new RandomStream(trial.Key);
        var tree = new PropensityTree(rates.Length);
        double[] counts = plan.Network.InitialCounts(),
            times = plan.Times;
        double[] integrals = new double[plan.Integrands.Count],
            integralsNow = new double[integrals.Length];
        Refresh(tree, counts, [.. Enumerable.Range(0, rates.Length)]);

        // The clock is time + carry, so that waits far below the resolution of time still add up.
        double time = 0,
            carry = 0,
            arrival = trial.NextArrival();
        int recorded = 0;
        watch.Begin(counts);
        for (long step = 0; ; step++)
        {
            if (step % Runaway.StepsBetweenChecks == 0)
            {
                watch.Look(step, time);
            }

            double sojourn = random.Exponential() / tree.Total,
                wait = sojourn + carry;
            bool fires = wait < arrival - time;

            // A carry can be negative and outweigh a very short wait.
            double next = fires ? time + double.MaxNative(wait, 0) : arrival;
            bool restarts = false;
            while (!restarts && times[recorded] < next)
            {
                Integrate(integrals, counts, times[recorded] - time, integralsNow);
                trial.Record(recorded, counts, integralsNow);
                if (++recorded == times.Length)
                {
                    return;
                }

                restarts = plan.IntervenesAfter(recorded - 1);
            }

            if (restarts)
            {
                (time, carry) = (times[recorded - 1], 0);
                integralsNow.CopyTo(integrals, 0);
                arrival = plan.Intervene(trial, recorded - 1, counts, arrival);
                Refresh(tree, counts, [.. Enumerable.Range(0, rates.Length)]);
                continue;
            }

            Integrate(integrals, counts, fires ? sojourn : next - time, integrals);
            carry = fires ? wait - (next - time) : 0;
            time = next;
            if (fires)
            {
                int reaction = tree.Pick(random.Uniform());
                foreach (Term change in changes[reaction])
                {
                    counts[change.Species] += change.Count;
                }

                Refresh(tree, counts, affected[reaction]);
                if (watched[reaction])
                {
                    trial.Fired(time, reaction);
                }
            }
            else
            {
                int input = inputs.Length == 1 ? 0 : trial.ArrivalInput;
                counts[inputs[input]]++;
                Refresh(tree, counts, affectedByArrival[input]);
                trial.Arrived(time);
                arrival = trial.NextArrival();
            }
        }
    }

    private void Refresh(PropensityTree tree, double[] counts, int[] reactions)
    {
        foreach (int reaction in reactions)
        {
            double propensity = rates[reaction];
            foreach (Term term in reactants[reaction])
            {
                for (int drawn = 0; drawn < term.Count; drawn++)
                {
                    propensity *= counts[term.Species] - drawn;
                }
            }

            // Too few reactants can give -0, and a wait of minus infinity.
            tree.Set(reaction, Math.Abs(propensity));
        }
    }

    private void Integrate(double[] before, double[] counts, double span, double[] after)
    {
        for (int i = 0; i < before.Length; i++)
        {
            after[i] = before[i] + (plan.Integrands[i].Evaluate(counts) * span);
        }
    }
}
