using MolLink.Signals;

namespace MolLink.Channels;

/// <summary>A channel from one transmitter that is known by its impulse response alone.</summary>
internal abstract class ResponseChannel(Scenario scenario) : LinkChannel(scenario)
{
    private readonly Source source = Source.Of(scenario.Transmitter);
    private ArrivalRate[]? rates;

    public override int Symbols => source.Births.Length;

    public override double HitProbability => Response.Total;

    public override string? Blockage => source.IsSilent(StartsSteady) ? Source.Silence : null;

    /// <summary>The arrival rate of one vesicle released at time 0. It is 0 after its last piece.</summary>
    protected abstract ArrivalRate Response { get; }

    public override ArrivalRate Rate(int symbol) => LazyInitializer.EnsureInitialized(ref rates, SolveRates)[symbol];

    public override double Release(int sender, int symbol) => source.Release(symbol);

    public override double KnownArrivals(double duration) => HitProbability * duration;

    public override ArrivalRate Pulse(int sender, double duration, double until, bool startsSteady = false)
    {
        double steady = startsSteady ? HitProbability : 0;
        double present = startsSteady ? PresentFrom(steady) : 0;
        if (until == 0 || source.ReleasedShare == 0)
        {
            return ArrivalRate.Constant(steady, until, present);
        }

        // Between the response's cuts, and those delayed by the duration, its integral is one cubic.
        ArrivalRate response = Response;
        IEnumerable<double> cuts = response.Pieces.Select(piece => piece.End).Append(0);
        IEnumerable<double> delayed = cuts.SelectMany(time => new[] { time, time + duration });
        double[] breaks = [.. delayed.Where(time => time < until).Append(until).Distinct().Order()];

        double Arrived(double time) => response.Arrivals(Math.Clamp(time, 0, response.Pieces[^1].End));
        double At(double time) => Math.Max(0, (startsSteady ? steady : Arrived(time)) - Arrived(time - duration));
        RatePiece Between(double from, double to)
        {
            double third = (to - from) / 3;
            return RatePiece.Through(from, to, At(from), At(from + third), At(to - third), At(to));
        }

        var prompt = new ArrivalRate([.. breaks.Zip(breaks.Skip(1), Between)], present);
        return source.Waits ? AfterWaiting(prompt, breaks, steady) : prompt;
    }

    // Delays add in any order, so the wait inside the transmitter can come last.
    private ArrivalRate AfterWaiting(ArrivalRate prompt, double[] breaks, double steady)
    {
        Func<double, double> waiting = prompt.MeanCount(source.Turnover, steady / source.Turnover);
        double peak = source.Turnover * breaks.Max(waiting);
        return ArrivalRate.Fit(
            (_, time) => source.Turnover * waiting(time),
            breaks,
            [.. breaks.Select(_ => (1e-10 * peak) + (1e-14 * prompt.Peak))],
            prompt.Present
        );
    }

    private ArrivalRate[] SolveRates()
    {
        ArrivalRate unit = Pulse(0, source.Duration, Scenario.Decision.Until, StartsSteady);
        return [.. Enumerable.Range(0, Symbols).Select(symbol => WithBackground(unit.Times(source.Release(symbol))))];
    }
}
