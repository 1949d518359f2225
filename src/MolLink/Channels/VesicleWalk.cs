using MolLink.Signals;
using MolLink.Simulation;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>
/// The paper's own method, the reaction-diffusion master equation, with every birth and hop simulated.
/// </summary>
internal sealed class VesicleWalk
{
    private readonly LatticeChannel channel;
    private readonly Slots slots;
    private readonly RouteWalk[] walks;

    /// <exception cref="ScenarioException">A trial would hold too many vesicles, or take too many hops.</exception>
    public VesicleWalk(LatticeChannel channel, double degradation, Slots slots)
    {
        (this.channel, this.slots) = (channel, slots);
        walks =
        [
            .. channel.Routes.Select(route => new RouteWalk(route, Lattice, channel.StartsSteady, degradation, slots)),
        ];
        Hops = walks.Sum(walk => walk.Hops);
        double present = Enumerable.Range(0, channel.Symbols).Max(channel.Present);
        double molecules = walks.Sum(walk => walk.Molecules) + (channel.Background * slots.End) + present;
        Refuse(molecules, Limits.WalkedMolecules, "molecules");
        Refuse(Hops, Limits.WalkedHops, "hops");
    }

    public Lattice Lattice => channel.Lattice;

    /// <summary>About how many hops one trial takes, at most.</summary>
    public double Hops { get; }

    /// <summary>The arrival times of one trial, in order, with the background.</summary>
    /// <param name="message">What is sent. A sender that it leaves out is silent.</param>
    /// <param name="key">The trial's stream.</param>
    /// <param name="tally">Takes every stay of a vesicle in a voxel, when given.</param>
    /// <param name="cancellation">Stops the walk.</param>
    public List<double> Walk(Message message, RandomKey key, VesicleTally? tally, CancellationToken cancellation)
    {
        List<double> arrivals = [];
        var random = new RandomStream(key);
        for (int sender = 0; sender < message.Senders; sender++)
        {
            random = walks[sender].Walk(message[sender], random, arrivals, tally, cancellation);
        }

        arrivals.AddRange(Enumerable.Repeat(0.0, (int)random.Poisson(channel.BackgroundPresent)));
        double Gap() => random.Exponential() / channel.Background;
        for (double time = Gap(); time < slots.End; time += Gap())
        {
            arrivals.Add(time);
        }

        arrivals.Sort();
        return arrivals;
    }

    private void Refuse(double count, double limit, string what)
    {
        if (count > limit)
        {
            throw new ScenarioException(
                slots.IsStream ? "stream.length" : "decision.until",
                Invariant($"the rdme method would follow about {count:0.0e0} {what} in each trial, ")
                    + Invariant($"and its limit is {limit:0e0}. ")
                    + "End sooner, or use the arrivals method, which samples the same process."
            );
        }
    }
}
