using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>A file of the arrival rate of one vesicle released at time 0, which is 0 after its last row.</summary>
internal sealed class MeasuredResponse : FileChannel
{
    // Noise and coarse rows can lift the area of a response that loses nothing a little above 1.
    private const double MostArea = 1.05,
        NegligibleTail = 0.01;

    private readonly ArrivalRate response;
    private readonly Source source;
    private readonly Lazy<ArrivalRate[]> rates;

    public MeasuredResponse(Scenario scenario, string path)
        : base(scenario)
    {
        ArrivalRate[] curves = ChannelFile.Load(path, fewest: 1, FileNotices);
        response = curves is [var only]
            ? only
            : throw new ScenarioException(
                ChannelFile.Key,
                Invariant($"\"{path}\" has {curves.Length} curves, and an impulse response is one")
            );
        if (response.Total > MostArea)
        {
            throw new ScenarioException(
                ChannelFile.Key,
                Invariant(
                    $"by \"{path}\", one vesicle arrives {response.Total:G4} times; divide by the number released, and give arrivals a second"
                )
            );
        }

        source = Source.Of(scenario.Transmitter);
        rates = new(() =>
        {
            ArrivalRate unit = UnitRate(source.Duration, scenario.Decision.Until, StartsSteady);
            return
            [
                .. Enumerable.Range(0, Symbols).Select(symbol => WithBackground(unit.Times(source.Release(symbol)))),
            ];
        });
    }

    public override int Symbols => source.Births.Length;

    public override double HitProbability => response.Total;

    public override string? Blockage =>
        response.Peak == 0 ? $"every rate in {ChannelFile.Key} is 0"
        : source.IsSilent(StartsSteady) ? Source.Silence
        : null;

    public override IEnumerable<string> Notices =>
        response.Pieces[^1] is var last && last.B3 * last.End > NegligibleTail * response.Total
            ? base.Notices.Append(
                Invariant(
                    $"the response in {ChannelFile.Key} has not died away by its last row, at {last.End} s, and is taken as 0 after that"
                )
            )
            : base.Notices;

    public override ArrivalRate Rate(int symbol) => rates.Value[symbol];

    public override double Release(int transmitter, int symbol) => source.Release(symbol);

    public override ArrivalRate Pulse(int transmitter, double duration, double until) =>
        UnitRate(duration, until, startsSteady: false);

    protected override double SteadyRate(int symbol) => source.Release(symbol) * HitProbability;

    private ArrivalRate UnitRate(double duration, double until, bool startsSteady)
    {
        double steady = startsSteady ? HitProbability : 0,
            present = startsSteady ? PresentFrom(steady) : 0;
        if (until == 0 || source.ReleasedShare == 0)
        {
            return ArrivalRate.Constant(steady, until, present);
        }

        // Between the rows, and the rows delayed by the duration, the integral of the response is one cubic.
        double Arrived(double time) => response.Arrivals(Math.Clamp(time, 0, response.Pieces[^1].End));
        double At(double time) => Math.Max(0, (startsSteady ? steady : Arrived(time)) - Arrived(time - duration));
        double[] breaks =
        [
            .. response
                .Pieces.Select(piece => piece.End)
                .Append(0)
                .SelectMany(time => new[] { time, time + duration })
                .Where(time => time < until)
                .Append(until)
                .Distinct()
                .Order(),
        ];
        var prompt = new ArrivalRate(
            [
                .. breaks.Zip(breaks.Skip(1), (from, to) =>
                    RatePiece.Through(
                        from,
                        to,
                        At(from),
                        At(from + ((to - from) / 3)),
                        At(to - ((to - from) / 3)),
                        At(to)
                    )
                ),
            ],
            present
        );
        if (!source.Waits)
        {
            return prompt;
        }

        Func<double, double> waiting = prompt.MeanCount(source.Turnover, steady / source.Turnover);
        double peak = source.Turnover * breaks.Max(waiting);
        return ArrivalRate.Fit(
            (_, time) => source.Turnover * waiting(time),
            breaks,
            [.. breaks.Select(_ => (1e-10 * peak) + (1e-14 * prompt.Peak))],
            present
        );
    }
}
