using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>The triggers of one trajectory, and the firing of its events.</summary>
internal sealed class EventState
{
    /// <summary>
    /// An event this little after a recording, relative to the time, is taken to be at it: so is one whose trigger is
    /// "time &gt; 25".
    /// </summary>
    public const double SameInstant = 1e-15;

    private const int MostInAnInstant = 10_000;

    private readonly Network network;
    private readonly NetworkEvent[] events;
    private readonly bool[] wasTrue,
        readsTime,
        readsCounts;
    private readonly double[] changesAt;
    private readonly double end;
    private readonly bool rounds;
    private readonly List<(NetworkEvent Event, double[]? Values)> pending = [];

    /// <param name="network">Whose events they are.</param>
    /// <param name="end">Of the trajectory.</param>
    /// <param name="rounds">Whether counts are whole molecules.</param>
    public EventState(Network network, double end, bool rounds)
    {
        (this.network, this.end, this.rounds) = (network, end * (1 + SameInstant), rounds);
        events =
        [
            .. network.Events.Select(happening =>
                happening with
                {
                    Trigger = Formula.Of(Arithmetic.Or, TimeEquality.Widen(happening.Trigger), 0),
                }
            ),
        ];
        wasTrue = [.. events.Select(happening => happening.InitialValue)];
        readsTime = [.. events.Select(happening => happening.Trigger.ReadsTime)];
        readsCounts = [.. events.Select(happening => happening.Trigger.SpeciesRead().Any())];
        changesAt = new double[events.Length];
    }

    /// <summary>When time alone will next change a trigger, as of the last <see cref="Settle"/>.</summary>
    public double NextChange { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Fires every event that is due, and those that they set off, and tells <paramref name="fired"/> of each. Says
    /// whether any fired.
    /// </summary>
    public bool Settle(double[] counts, double time, ref RandomStream random, Action<NetworkEvent>? fired = null)
    {
        int count = 0;
        for (Look(counts, time); pending.Count > 0; Look(counts, time))
        {
            int next = Choose(counts, time, ref random);
            (NetworkEvent happening, double[]? values) = pending[next];
            pending.RemoveAt(next);
            if (++count > MostInAnInstant)
            {
                throw new ScenarioException(
                    null,
                    Invariant($"the event {happening.Name} and others set each other off without end at time {time:G6}")
                );
            }

            foreach (
                ((int species, _), double value) in happening.Assignments.Zip(values ?? Values(happening, counts, time))
            )
            {
                counts[species] = Checked(happening, network.Species[species], value, time);
            }

            fired?.Invoke(happening);
        }

        NextChange = double.PositiveInfinity;
        for (int index = 0; index < events.Length; index++)
        {
            if (readsTime[index])
            {
                changesAt[index] =
                    readsCounts[index] || changesAt[index] <= time
                        ? Crossing.Next(
                            events[index].Trigger,
                            counts,
                            time,
                            end,
                            $"the trigger of {events[index].Name}"
                        )
                        : changesAt[index];
                NextChange = Math.Min(NextChange, changesAt[index]);
            }
        }

        return count > 0;
    }

    private static double[] Values(NetworkEvent happening, double[] counts, double time) =>
        [.. happening.Assignments.Select(assignment => assignment.Value.Evaluate(counts, time))];

    private void Look(double[] counts, double time)
    {
        for (int index = 0; index < events.Length; index++)
        {
            NetworkEvent happening = events[index];
            bool isTrue = happening.Trigger.Evaluate(counts, time) != 0;
            if (isTrue && !wasTrue[index])
            {
                pending.Add((happening, happening.UsesValuesFromTriggerTime ? Values(happening, counts, time) : null));
            }
            else if (!isTrue && !happening.IsPersistent)
            {
                Withdraw(happening);
            }

            wasTrue[index] = isTrue;
        }
    }

    private void Withdraw(NetworkEvent happening) =>
        pending.RemoveAll(waiting => ReferenceEquals(waiting.Event, happening));

    private int Choose(double[] counts, double time, ref RandomStream random)
    {
        (int chosen, int ties, double highest) = (0, 0, double.NegativeInfinity);
        for (int index = 0; index < pending.Count; index++)
        {
            if (pending[index].Event.Priority?.Evaluate(counts, time) is { } priority && priority >= highest)
            {
                (ties, highest) = (priority > highest ? 1 : ties + 1, priority);
                chosen = ties == 1 || random.Uniform() * ties < 1 ? index : chosen;
            }
        }

        return chosen;
    }

    private double Checked(NetworkEvent happening, Species species, double value, double time)
    {
        bool isWhole = rounds && species.IsCount;
        double stored = isWhole ? Math.Round(value, MidpointRounding.AwayFromZero) + 0 : value;
        if (isWhole ? stored is >= 0 and <= Limits.Molecules : double.IsFinite(stored))
        {
            return stored;
        }

        string allowed = isWhole ? Invariant($"from 0 to {Limits.Molecules:0e0} molecules") : "a finite number";
        throw new ScenarioException(
            null,
            Invariant($"the event {happening.Name} sets {species.Name} to {value:G6} at time {time:G6}; ")
                + $"it must be {allowed}"
        );
    }
}
