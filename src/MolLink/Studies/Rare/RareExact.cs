using MolLink.Channels;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Importance sampling for the exact detector, whose error rate is half the integral of min(p_0, p_1) over paths of X*.
/// Most trials send a third symbol, between the two, and a filter for it gives the chance q of drawing their path. The
/// weight min(p_0, p_1) / 2q then has no noise of arrivals or reactions.
/// </summary>
internal sealed class RareExact : IRareSampler
{
    private readonly ArrivalRate[] rates;
    private readonly ExactDetector[] detectors;
    private readonly Recorder recorder;
    private readonly double[] times;
    private readonly double betweenShare;

    public RareExact(Plan plan, Detector exact)
    {
        LinkModel link = plan.Link;
        (ArrivalRate zero, ArrivalRate one, times) = (link.Channel.Rate(0), link.Channel.Rate(1), link.Times);

        // The paths that a silent symbol shares with the other are simply its own.
        bool isOneSilent = zero.Total == 0 || one.Total == 0 || times[^1] == 0;
        (rates, betweenShare) = isOneSilent ? ([zero, one], 0) : (new[] { zero, Between(zero, one), one }, 0.9);
        detectors =
        [
            .. rates.Zip(rates.Skip(1), (lower, higher) =>
                new ExactDetector(new(link.Rule.FrontEnd, ArrivalLaw.Of([lower, higher], link.Slots, link.Alphabet)))
            ),
        ];
        recorder = plan.RecorderFor([exact]);
        Thresholds = new double[times.Length];
    }

    public double LargestWeight => 0.5 / (1 - betweenShare);

    public double[] Thresholds { get; }

    public WeightedErrors[] Run(TrialId[] ids, CancellationToken cancellation)
    {
        ArrivalRate Sent(TrialId id) =>
            new RandomStream(id.MixtureKey).Uniform() < betweenShare ? rates[1] : rates[id.Symbol == 0 ? 0 : ^1];
        Transmission Send(TrialId id) =>
            new(id, Message.OfOneSlot(id.Symbol), () => new PoissonArrivals(Sent(id), id.ArrivalKey));
        IEnumerable<RecordedTrial> trials = recorder.Run(Array.ConvertAll(ids, Send), cancellation);
        return [.. ids.Zip(trials, (id, trial) =>
            {
                double[][] steps =
                [
                    .. detectors.Select(detector => detector.Series(trial.Recordings[0]!, cancellation)[0]),
                ];
                double[] ratios = [.. times.Select((_, time) => steps.Sum(step => step[time]))];

                // Both terms are over the smaller of p_0 and p_1.
                double Weight(double ratio, int time) =>
                    0.5
                    / (
                        ((1 - betweenShare) * (1 + Math.Exp(Math.Abs(ratio))) / 2)
                        + (
                            betweenShare == 0
                                ? 0
                                : betweenShare * Math.Exp(ratio > 0 ? steps[0][time] : -steps[1][time])
                        )
                    );
                return new WeightedErrors(
                    [.. ratios.Select(Weight)],
                    [.. ratios.Select(ratio => ratio > 0 != (id.Symbol == 1))]
                );
            })];
    }

    /// <summary>The logarithmic mean: the rate at which arrivals favour neither symbol.</summary>
    private static ArrivalRate Between(ArrivalRate zero, ArrivalRate one)
    {
        static double Mean(double a, double b) =>
            a <= 0 || b <= 0 ? (a + b) / 8
            : Math.Abs(a - b) <= 1e-9 * a ? a
            : Math.Max((a + b) / 8, (b - a) / Math.Log(b / a));
        double[] breaks = [0, .. zero.Pieces.Concat(one.Pieces).Select(piece => piece.End).Distinct().Order()];
        return ArrivalRate.Fit(
            (span, time) =>
                Mean(zero.Pieces[zero.PieceAt(breaks[span])].At(time), one.Pieces[one.PieceAt(breaks[span])].At(time)),
            breaks,
            [.. breaks.Select(_ => 1e-6 * (zero.Peak + one.Peak))],
            Mean(zero.Present, one.Present)
        );
    }
}
