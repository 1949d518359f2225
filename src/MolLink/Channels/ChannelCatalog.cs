namespace MolLink.Channels;

/// <summary>The kinds of medium, by the name that <c>medium.kind</c> gives them.</summary>
internal static class ChannelCatalog
{
    private static readonly Dictionary<string, Func<Scenario, ChannelCache, CancellationToken, LinkChannel>> Kinds =
        new()
        {
            [Medium.Lattice] = (scenario, cache, cancellation) => new LatticeChannel(scenario, cache, cancellation),
        };

    public static IEnumerable<string> Names => Kinds.Keys;

    /// <summary>A measured channel takes the place of the medium.</summary>
    public static LinkChannel Open(Scenario scenario, ChannelCache cache, CancellationToken cancellation)
    {
        if (scenario.Channel is not { } measured)
        {
            return Kinds[scenario.Medium.Kind](scenario, cache, cancellation);
        }

        using var stage = Stage.Begin("reading the channel");
        return measured.Kind == Measurement.ArrivalRate
            ? new MeasuredRates(scenario, measured.File)
            : new MeasuredResponse(scenario, measured.File);
    }
}
