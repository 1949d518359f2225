using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// The message sent, with a factor on the rate of all arrivals within one slot, whichever pulse brings them. That is
/// how a count of the slot's arrivals errs.
/// </summary>
/// <param name="Rival">The message sent.</param>
/// <param name="Slot">That is scored.</param>
/// <param name="Rate">Of the message sent, against the time since the start of that slot.</param>
/// <param name="Gain">The factor.</param>
internal sealed record GainBlend(Message Rival, int Slot, ArrivalRate Rate, double Gain) : Blend(Rival, step: 0)
{
    /// <summary>Thins the slot's arrivals, or adds to them.</summary>
    public override List<double> Draw(ArrivalLaw law, Message sent, TrialId trial)
    {
        var random = new RandomStream(trial.ThinningKey);
        bool IsKept(double time) => !Holds(law.Slots, time) || random.Uniform() < Gain;
        IEnumerable<double> kept = Times(new Superposition(law, sent, trial.ArrivalKey)).Where(IsKept);
        IEnumerable<double> added =
            Gain > 1 ? Times(new PoissonArrivals(Rate.Times(Gain - 1), trial.InterferenceKey)) : [];
        return [.. kept.Concat(added.Select(delay => law.Slots.Edges[Slot] + delay)).Order()];
    }

    /// <summary>For each of some that differ only in their gain, how much likelier it makes these arrivals.</summary>
    public static IEnumerable<double> LogRatios(GainBlend[] blends, Slots slots, IArrivals arrivals)
    {
        int count = Times(arrivals).Count(time => blends[0].Holds(slots, time));
        return blends.Select(blend =>
            (count == 0 ? 0 : count * Math.Log(blend.Gain)) - ((blend.Gain - 1) * blend.Rate.Total)
        );
    }

    private static IEnumerable<double> Times(IArrivals arrivals)
    {
        for (double time = arrivals.Next(); double.IsFinite(time); time = arrivals.Next())
        {
            yield return time;
        }
    }

    private bool Holds(Slots slots, double time) => time >= slots.Edges[Slot] && time < slots.Edges[Slot + 1];
}
