using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Channels;

/// <summary>
/// Walks the vesicles of one transmitter. They never meet, so walking them one after another is exact.
/// </summary>
internal sealed class RouteWalk
{
    private readonly Route route;
    private readonly bool startsSteady;
    private readonly Lattice lattice;
    private readonly Source source;
    private readonly double degradation,
        until;

    public RouteWalk(Route route, Lattice lattice, bool startsSteady, double degradation, double until)
    {
        (this.route, this.lattice, this.startsSteady, source, this.degradation, this.until) = (
            route,
            lattice,
            startsSteady,
            route.Source,
            degradation,
            until
        );
        int busiest = Array.IndexOf(source.Births, source.Births.Max());
        double stay =
            route.IsDirect ? 0
            : route.HasSteadyField && (startsSteady || !lattice.Flows) ? route.ResidenceTimes.Sum()
            : until;
        double made = source.Births[busiest] * Math.Min(until, source.Duration);
        if (StartsFull)
        {
            made += (source.Births[busiest] / source.Turnover) + (source.Release(busiest) * stay);
        }

        Hops = made * (1 + (Lattice.Faces * lattice.Hop * Math.Min(stay, until)));
        Molecules = made;
    }

    /// <summary>About how many hops one trial takes, at most.</summary>
    public double Hops { get; }

    /// <summary>About how many vesicles one trial makes, at most.</summary>
    public double Molecules { get; }

    // A medium with no way out has no steady state, and nothing in it could arrive.
    private bool StartsFull => startsSteady && source.ReleasedShare > 0 && (route.IsDirect || route.HasSteadyField);

    /// <summary>Adds the arrivals of one trial, in no order, and gives the stream as it leaves it.</summary>
    public RandomStream Walk(
        int symbol,
        RandomStream random,
        List<double> arrivals,
        VesicleCensus? census,
        CancellationToken cancellation
    )
    {
        void Travel(int voxel, double time)
        {
            for (long hops = 0; time <= until && voxel != Lattice.Outside; hops++)
            {
                if (hops % Runaway.StepsBetweenChecks == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                }

                if (lattice.IsReceiver(voxel))
                {
                    arrivals.Add(time);
                    return;
                }

                double leaves = time + (random.Exponential() / lattice.Departure[voxel]);
                census?.Stay(voxel, time, leaves);
                (voxel, time) = (leaves <= until ? Hop(voxel, random.Uniform()) : voxel, leaves);
            }
        }

        void Make(double time)
        {
            if (random.Uniform() < source.ReleasedShare)
            {
                int[] origins = route.Origins;
                Travel(
                    origins.Length == 1
                        ? origins[0]
                        : origins[Math.Min((int)(random.Uniform() * origins.Length), origins.Length - 1)],
                    time + (random.Exponential() / source.Turnover)
                );
            }
        }

        using var stage = Stage.Begin("walking the vesicles of a trial");
        double births = source.Births[symbol],
            lastBirth = Math.Min(until, source.Duration);
        if (StartsFull)
        {
            double inflow = source.Release(symbol) * route.HitProbability;
            arrivals.AddRange(Enumerable.Repeat(0.0, (int)random.Poisson(inflow > 0 ? inflow / degradation : 0)));
            for (long waiting = random.Poisson(births / source.Turnover); waiting > 0; waiting--)
            {
                Make(0);
            }

            for (int voxel = 0; voxel < lattice.Count && !route.IsDirect; voxel++)
            {
                for (long held = random.Poisson(source.Release(symbol) * route.ResidenceTimes[voxel]); held > 0; held--)
                {
                    Travel(voxel, 0);
                }
            }
        }

        for (double time = random.Exponential() / births; time < lastBirth; time += random.Exponential() / births)
        {
            stage.Report(time / lastBirth);
            Make(time);
        }

        return random;
    }

    private int Hop(int voxel, double uniform)
    {
        double remaining = uniform * lattice.Departure[voxel];
        int chosen = voxel;
        for (int face = 0; face < Lattice.Faces && remaining >= 0; face++)
        {
            int beyond = lattice.Beyond(voxel, face);
            if (lattice.RateThrough(face, beyond) is > 0 and var rate)
            {
                (chosen, remaining) = (beyond, remaining - rate);
            }
        }

        return remaining >= 0 && lattice.Decay > 0 ? Lattice.Outside : chosen;
    }
}
