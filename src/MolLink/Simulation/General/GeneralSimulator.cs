using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// The direct method for any rate laws and events, one trial at a time. A law that depends on time fires at a bound on
/// its value over a window, and each firing is kept with the chance that the law bears to the bound. Such thinning is
/// exact.
/// </summary>
internal sealed class GeneralSimulator : ISimulator
{
    private readonly SimulationPlan plan;
    private readonly Reaction[] reactions;
    private readonly int[][] affected,
        affectedByArrival;
    private readonly int[] all,
        timed,
        inputs;
    private readonly bool[] isTimed,
        isWatched;

    // For each recording: the time of the first from it on after which a trial ends or is changed from outside.
    private readonly double[] undisturbedUntil;

    public GeneralSimulator(SimulationPlan plan)
    {
        (this.plan, reactions) = (plan, [.. plan.Network.Reactions]);
        all = [.. Enumerable.Range(0, reactions.Length)];
        ILookup<int, int> readers = all.SelectMany(index =>
                reactions[index].SpeciesRead().Select(species => (species, index))
            )
            .ToLookup(pair => pair.species, pair => pair.index);
        affected =
        [
            .. reactions.Select(reaction =>
                reaction.Changes.SelectMany(term => readers[term.Species]).Distinct().ToArray()
            ),
        ];
        inputs = [.. plan.Network.Inputs];
        affectedByArrival = [.. inputs.Select(input => readers[input].ToArray())];
        isTimed = [.. reactions.Select(reaction => reaction.Law?.ReadsTime == true)];
        timed = [.. all.Where(index => isTimed[index])];
        isWatched = [.. all.Select(plan.Watched.ToHashSet().Contains)];
        undisturbedUntil = [.. plan.Times];
        for (int recording = plan.Times.Length - 2; recording >= 0; recording--)
        {
            if (!plan.IntervenesAfter(recording))
            {
                undisturbedUntil[recording] = undisturbedUntil[recording + 1];
            }
        }
    }

    public string Description => "the general simulator, double precision";

    public void Run(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        using var watch = new TrialWatch(plan, trials.Count, cancellation);
        foreach (Trial trial in trials)
        {
            double[] counts = plan.Network.InitialCounts();
            watch.Begin(counts);
            new Trajectory(this, trial, counts).Run(watch);
        }
    }

    private sealed class Trajectory(GeneralSimulator model, Trial trial, double[] counts)
    {
        private readonly double[] times = model.plan.Times;
        private readonly LawJudge laws = new(model.plan.Network, counts, model.plan.Times[^1]);

        // Of laws that depend on time: those that lack their reactants, and are not plainly 0 for that.
        private readonly bool[] isInDoubt = new bool[model.reactions.Length];
        private readonly PropensityTree tree = new(model.reactions.Length);
        private readonly double[] bounds = new double[model.reactions.Length];
        private readonly double[] boundUntil = new double[model.reactions.Length];
        private readonly double[] widths = new double[model.reactions.Length];
        private readonly double[] integrals = new double[model.plan.Integrands.Count],
            integralsNow = new double[model.plan.Integrands.Count];
        private readonly EventState? events =
            model.plan.Network.Events.Count > 0
                ? new EventState(model.plan.Network, model.plan.Times[^1], rounds: true)
                : null;
        private RandomStream random = new(trial.Key);
        private double time;

