using MolLink.Simulation;

namespace MolLink.Channels;

/// <summary>
/// The paper's own method, the reaction-diffusion master equation, with every birth and hop simulated.
/// </summary>
internal sealed class VesicleWalk
{
    private readonly RouteWalk[] walks;
    private readonly double background,
        presentFromBackground,
        until;

    /// <exception cref="ScenarioException">
    /// There is no lattice, or a trial would hold too many vesicles, or take too many hops.
    /// </exception>
    public VesicleWalk(LinkChannel channel, double degradation, double until)
    {
        LatticeChannel medium =
            channel as LatticeChannel
            ?? throw new ScenarioException(
                "channel.file",
                "the rdme method walks vesicles over a lattice, and a measured channel has none; use the arrivals method."
            );
        (Lattice, background, this.until) = (medium.Lattice, channel.Background, until);
        walks =
        [
            .. medium.Routes.Select(route => new RouteWalk(route, Lattice, channel.StartsSteady, degradation, until)),
        ];
        presentFromBackground = channel.StartsSteady && background > 0 ? background / degradation : 0;
        Hops = walks.Sum(walk => walk.Hops);
        Refuse(
            walks.Sum(walk => walk.Molecules)
                + (background * until)
                + Enumerable.Range(0, channel.Symbols).Max(channel.Present),
            Limits.WalkedMolecules,
            "molecules"
        );
        Refuse(Hops, Limits.WalkedHops, "hops");
    }

    public Lattice Lattice { get; }

    /// <summary>About how many hops one trial takes, at most.</summary>
    public double Hops { get; }

    /// <summary>The arrival times of one trial, in order, with the background.</summary>
    /// <param name="symbol">What is sent.</param>
    /// <param name="key">The trial's stream.</param>
    /// <param name="census">Takes every stay of a vesicle in a voxel, when given.</param>
    /// <param name="cancellation">Stops the walk.</param>
    /// <param name="interfererSymbols">What each interferer sends. Without any, they are silent.</param>
    public List<double> Walk(
        int symbol,
        RandomKey key,
        VesicleCensus? census,
        CancellationToken cancellation,
        params IReadOnlyList<int> interfererSymbols
    )
    {
        List<double> arrivals = [];
        RandomStream random = walks[0].Walk(symbol, new RandomStream(key), arrivals, census, cancellation);
        for (int other = 0; other < interfererSymbols.Count; other++)
        {
            random = walks[other + 1].Walk(interfererSymbols[other], random, arrivals, census, cancellation);
        }

        arrivals.AddRange(Enumerable.Repeat(0.0, (int)random.Poisson(presentFromBackground)));
        for (double time = random.Exponential() / background; time < until; time += random.Exponential() / background)
        {
            arrivals.Add(time);
        }

        arrivals.Sort();
        return arrivals;
    }

    private static void Refuse(double count, double limit, string what)
    {
        if (count > limit)
        {
            throw new ScenarioException(
                "decision.until",
                FormattableString.Invariant(
                    $"the rdme method would follow about {count:0.0e0} {what} in each trial, and its limit is {limit:0e0}. End sooner, or use the arrivals method, which samples the same process."
                )
            );
        }
    }
}
