namespace MolLink.Channels;

/// <summary>Another transmitter, as the receiver sees it.</summary>
internal interface IInterferer
{
    int Symbols { get; }

    /// <summary>Its arrivals for one symbol, up to the last decision time, without background.</summary>
    ArrivalRate Rate(int symbol);
}

/// <summary>
/// From transmitters to receiver. Births are a Poisson process and molecules move independently, so
/// arrivals are a Poisson process too, and its rate is all that a trial needs of the medium.
/// </summary>
internal abstract class LinkChannel(Scenario scenario)
{
    public abstract int Symbols { get; }

    /// <summary>Arrivals a second that no transmitter sent.</summary>
    public double Background => Scenario.Medium.Background;

    public virtual IReadOnlyList<IInterferer> Interferers => [];

    public bool StartsSteady => Scenario.Medium.Start == MediumStart.Steady;

    /// <summary>
    /// The chance that a vesicle from our transmitter ever enters the receiver; NaN when it is not known.
    /// </summary>
    public abstract double HitProbability { get; }

    /// <summary>Why nothing can arrive from our transmitter, or null when something can.</summary>
    public abstract string? Blockage { get; }

    /// <summary>What a user should know of this channel before reading results.</summary>
    public virtual IEnumerable<string> Notices => [];

    protected Scenario Scenario => scenario;

    public static LinkChannel Of(Scenario scenario, CancellationToken cancellation) =>
        Of(scenario, new ChannelCache(), cancellation);

    public static LinkChannel Of(Scenario scenario, ChannelCache cache, CancellationToken cancellation) =>
        scenario.Channel switch
        {
            null => new LatticeChannel(scenario, cache, cancellation),
            var measured => Stage.Around<LinkChannel>("reading the channel", () =>
                measured.Kind == Measurement.ArrivalRate
                    ? new MeasuredRates(scenario, measured.File)
                    : new MeasuredResponse(scenario, measured.File)
            ),
        };

    /// <summary>Refuses, before any long work, what <see cref="Rate"/> is sure to refuse.</summary>
    public virtual void CheckRates() { }

    /// <summary>
    /// λ_s(t) for one symbol of our transmitter, up to the last decision time. It includes the background, and no
    /// interferer.
    /// </summary>
    public abstract ArrivalRate Rate(int symbol);

    /// <summary>
    /// What multiplies <see cref="Pulse"/> for a symbol. Transmitter 0 is ours, and 1 the first interferer.
    /// </summary>
    public abstract double Release(int transmitter, int symbol);

    /// <summary>
    /// The arrivals, from an empty start and without background, of one release a second that lasts
    /// <paramref name="duration"/>. Each call solves anew.
    /// </summary>
    /// <exception cref="ScenarioException">The channel cannot give it.</exception>
    public abstract ArrivalRate Pulse(int transmitter, double duration, double until);

    /// <summary>
    /// Where K settles under a lasting symbol and the background, without a circuit. Infinite when it arrives and never
    /// degrades.
    /// </summary>
    public double Level(int symbol) =>
        SteadyRate(symbol) + Background is > 0 and var inflow ? inflow / Scenario.Receiver.Degradation : 0;

    /// <summary>The mean of the Poisson number of K in the receiver at time 0.</summary>
    public double Present(int symbol) =>
        !StartsSteady ? 0
        : double.IsFinite(Level(symbol)) ? Level(symbol)
        : throw NoSteadyState();

    internal static ScenarioException NoSteadyState() =>
        new("medium.start", "K has no steady state when receiver.degradation is 0; start empty, or let K degrade.");

    /// <summary>Where the arrival rate of a lasting symbol settles, without background.</summary>
    protected abstract double SteadyRate(int symbol);

    protected ArrivalRate WithBackground(ArrivalRate rate) =>
        Background == 0
            ? rate
            : new(
                [
                    .. rate.Pieces.Select(piece => new RatePiece(
                        piece.Start,
                        piece.End,
                        piece.B0 + Background,
                        piece.B1 + Background,
                        piece.B2 + Background,
                        piece.B3 + Background
                    )),
                ],
                rate.Present
                    + (
                        !StartsSteady ? 0
                        : Scenario.Receiver.Degradation > 0 ? Background / Scenario.Receiver.Degradation
                        : throw NoSteadyState()
                    )
            );
}
