using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>
/// Estimates its reactions from the total propensity at each checkpoint, which costs the kernel nothing and does not
/// depend on the machine.
/// </summary>
/// <param name="key">Of its reactions.</param>
/// <param name="plan">Its times are those of <see cref="CheckpointsOf"/>.</param>
/// <param name="output">What to keep at the end of each slot.</param>
/// <param name="arrivals">Its input.</param>
/// <param name="mostEvents">In a slot, on average. Without it, the trial is not metered.</param>
internal sealed class MeteredTrial(
    RandomKey key,
    SimulationPlan plan,
    Observable output,
    IArrivals arrivals,
    double? mostEvents
) : Trial(key)
{
    private const int CheckpointsInSlot = 16;

    /// <summary>At the end of each slot.</summary>
    public double[] Outputs { get; } = new double[plan.Times.Length / CheckpointsInSlot];

    public double Events { get; private set; }

    /// <summary>Evenly spaced, with the end of each slot.</summary>
    public static double[] CheckpointsOf(Slots slots)
    {
        IEnumerable<double> In(int slot) =>
            Enumerable
                .Range(1, CheckpointsInSlot - 1)
                .Select(checkpoint => slots.Edges[slot] + (slots.Period * checkpoint / CheckpointsInSlot))
                .Append(slots.Edges[slot + 1]);
        return [.. Enumerable.Range(0, slots.Count).SelectMany(In)];
    }

    /// <summary>False if the trials were dropped for their cost.</summary>
    public static bool TryRun(
        SimulationPlan plan,
        MeteredTrial[] trials,
        double mostEvents,
        CancellationToken cancellation
    )
    {
        // Only some trials are metered, and one of the others may explode alone.
        double mostInTrial = (1e5 + (100 * mostEvents)) * plan.Times.Length / CheckpointsInSlot;
        try
        {
            ISimulator.For(plan with { MostEvents = mostInTrial }).Run(trials, cancellation);
            return true;
        }
        catch (ScenarioException) when (double.IsFinite(mostEvents))
        {
            return false;
        }
    }

    public override double NextArrival() => arrivals.Next();

    public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        int slot = timeIndex / CheckpointsInSlot;
        Outputs[slot] = output.Of(counts);
        if (mostEvents is null)
        {
            return;
        }

        double step = plan.Times[0];
        foreach (Reaction reaction in plan.Network.Reactions)
        {
            Events += step * Propensity(reaction, counts);
        }

        if (Events > mostEvents * (slot + 1))
        {
            throw new ScenarioException(OptimizeSettings.EventsKey, "a trial takes too many reactions");
        }
    }

    private static double Propensity(Reaction reaction, ReadOnlySpan<double> counts)
    {
        if (reaction.Law is null)
        {
            return reaction.Ways(counts);
        }

        // A law may be negative, or not a number.
        double rate = reaction.Law.Evaluate(counts);
        return rate > 0 ? rate : 0;
    }
}
