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
    private readonly Slots slots;
    private readonly double degradation,
        until;

    public RouteWalk(Route route, Lattice lattice, bool startsSteady, double degradation, Slots slots)
    {
        (this.route, this.lattice, this.slots) = (route, lattice, slots);
        (this.startsSteady, this.degradation) = (startsSteady, degradation);
        (source, until) = (route.Source, slots.End);
        int busiest = Array.IndexOf(source.Births, source.Births.Max());
        double stay = MeanStay();
        Molecules = source.Births[busiest] * slots.Count * ReleaseLength;
        if (StartsFull)
        {
            Molecules += (source.Births[busiest] / source.Turnover) + (source.Release(busiest) * stay);
        }

        Hops = Molecules * (1 + (Lattice.Faces * lattice.Hop * Math.Min(stay, until)));
    }

    /// <summary>About how many hops one trial takes, at most.</summary>
    public double Hops { get; }

    /// <summary>About how many vesicles one trial makes, at most.</summary>
    public double Molecules { get; }

    private double ReleaseLength => Math.Min(slots.Period, source.Duration);

    // A medium with no way out has no steady state, and nothing in it could arrive.
    private bool StartsFull => startsSteady && source.ReleasedShare > 0 && (route.IsDirect || route.HasSteadyField);

    /// <summary>Adds the arrivals of one trial, in no order, and gives the stream as it leaves it.</summary>
    public RandomStream Walk(
        byte[] symbols,
        RandomStream random,
        List<double> arrivals,
        VesicleTally? tally,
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
                tally?.Stay(voxel, time, leaves);
                voxel = leaves <= until ? Hop(voxel, random.Uniform()) : voxel;
                time = leaves;
            }
        }

        void Make(double time)
        {
            if (random.Uniform() >= source.ReleasedShare)
            {
                return;
            }

            int[] origins = route.Origins;
            int chosen = origins.Length == 1 ? 0 : (int)(random.Uniform() * origins.Length);
            Travel(origins[Math.Min(chosen, origins.Length - 1)], time + (random.Exponential() / source.Turnover));
        }

        void Fill(int symbol)
        {
            double inflow = source.Release(symbol) * route.HitProbability;
            arrivals.AddRange(Enumerable.Repeat(0.0, (int)random.Poisson(inflow > 0 ? inflow / degradation : 0)));
            for (long waiting = random.Poisson(source.Births[symbol] / source.Turnover); waiting > 0; waiting--)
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

        using var stage = Stage.Begin("walking the vesicles of a trial");
        if (StartsFull)
        {
            Fill(symbols[0]);
        }

        for (int slot = 0; slot < slots.Count; slot++)
        {
            double Gap() => random.Exponential() / source.Births[symbols[slot]];
            for (double delay = Gap(); delay < ReleaseLength; delay += Gap())
            {
                stage.Report((slot + (delay / ReleaseLength)) / slots.Count);
                Make(slots.Edges[slot] + delay);
            }
        }

        return random;
    }

    // How long a vesicle is in the medium; the whole trial, where that is not worth solving for.
    private double MeanStay()
    {
        if (route.IsDirect)
        {
            return 0;
        }

        return route.HasSteadyField && (startsSteady || !lattice.Flows) ? route.ResidenceTimes.Sum() : until;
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
                chosen = beyond;
                remaining -= rate;
            }
        }

        return remaining >= 0 && lattice.Decay > 0 ? Lattice.Outside : chosen;
    }
}
