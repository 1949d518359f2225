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

    /// <summary>The mean of what the background has left in the receiver at time 0.</summary>
    public double BackgroundPresent => Background == 0 ? 0 : PresentFrom(Background);

    public virtual IReadOnlyList<IInterferer> Interferers => [];

    public bool StartsSteady => Scenario.Medium.Start == MediumStart.Steady;

    /// <summary>Whether each symbol's arrivals are in proportion to its release, the background aside.</summary>
    public virtual bool FollowsRelease => true;

    /// <summary>How long a symbol's release lasts, unless its slot ends first.</summary>
    public double ReleaseDuration => Scenario.Transmitter.Duration ?? double.PositiveInfinity;

    /// <summary>
    /// The chance that a vesicle from our transmitter ever enters the receiver; NaN when it is not known.
    /// </summary>
    public abstract double HitProbability { get; }

    /// <summary>Why nothing can arrive from our transmitter, or null when something can.</summary>
    public abstract string? Blockage { get; }

    /// <summary>What a user should know of this channel before reading results.</summary>
    public virtual IEnumerable<string> Notices => [];

    protected Scenario Scenario => scenario;

    /// <summary>Refuses, before any long work, what a rate that lasts this long is sure to be refused for.</summary>
    public virtual void CheckRates(double until) { }

    /// <summary>
    /// λ_s(t) for one symbol of our transmitter, up to the last decision time. It includes the background, and no
    /// interferer.
    /// </summary>
    public abstract ArrivalRate Rate(int symbol);

    /// <summary>
    /// What multiplies <see cref="Pulse"/> for a symbol. Sender 0 is ours, and 1 the first interferer.
    /// </summary>
    public abstract double Release(int sender, int symbol);

    /// <summary>The arrivals, without background, of one release a second. Each call solves anew.</summary>
    /// <param name="sender">See <see cref="Release"/>.</param>
    /// <param name="duration">When the release ends.</param>
    /// <param name="until">When the rate ends.</param>
    /// <param name="startsSteady">Whether the release has always gone on. Otherwise it begins at time 0.</param>
    public abstract ArrivalRate Pulse(int sender, double duration, double until, bool startsSteady = false);

    /// <summary>
    /// How much of a <see cref="Pulse"/> is known to arrive in the end, or 0. It keeps a silence before an echo from
    /// being taken for the end.
    /// </summary>
    public virtual double KnownArrivals(double duration) => 0;

    /// <summary>
    /// Where K settles under a lasting symbol and the background, without a circuit. Infinite when it arrives and never
    /// degrades.
    /// </summary>
    public double Level(int symbol) =>
        SteadyRate(symbol) + Background is > 0 and var inflow ? inflow / Scenario.Receiver.Degradation : 0;

    /// <summary>The mean of the Poisson number of K in the receiver at time 0.</summary>
    public double Present(int symbol)
    {
        if (!StartsSteady)
        {
            return 0;
        }

        return double.IsFinite(Level(symbol)) ? Level(symbol) : throw NoSteadyState();
    }

    internal static ScenarioException NoSteadyState() =>
        new("medium.start", "K has no steady state when receiver.degradation is 0; start empty, or let K degrade.");

    /// <summary>Where the arrival rate of a lasting symbol settles, without background.</summary>
    protected virtual double SteadyRate(int symbol) => Release(0, symbol) * HitProbability;

    /// <summary>The K at time 0 that this inflow has left, under a steady start.</summary>
    protected double PresentFrom(double inflow)
    {
        if (!StartsSteady)
        {
            return 0;
        }

        return Scenario.Receiver.Degradation > 0 ? inflow / Scenario.Receiver.Degradation : throw NoSteadyState();
    }

    protected ArrivalRate WithBackground(ArrivalRate rate) =>
        Background == 0 ? rate : rate.Plus(Background, BackgroundPresent);
}
