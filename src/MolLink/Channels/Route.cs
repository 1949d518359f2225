using MolLink.Signals;

namespace MolLink.Channels;

/// <summary>From one transmitter, over the lattice, to the receiver.</summary>
internal sealed class Route : IInterferer
{
    // The front of a distant receiver's rate underflows, and is not worth following.
    private const double NegligibleRate = 1e-200;

    private readonly Scenario scenario;
    private readonly Lattice lattice;
    private readonly CancellationToken cancellation;
    private readonly double reachingShare;
    private readonly SolvedRelease solved;
    private readonly Lazy<ArrivalRate[]> rates;

    public Route(
        Scenario scenario,
        Lattice lattice,
        Transmitter transmitter,
        ChannelCache cache,
        CancellationToken cancellation
    )
    {
        (this.scenario, this.lattice, this.cancellation) = (scenario, lattice, cancellation);
        Source = Source.Of(transmitter);
        solved = cache.ReleaseOf(lattice, Region.Of(transmitter, scenario.Medium));
        reachingShare = (double)Origins.Count(lattice.Reaches) / Origins.Length;
        rates = new(SolveRates);
    }

    public Source Source { get; }

    /// <summary>The transmitter's voxels, over which it releases evenly.</summary>
    public int[] Origins => solved.Origins;

    public int Symbols => Source.Births.Length;

    /// <summary>Whether the transmitter is inside the receiver, so that what it releases arrives at once.</summary>
    public bool IsDirect => lattice.IsReceiver(Origins[0]);

    /// <summary>The chance that a released vesicle ever enters the receiver.</summary>
    public double HitProbability =>
        this switch
        {
            { IsDirect: true } => 1,
            { Barrier: not null } => 0,
            _ => lattice.Loses ? Math.Clamp(lattice.Inflow(ResidenceTimes), 0, 1) : reachingShare,
        };

    /// <summary>Whether vesicles leave the transmitter for a medium that has a way out.</summary>
    public bool HasSteadyField => reachingShare > 0 && lattice.Drains && lattice.Hop > 0;

    /// <summary>The mean time that a vesicle spends in each voxel from which the receiver can be reached.</summary>
    public double[] ResidenceTimes => solved.ResidenceTimes(cancellation);

    /// <summary>Why nothing can arrive, or null when something can.</summary>
    public string? Blockage => Barrier ?? (Source.IsSilent(StartsSteady) ? Source.Silence : null);

    private bool StartsSteady => scenario.Medium.Start == MediumStart.Steady;

    private string? Barrier =>
        this switch
        {
            { IsDirect: true } => null,
            { lattice.Hop: 0 } => "medium.diffusion is 0",
            { lattice.Entry: 0 } => "receiver.entry is 0, which walls the receiver off",
            { reachingShare: 0 } => "medium.obstacles wall the receiver off",
            _ => null,
        };

    public ArrivalRate Rate(int symbol) => rates.Value[symbol];

    /// <inheritdoc cref="LinkChannel.CheckRates"/>
    public void CheckRates(double until)
    {
        if (Blockage is not null)
        {
            return;
        }

        if (StartsSteady && scenario.Receiver.Degradation == 0)
        {
            throw LinkChannel.NoSteadyState();
        }

        bool staysSteady = StartsSteady && Source.Duration >= until;
        if (!IsDirect && !staysSteady)
        {
            TickChain.CheckReach(lattice, until);
        }
    }

    /// <summary>
    /// For one release a second. A symbol that ends is a lasting one less a second that starts at its end.
    /// </summary>
    public ArrivalRate UnitRate(double duration, double until, bool startsSteady)
    {
        if (Barrier is not null || Source.ReleasedShare == 0)
        {
            return ArrivalRate.Constant(0, until);
        }

        double steady = startsSteady ? HitProbability : 0;
        if (startsSteady && scenario.Receiver.Degradation == 0)
        {
            throw LinkChannel.NoSteadyState();
        }

        double present = startsSteady ? steady / scenario.Receiver.Degradation : 0;
        if (startsSteady && duration >= until)
        {
            return ArrivalRate.Constant(steady, until, present);
        }

        if (until == 0)
        {
            return ArrivalRate.Constant(IsDirect && !Source.Waits ? 1 : 0, until);
        }

        StepResponse response = IsDirect ? StepResponse.Immediate : solved.Response(until, cancellation);
        double[] breaks = duration >= until || duration == 0 ? [0, until] : [0, duration, until];
        bool Ended(int span) => breaks[span] >= duration;
        ArrivalRate Fit(Func<int, double, double> rate, double peak, double quickest) =>
            ArrivalRate.Fit(
                rate,
                breaks,
                [.. breaks.Select((_, span) => (peak * (Ended(span) ? 1e-14 : 1e-18)) + NegligibleRate)],
                present,
                quickest
            );

        ArrivalRate prompt = Fit(
            (span, time) =>
                (startsSteady ? steady : response.At(time)) - (Ended(span) ? response.At(time - duration) : 0),
            Math.Max(steady, response.At(until)),
            response.Tick
        );
        if (!Source.Waits)
        {
            return prompt;
        }

        // Delays add in any order, so the wait inside the transmitter can come last. The lattice's cost then does not
        // depend on how long it is.
        double turnover = Source.Turnover;
        Func<double, double> waiting = prompt.MeanCount(turnover, steady / turnover);
        return Fit(
            (_, time) => turnover * waiting(time),
            Math.Max(steady, turnover * prompt.Pieces.Max(piece => waiting(piece.End))),
            Math.Min(response.Tick, 1 / turnover)
        );
    }

    private ArrivalRate[] SolveRates()
    {
        ArrivalRate unit = Blockage is null
            ? UnitRate(Source.Duration, scenario.Decision.Until, StartsSteady)
            : ArrivalRate.Constant(0, scenario.Decision.Until);
        return [.. Enumerable.Range(0, Symbols).Select(symbol => unit.Times(Source.Release(symbol)))];
    }
}
