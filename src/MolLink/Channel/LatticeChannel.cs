namespace MolLink.Channel;

/// <summary>
/// From transmitter to receiver. Births are a Poisson process and molecules move independently, so
/// arrivals are a Poisson process too, and its rate is all that a trial needs of the medium.
/// </summary>
internal sealed class LatticeChannel
{
    // The front of a distant receiver's rate underflows, and is not worth following.
    private const double NegligibleRate = 1e-200;

    private readonly Scenario scenario;
    private readonly Lazy<double[]> residence;
    private readonly Lazy<ArrivalRate[]> rates;

    public LatticeChannel(Scenario scenario, CancellationToken cancellation = default)
    {
        this.scenario = scenario;
        Lattice = new Lattice(scenario.Medium, scenario.Receiver);
        Source = Source.Of(scenario.Transmitter);
        Origin = Lattice.IndexOf(scenario.Transmitter.Voxel);
        residence = new(() => Residence.Of(Lattice, Origin, cancellation));
        rates = new(() => SolveRates(cancellation));
    }

    public Lattice Lattice { get; }

    public Source Source { get; }

    /// <summary>The transmitter's voxel.</summary>
    public int Origin { get; }

    public int Symbols => Source.Births.Length;

    public bool StartsSteady => scenario.Medium.Start == MediumStart.Steady;

    /// <summary>Whether the transmitter is inside the receiver, so that what it releases arrives at once.</summary>
    public bool IsDirect => Origin == Lattice.ReceiverIndex;

    /// <summary>The chance that a released vesicle ever enters the receiver.</summary>
    public double HitProbability => IsDirect ? 1 : Lattice.Entry == 0 ? 0 : Lattice.Escape == 0 ? 1 : Math.Clamp(Lattice.Inflow(residence.Value), 0, 1);

    /// <summary>The mean time that a vesicle spends in each voxel.</summary>
    public double[] ResidenceTimes => residence.Value;

    /// <summary>Why nothing can arrive, or null when something can.</summary>
    public string? Blockage =>
        !IsDirect && Lattice.Hop == 0 ? "medium.diffusion is 0"
        : !IsDirect && Lattice.Entry == 0 ? "receiver.entry is 0, which walls the receiver off"
        : Source.ReleasedShare == 0 || (Source.Duration == 0 && !StartsSteady) || Source.Births.All(births => births == 0) ? "the transmitter releases nothing"
        : null;

    /// <summary>λ_s(t) up to the last decision time.</summary>
    public ArrivalRate Rate(int symbol) => rates.Value[symbol];

    /// <summary>Where K settles under a lasting symbol, without a circuit. Infinite when it arrives and never degrades.</summary>
    public double Level(int symbol) => Source.Release(symbol) * HitProbability is > 0 and var inflow ? inflow / scenario.Receiver.Degradation : 0;

    /// <summary>The mean of the Poisson number of K in the receiver at time 0.</summary>
    public double Present(int symbol) => !StartsSteady ? 0 : double.IsFinite(Level(symbol)) ? Level(symbol) : throw NoSteadyState();

    private static ScenarioException NoSteadyState() => new("medium.start", "K has no steady state when receiver.degradation is 0; start empty, or let K degrade.");

    private ArrivalRate[] SolveRates(CancellationToken cancellation)
    {
        ArrivalRate unit = Blockage is null ? SolveUnitRate(cancellation) : ArrivalRate.Constant(0, scenario.Decision.Until);
        return [.. Enumerable.Range(0, Symbols).Select(symbol => unit.Times(Source.Release(symbol)))];
    }

    // For one release a second. A symbol that ends is a lasting one less a second that starts at its end.
    private ArrivalRate SolveUnitRate(CancellationToken cancellation)
    {
        double until = scenario.Decision.Until, duration = Source.Duration, steady = StartsSteady ? HitProbability : 0;
        double present = !StartsSteady ? 0 : scenario.Receiver.Degradation > 0 ? steady / scenario.Receiver.Degradation : throw NoSteadyState();
        if (StartsSteady && duration >= until)
        {
            return ArrivalRate.Constant(steady, until, present);
        }

        if (until == 0)
        {
            return ArrivalRate.Constant(IsDirect && !Source.Waits ? 1 : 0, until);
        }

        var response = new StepResponse(Lattice, Origin, until, cancellation);
        double[] breaks = duration >= until || duration == 0 ? [0, until] : [0, duration, until];
        bool Ended(int span) => breaks[span] >= duration;
        ArrivalRate Fit(Func<int, double, double> rate, double peak, double quickest) =>
            ArrivalRate.Fit(rate, breaks, [.. breaks.Select((_, span) => (peak * (Ended(span) ? 1e-14 : 1e-18)) + NegligibleRate)], present, quickest);

        ArrivalRate prompt = Fit(
            (span, time) => (StartsSteady ? steady : response.At(time)) - (Ended(span) ? response.At(time - duration) : 0), Math.Max(steady, response.At(until)), response.Tick);
        if (!Source.Waits)
        {
            return prompt;
        }

        // Delays add in any order, so the wait inside the transmitter can come last. The lattice's cost then does not depend on how long it is.
        double turnover = Source.Turnover;
        Func<double, double> waiting = prompt.MeanCount(turnover, steady / turnover);
        return Fit((_, time) => turnover * waiting(time), Math.Max(steady, turnover * prompt.Pieces.Max(piece => waiting(piece.End))), Math.Min(response.Tick, 1 / turnover));
    }
}
