using System.Diagnostics;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>A file of each symbol's arrival rate. It has no pulse, so it serves a single symbol only.</summary>
internal sealed class MeasuredRates : LinkChannel
{
    private readonly ArrivalRate[] measured;
    private readonly Lazy<ArrivalRate[]> rates;
    private readonly List<string> notices;

    public MeasuredRates(Scenario scenario, string path)
        : base(scenario)
    {
        notices = [.. MeasuredNotices.Of(scenario)];
        measured = ChannelFile.Load(path, fewest: 2, notices);
        CheckSymbols(path);
        if (scenario.Design.Levels is null && scenario.Receiver.Network is null && !StartsSteady)
        {
            notices.Add(
                $"the circuit is designed as if the last rates in {ChannelFile.Key} were steady; "
                    + "if they are not, give design.levels"
            );
        }

        rates = new(() => Array.ConvertAll(measured, rate => OverTheTrial(rate, path)));
    }

    public override int Symbols => measured.Length;

    public override bool FollowsRelease => false;

    public override double HitProbability => double.NaN;

    public override string? Blockage =>
        measured.All(rate => rate.Peak == 0) ? $"every rate in {ChannelFile.Key} is 0" : null;

    public override IEnumerable<string> Notices => notices;

    public override ArrivalRate Rate(int symbol) => rates.Value[symbol];

    public override double Release(int sender, int symbol) => throw NoPulse();

    public override ArrivalRate Pulse(int sender, double duration, double until, bool startsSteady = false) =>
        throw NoPulse();

    protected override double SteadyRate(int symbol) =>
        StartsSteady ? measured[symbol].At(0) : measured[symbol].Pieces[^1].B3;

    private static UnreachableException NoPulse() =>
        new("The plan refuses whatever needs the pulse of measured rates.");

    private void CheckSymbols(string path)
    {
        int sent = Source.Of(Scenario.Transmitter).Births.Length;
        if (measured.Length != sent)
        {
            string symbols = measured.Length == 1 ? "1 symbol" : Invariant($"{measured.Length} symbols");
            throw new ScenarioException(
                ChannelFile.Key,
                Invariant($"\"{path}\" has rates for {symbols}, and the transmitter has {sent}; ")
                    + "leave [transmitter] out, or make them agree"
            );
        }

        double[] totals = [.. measured.Select(rate => rate.Arrivals(rate.Pieces[^1].End))];
        if (totals.Length > 2 && totals.Zip(totals.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw new ScenarioException(
                ChannelFile.Key,
                $"\"{path}\" has more than two symbols, so they must run from the fewest arrivals to the most, "
                    + "with no two alike"
            );
        }
    }

    private ArrivalRate OverTheTrial(ArrivalRate rate, string path)
    {
        (double end, double until) = (rate.Pieces[^1].End, Scenario.Decision.Until);
        if (end < until)
        {
            throw new ScenarioException(
                "decision.until",
                Invariant($"{until} s is past the end of \"{path}\", at {end} s; end sooner, or add rows")
            );
        }

        return WithBackground(rate.Until(until).WithPresent(PresentFrom(rate.At(0))));
    }
}
