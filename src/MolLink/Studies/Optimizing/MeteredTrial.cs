using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>
/// Estimates its reactions from the total propensity at each look, which costs the kernel nothing and does not depend
/// on the machine.
/// </summary>
internal sealed class MeteredTrial(
    RandomKey key,
    SimulationPlan plan,
    Observable output,
    IArrivals arrivals,
    double? mostEvents
) : Trial(key)
{
    /// <summary>The plan's times in each slot, evenly spaced. A single symbol is one slot.</summary>
    public const int Looks = 16;

    /// <summary>At the end of each slot.</summary>
    public double[] Outputs { get; } = new double[plan.Times.Length / Looks];

    public double Events { get; private set; }

    /// <summary>False if the trials were dropped for their cost.</summary>
    public static bool Finish(
        SimulationPlan plan,
        MeteredTrial[] trials,
        double mostEvents,
        CancellationToken cancellation
    )
    {
        try
        {
            // Only some trials are metered, and one of the others may explode alone.
            ISimulator
                .For(plan with { MostEvents = (1e5 + (100 * mostEvents)) * plan.Times.Length / Looks })
                .Run(trials, cancellation);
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
        Outputs[timeIndex / Looks] = output.Of(counts);
        if (mostEvents is null)
        {
            return;
        }

        foreach (Reaction reaction in plan.Network.Reactions)
        {
            Events +=
                plan.Times[0]
                * (
                    reaction.Law is null ? reaction.Ways(counts)
                    : reaction.Law.Evaluate(counts) is > 0 and var rate ? rate
                    : 0
                );
        }

        if (Events > mostEvents * (1 + (timeIndex / Looks)))
        {
            throw new ScenarioException(OptimizeSettings.EventsKey, "a trial takes too many reactions");
        }
    }
}
