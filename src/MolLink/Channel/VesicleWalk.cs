using MolLink.Simulation;

namespace MolLink.Channel;

/// <summary>
/// The paper's own method, the reaction-diffusion master equation, with every birth and hop simulated.
/// Vesicles never meet, so walking them one after another is exact.
/// </summary>
internal sealed class VesicleWalk(LatticeChannel channel, double degradation, double until)
{
    private readonly Lattice lattice = channel.Lattice;
    private readonly Source source = channel.Source;

    /// <summary>About how many hops one trial takes, at most.</summary>
    public double Hops => source.Births.Max() * until * (1 + (channel.IsDirect ? 0 : Lattice.Faces * lattice.Hop * until / 2));

    /// <summary>The arrival times of one trial, in order.</summary>
    /// <param name="symbol">What is sent.</param>
    /// <param name="key">The trial's stream.</param>
    /// <param name="census">Takes every stay of a vesicle in a voxel, when given.</param>
    /// <param name="cancellation">Stops the walk.</param>
    public List<double> Walk(int symbol, RandomKey key, VesicleCensus? census, CancellationToken cancellation)
    {
        var random = new RandomStream(key);
        List<double> arrivals = [];
        void Travel(int voxel, double time)
        {
            for (long hops = 0; time <= until && voxel != Lattice.Outside; hops++)
            {
                if (hops % Runaway.StepsBetweenChecks == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                }

                if (voxel == lattice.ReceiverIndex)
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
                Travel(channel.Origin, time + (random.Exponential() / source.Turnover));
            }
        }

        double births = source.Births[symbol];
        if (channel.StartsSteady && channel.Blockage is null)
        {
            arrivals.AddRange(Enumerable.Repeat(0.0, (int)random.Poisson(source.Release(symbol) * channel.HitProbability / degradation)));
            for (long waiting = random.Poisson(births / source.Turnover); waiting > 0; waiting--)
            {
                Make(0);
            }

            for (int voxel = 0; voxel < lattice.Count && !channel.IsDirect; voxel++)
            {
                for (long held = random.Poisson(source.Release(symbol) * channel.ResidenceTimes[voxel]); held > 0; held--)
                {
                    Travel(voxel, 0);
                }
            }
        }

        for (double time = random.Exponential() / births; time < Math.Min(until, source.Duration); time += random.Exponential() / births)
        {
            Make(time);
        }

        arrivals.Sort();
        return arrivals;
    }

    private int Hop(int voxel, double uniform)
    {
        double remaining = uniform * lattice.Departure[voxel];
        int chosen = voxel;
        for (int face = 0; face < Lattice.Faces && remaining >= 0; face++)
        {
            int beyond = lattice.Beyond(voxel, face);
            if (lattice.RateInto(beyond) is > 0 and var rate)
            {
                (chosen, remaining) = (beyond, remaining - rate);
            }
        }

        return chosen;
    }
}
