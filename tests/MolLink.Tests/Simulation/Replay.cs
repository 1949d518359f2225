using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

/// <summary>Works out what a trial should have recorded from its full list of events.</summary>
internal static class Replay
{
    /// <param name="plan">Watches every reaction.</param>
    /// <param name="trial">A finished trial.</param>
    /// <param name="engine">What ran it.</param>
    public static void AssertMatches(SimulationPlan plan, LoggedTrial trial, Engine engine)
    {
        // As a share of the integrand's largest size times the time.
        double tolerance = engine == Engine.Kernel ? 1e-6 : 1e-12;
        double[] counts = plan.Network.InitialCounts(),
            integrals = new double[plan.Integrands.Count],
            largest = new double[integrals.Length];
        double now = 0;
        int next = 0;
        for (int row = 0; row < plan.Times.Length; row++)
        {
            for (; next < trial.Events.Count && trial.Events[next].Time <= plan.Times[row]; next++)
            {
                AdvanceTo(trial.Events[next].Time);
                Apply(plan.Network, trial.Events[next].Reaction, counts);
            }

            AdvanceTo(plan.Times[row]);
            Assert.Equal(counts, trial.Counts[row]);
            for (int i = 0; i < integrals.Length; i++)
            {
                Assert.Equal(integrals[i], trial.Integrals[row][i], tolerance * largest[i] * now);
            }
        }

        Assert.Equal(trial.Events.Count, next);

        void AdvanceTo(double time)
        {
            for (int i = 0; i < integrals.Length; i++)
            {
                double value = plan.Integrands[i].Evaluate(counts);
                integrals[i] += value * (time - now);
                largest[i] = Math.Max(largest[i], Math.Abs(value));
            }

            now = time;
        }
    }

    private static void Apply(Network network, int index, double[] counts)
    {
        if (index == LoggedTrial.Arrival)
        {
            counts[network.Inputs.Single()]++;
            return;
        }

        Reaction reaction = network.Reactions[index];
        Assert.True(reaction.Rate > 0, "A reaction of rate 0 fired.");
        foreach (Term term in reaction.Reactants)
        {
            Assert.True((counts[term.Species] -= term.Count) >= 0, "A reaction fired without its reactants.");
        }

        foreach (Term term in reaction.Products)
        {
            counts[term.Species] += term.Count;
        }
    }
}
