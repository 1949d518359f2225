using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>A trial that keeps some observables, and every integral, at each output time.</summary>
internal class RecordingTrial(RandomKey key, SimulationPlan plan, Observable[] observables, IArrivals? arrivals)
    : Trial(key)
{
    /// <summary>By observable, then time.</summary>
    public double[][] Counts { get; } = NewSeries(observables.Length, plan);

    /// <summary>By integrand, then time.</summary>
    public double[][] Integrals { get; } = NewSeries(plan.Integrands.Count, plan);

    public sealed override int ArrivalInput => arrivals?.Input ?? 0;

    public sealed override double NextArrival() => arrivals?.Next() ?? double.PositiveInfinity;

    public sealed override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        for (int i = 0; i < observables.Length; i++)
        {
            Counts[i][timeIndex] = observables[i].Of(counts);
        }

        for (int i = 0; i < integrals.Length; i++)
        {
            Integrals[i][timeIndex] = integrals[i];
        }
    }

    private static double[][] NewSeries(int count, SimulationPlan plan) =>
        [.. Enumerable.Range(0, count).Select(_ => new double[plan.Times.Length])];
}