        public void Run(TrialWatch watch)
        {
            Action<NetworkEvent> report = happening => trial.Assigned(time, happening, counts);
            events?.Settle(counts, 0, ref random, report);
            Refresh(model.all);

            // The clock is time + carry, so that waits far below the resolution of time still add up.
            double carry = 0,
                arrival = trial.NextArrival();
            for (long step = 0, recorded = 0; ; step++)
            {
                if (step % 256 == 0)
                {
                    watch.Look(step, time);
                }

                double trigger = events?.NextChange ?? double.PositiveInfinity,
                    stop = Math.Min(arrival, trigger);
                foreach (int reaction in model.timed)
                {
                    stop = Math.Min(stop, boundUntil[reaction]);
                }

                double sojourn = random.Exponential() / tree.Total,
                    wait = sojourn + carry;
                bool fires = wait < stop - time;
                double next = fires ? time + Math.Max(wait, 0) : stop;
                JudgeBlockedUntil(Math.Min(next, model.undisturbedUntil[recorded]));
                bool restarts = false;
                while (
                    !restarts && times[recorded] < next && !(trigger <= times[recorded] * (1 + EventState.SameInstant))
                )
                {
                    Integrate(times[recorded] - time, integralsNow);
                    trial.Record((int)recorded, counts, integralsNow);
                    if (++recorded == times.Length)
                    {
                        return;
                    }

                    restarts = model.plan.IntervenesAfter((int)recorded - 1);
                }

                if (restarts)
                {
                    // An event of this instant may have fired a last bit later, and must not fire again.
                    (time, carry) = (Math.Max(time, times[recorded - 1]), 0);
                    integralsNow.CopyTo(integrals, 0);
                    arrival = model.plan.Intervene(trial, (int)recorded - 1, counts, arrival);
                    events?.Settle(counts, time, ref random, report);
                    Refresh(model.all);
                    continue;
                }

                Integrate(fires ? sojourn : next - time, integrals);
                (carry, time) = (fires ? wait - (next - time) : 0, next);
                int[] stale = fires ? Fire(tree.Pick(random.Uniform())) : [];
                if (!fires && time == arrival)
                {
                    int input = model.inputs.Length == 1 ? 0 : trial.ArrivalInput;
                    counts[model.inputs[input]]++;
                    trial.Arrived(time);
                    stale = model.affectedByArrival[input];
                    arrival = trial.NextArrival();
                }

                bool anyEventFired = events?.Settle(counts, time, ref random, report) == true;
                Refresh(anyEventFired ? model.all : stale);
                foreach (int reaction in model.timed)
                {
                    if (boundUntil[reaction] <= time)
                    {
                        Refresh([reaction]);
                    }
                }
            }
        }

        /// <summary>Gives the reactions whose propensities are then out of date.</summary>
        private int[] Fire(int index)
        {
            if (model.isTimed[index] && random.Uniform() * bounds[index] >= Propensity(index))
            {
                return [];
            }

            foreach (Term change in model.reactions[index].Changes)
            {
                counts[change.Species] += change.Count;
            }

            if (model.isWatched[index])
            {
                trial.Fired(time, index);
            }

            return model.affected[index];
        }

        private void Refresh(ReadOnlySpan<int> stale)
        {
            foreach (int index in stale)
            {
                double now = Propensity(index);
                if (model.isTimed[index])
                {
                    bounds[index] = Bound(index);
                }

                tree.Set(index, model.isTimed[index] ? bounds[index] : now);
            }
        }

        private double Propensity(int index) => laws.Propensity(model.reactions[index], index, time);

        private void JudgeBlockedUntil(double until)
        {
            foreach (int index in model.timed)
            {
                if (isInDoubt[index])
                {
                    laws.JudgeBlocked(model.reactions[index], index, time, until);
                }
            }
        }

        /// <summary>Over a window that is narrowed until few firings would be thrown away.</summary>
        private double Bound(int index)
        {
            Reaction reaction = model.reactions[index];
            double end = times[^1];
            bool isBlocked = !reaction.CanFire(counts);
            isInDoubt[index] = isBlocked && time < end && laws.IsInDoubt(reaction, index, time, end);
            if (isBlocked || time >= end)
            {
                boundUntil[index] = double.PositiveInfinity;
                return 0;
            }

            for (double width = widths[index] > 0 ? 2 * widths[index] : end; ; width /= 2)
            {
                double until = Math.Max(Math.BitIncrement(time), Math.Min(end, time + width));
                (double low, double high) = Interval.Of(reaction.Law!, counts, time, until);
                bool isNarrowest = until == Math.BitIncrement(time);
                bool isSound = high < LawJudge.Huge && (low >= 0 || width * LawJudge.Checkpoints <= end);
                bool isTight = high <= 1.5 * low || (high - Math.Max(low, 0)) * width <= 0.5;
                if (isNarrowest || (isSound && isTight))
                {
                    (widths[index], boundUntil[index]) = (Math.Min(end, Math.Max(width, until - time)), until);
                    return isNarrowest ? Propensity(index) : Math.Max(high, 0);
                }
            }
        }

        private void Integrate(double span, double[] after)
        {
            for (int i = 0; i < integrals.Length; i++)
            {
                after[i] = integrals[i] + (model.plan.Integrands[i].Evaluate(counts) * span);
            }
        }
    }
}
