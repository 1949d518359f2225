using MolLink.Signals;

namespace MolLink.Channels;

/// <summary>The channel over a lattice of voxels.</summary>
internal sealed class LatticeChannel : LinkChannel
{
    private readonly Lazy<ArrivalRate[]> rates;

    public LatticeChannel(Scenario scenario, CancellationToken cancellation = default)
        : this(scenario, new ChannelCache(), cancellation) { }

    public LatticeChannel(Scenario scenario, ChannelCache cache, CancellationToken cancellation)
        : base(scenario)
    {
        Lattice = cache.LatticeOf(scenario.Medium, scenario.Receiver);
        IEnumerable<Transmitter> senders = [scenario.Transmitter, .. scenario.Interferers.Beside(scenario.Transmitter)];
        Routes = [.. senders.Select(transmitter => new Route(scenario, Lattice, transmitter, cache, cancellation))];
        Interferers = Routes[1..];
        rates = new(() => [.. Enumerable.Range(0, Symbols).Select(symbol => WithBackground(Routes[0].Rate(symbol)))]);
    }

    public Lattice Lattice { get; }

    /// <summary>From our transmitter, and then from each interferer.</summary>
    public Route[] Routes { get; }

    public Source Source => Routes[0].Source;

    public override IReadOnlyList<IInterferer> Interferers { get; }

    public override int Symbols => Routes[0].Symbols;

    public override double HitProbability => Routes[0].HitProbability;

    public override string? Blockage => Routes[0].Blockage;

    public override IEnumerable<string> Notices =>
        Scenario.Medium is var medium && medium.Peclet > 1
            ?
            [
                "medium.flow is fast for these voxels (v W / D = "
                    + FormattableString.Invariant($"{medium.Peclet:G3}), so steep fronts are coarse; ")
                    + FormattableString.Invariant($"medium.voxel_width = \"{medium.WidthForFlow} um\" or less ")
                    + "would do",
            ]
            : [];

    public override ArrivalRate Rate(int symbol) => rates.Value[symbol];

    public override void CheckRates(double until) => Array.ForEach(Routes, route => route.CheckRates(until));

    public override double Release(int sender, int symbol) => Routes[sender].Source.Release(symbol);

    public override ArrivalRate Pulse(int sender, double duration, double until, bool startsSteady = false) =>
        Routes[sender].UnitRate(duration, until, startsSteady);
}
