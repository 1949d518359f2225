namespace MolLink.Channel;

/// <summary>The channel over a lattice of voxels.</summary>
internal sealed class LatticeChannel : LinkChannel
{
    private readonly Lazy<ArrivalRate[]> rates;

    public LatticeChannel(Scenario scenario, CancellationToken cancellation = default)
        : base(scenario)
    {
        Lattice = new Lattice(scenario.Medium, scenario.Receiver);
        Routes = [.. scenario.Interferers.Beside(scenario.Transmitter).Prepend(scenario.Transmitter).Select(transmitter => new Route(scenario, Lattice, transmitter, cancellation))];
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

    public override ArrivalRate Rate(int symbol) => rates.Value[symbol];

    public override double Release(int transmitter, int symbol) => Routes[transmitter].Source.Release(symbol);

    public override ArrivalRate Pulse(int transmitter, double duration, double until) => Routes[transmitter].UnitRate(duration, until, startsSteady: false);

    protected override double SteadyRate(int symbol) => Source.Release(symbol) * HitProbability;
}
