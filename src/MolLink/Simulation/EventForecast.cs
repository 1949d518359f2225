using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// How many reactions a trial has still to fire, by the rate equations from its present counts. Its pace so far
/// cannot tell: an epidemic grows like an explosion until it runs out of hosts.
/// </summary>
/// <param name="plan">What is simulated.</param>
/// <param name="counts">The trial's, which are read at each forecast.</param>
/// <param name="cancellation">Throws.</param>
internal sealed class EventForecast(SimulationPlan plan, double[] counts, CancellationToken cancellation)
{
    // Bounds the number of spans when the clock has hardly moved.
    private const double ShortestShare = 1e-12;

    /// <summary>It soon stops past <paramref name="most"/>. Infinite if the equations cannot be solved.</summary>
    public double After(double time, double most)
    {
        Network network = Counting(plan.Network, most);
        double end = plan.Times[^1];
        double RateAtEachInput(double _) => plan.ExpectedArrivals / end / network.Inputs.Count;
        Func<double, double>[] inputRates = [.. network.Inputs.Select(Func<double, double> (_) => RateAtEachInput)];
        double[] state = [.. counts, 0];
        try
        {
            for (double span = Math.Max(time, ShortestShare * end); time < end && state[^1] <= most; span *= 2)
            {
                double[] length = [Math.Min(span, end - time)];
                Network resumed = StartingAt(network, state, time);
                state = RateEquations.Solve(resumed, length, inputRates, [], null, cancellation)[0];
                time += span;
            }
        }
        catch (ScenarioException)
        {
            return double.PositiveInfinity;
        }

        return double.IsNaN(state[^1]) ? double.PositiveInfinity : Math.Max(0, state[^1]);
    }

    /// <summary>With one more species for the firings. A law stops with its reactants, as it does in a trial.</summary>
    private static Network Counting(Network network, double most)
    {
        // Everything fades out past the count that matters, so that the solver need not climb a singularity.
        Formula firings = new Formula.Count(network.Species.Count);
        Formula fading = Formula.Min(1, Formula.Max(2 - (firings / most), 0));
        Reaction Stopping(Reaction reaction) =>
            Reaction.WithLaw(
                reaction.Name,
                reaction.Reactants,
                reaction.Products,
                fading * reaction.Gated(reaction.Law ?? reaction.WaysAsFormula())
            );

        return (network with { Reactions = [.. network.Reactions.Select(Stopping)] }).Counting(
            Enumerable.Range(0, network.Reactions.Count).ToHashSet()
        );
    }

    private static Network StartingAt(Network network, double[] state, double time)
    {
        Formula Shifted(Formula formula) => formula.Replace(leaf => leaf is Formula.Clock ? leaf + time : leaf);
        NetworkEvent Resumed(NetworkEvent happening) =>
            happening with
            {
                InitialValue = happening.Trigger.Evaluate(state, time) != 0,
                Trigger = Shifted(happening.Trigger),
                Priority = happening.Priority is { } priority ? Shifted(priority) : null,
                Assignments = [.. happening.Assignments.Select(set => (set.Species, Shifted(set.Value)))],
            };

        return network with
        {
            Species = [.. network.Species.Select((species, index) => species with { Initial = state[index] })],
            Reactions = [.. network.Reactions.Select(reaction => reaction with { Law = Shifted(reaction.Law!) })],
            Events = [.. network.Events.Select(Resumed)],
        };
    }
}
