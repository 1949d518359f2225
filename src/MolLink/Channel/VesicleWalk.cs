using MolLink.Simulation;

namespace MolLink.Channel;

/// <summary>
/// The paper's own method, the reaction-diffusion master equation, with every birth and hop simulated.
/// Vesicles never meet, so walking them one after another is exact.
/// </summary>
internal sealed class VesicleWalk
{
    private readonly LatticeChannel channel;
    private readonly Lattice lattice;
    private readonly Source source;
    private readonly double degradation, until;

    /// <exception cref="ScenarioException">A trial would hold too many vesicles, or take too many hops.</exception>
    public VesicleWalk(LatticeChannel channel, double degradation, double until)
    {
        (this.channel, lattice, source, this.degradation, this.until) = (channel, channel.Lattice, channel.Source, degradation, until);
        int busiest = Array.IndexOf(source.Births, source.Births.Max());
        double stay = channel.IsDirect ? 0 : lattice.Drains ? channel.ResidenceTimes.Sum() : until;
        double made = source.Births[busiest] * Math.Min(until, source.Duration);
        if (StartsFull)
        {
            made += (source.Births[busiest] / source.Turnover) + (source.Release(busiest) * stay);
        }

        Hops = made * (1 + (Lattice.Faces * lattice.Hop * Math.Min(stay, until)));
        Refuse(made + channel.Present(busiest), Limits.WalkedMolecules, "molecules");
        Refuse(Hops, Limits.WalkedHops, "hops");
    }

    /// <summary>About how many hops one trial takes, at most.</summary>
    public double Hops { get; }

    // A medium with no way out has no steady state, and nothing in it could arrive.
    private bool StartsFull => channel.StartsSteady && source.ReleasedShare > 0 && (channel.IsDirect || lattice.Drains);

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
        if (StartsFull)
        {
            double inflow = source.Release(symbol) * channel.HitProbability;
            arrivals.AddRange(Enumerable.Repeat(0.0, (int)random.Poisson(inflow > 0 ? inflow / degradation : 0)));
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

    private static void Refuse(double count, double limit, string what)
    {
        if (count > limit)
        {
            throw new ScenarioException("decision.until", FormattableString.Invariant(
                $"the rdme method would follow about {count:0.0e0} {what} in each trial, and its limit is {limit:0e0}. End sooner, or use the arrivals method, which samples the same process."));
        }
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
