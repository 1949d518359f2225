using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>A file of each symbol's arrival rate.</summary>
internal sealed class MeasuredRates : FileChannel
{
    private readonly ArrivalRate[] measured;
    private readonly Lazy<ArrivalRate[]> rates;

    public MeasuredRates(Scenario scenario, string path)
        : base(scenario)
    {
        measured = ChannelFile.Load(path, fewest: 2, FileNotices);
        int sent = Source.Of(scenario.Transmitter).Births.Length;
        if (measured.Length != sent)
        {
            throw new ScenarioException(
                ChannelFile.Key,
                Invariant(
                    $"\"{path}\" has rates for {measured.Length} symbol{(measured.Length == 1 ? "" : "s")}, and the transmitter has {sent}; leave [transmitter] out, or make them agree"
                )
            );
        }

        double[] totals = [.. measured.Select(rate => rate.Arrivals(rate.Pieces[^1].End))];
        if (totals.Length > 2 && totals.Zip(totals.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw new ScenarioException(
                ChannelFile.Key,
                $"\"{path}\" has more than two symbols, so they must run from the fewest arrivals to the most, with no two alike"
            );
        }

        rates = new(() =>
            [
                .. measured.Select(rate =>
                    rate.Pieces[^1].End is var end && end >= scenario.Decision.Until
                        ? WithBackground(Cut(rate, scenario.Decision.Until, PresentFrom(rate.At(0))))
                        : throw new ScenarioException(
                            "decision.until",
                            Invariant(
                                $"{scenario.Decision.Until} s is past the end of \"{path}\", at {end} s; end sooner, or add rows"
                            )
                        )
                ),
            ]
        );
    }

    public override int Symbols => measured.Length;

    public override double HitProbability => double.NaN;

    public override string? Blockage =>
        measured.All(rate => rate.Peak == 0) ? $"every rate in {ChannelFile.Key} is 0" : null;

    public override IEnumerable<string> Notices =>
        Scenario.Design.Levels is null && Scenario.Receiver.Network is null && !StartsSteady
            ? base.Notices.Append(
                $"the circuit is designed as if the last rates in {ChannelFile.Key} were steady; if they are not, give design.levels"
            )
            : base.Notices;

    public override ArrivalRate Rate(int symbol) => rates.Value[symbol];

    public override double Release(int transmitter, int symbol) => throw NoPulse();

    public override ArrivalRate Pulse(int transmitter, double duration, double until) => throw NoPulse();

    protected override double SteadyRate(int symbol) =>
        StartsSteady ? measured[symbol].At(0) : measured[symbol].Pieces[^1].B3;

    private static ScenarioException NoPulse() =>
        new(
            "channel.kind",
            "arrival rates describe one symbol, and do not say how a release of another length arrives; a stream needs an \"impulse_response\""
        );
}
