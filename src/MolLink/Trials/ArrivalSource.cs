using MolLink.Channels;
using MolLink.Studies;

namespace MolLink.Trials;

/// <summary>Gives each trial its arrivals, by either method.</summary>
internal sealed class ArrivalSource
{
    private readonly LinkModel link;
    private readonly VesicleWalk? walk;

    public ArrivalSource(LinkModel link, ChannelMethod method)
    {
        this.link = link;
        Expected = link.ExpectedArrivals();
        walk =
            method == ChannelMethod.Rdme
                ? new VesicleWalk(link.Channel, link.Scenario.Receiver.Degradation, link.Times[^1])
                : null;
    }

    /// <summary>The mean number of arrivals in a trial of the strongest symbol.</summary>
    public double Expected { get; }

    public Interference Interference => link.Interference;

    public bool Walks => walk is not null;

    /// <summary>The values that a trial's arrivals keep in memory.</summary>
    public long Size => Walks ? (long)Expected : 0;

    /// <summary>Gives the same arrivals each time it is called.</summary>
    public Func<IArrivals> For(TrialId trial, VesicleCensus? census, CancellationToken cancellation)
    {
        if (walk is null)
        {
            return () =>
                Interference.AddedTo(new PoissonArrivals(link.Channel.Rate(trial.Symbol), trial.ArrivalKey), trial);
        }

        List<double> times = walk.Walk(
            trial.Symbol,
            trial.ArrivalKey,
            census,
            cancellation,
            Interference.SymbolsIn(trial)
        );
        return () => new ListedArrivals(times);
    }
}
