using MolLink.Channels;
using MolLink.Paper;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// The fast case of <see cref="FilteredBlends"/>: the exact detector, with two even symbols from one sender. Its error
/// rate is half the integral of min(p_0, p_1) over paths of X*. Most trials send a third symbol, between the two, and a
/// filter for it gives the chance q of drawing their path. So every trial counts, with the weight min(p_0, p_1) / 2q.
/// </summary>
internal sealed class ExactPairSampler : IRareSampler
{
    private readonly RareTask task;
    private readonly ArrivalRate[] rates;

    // Between each two of the rates.
    private readonly ExactDetector[] filters;
    private readonly Recorder recorder;
    private readonly double betweenShare;

    public ExactPairSampler(RareTask task)
    {
        this.task = task;
        LinkModel link = task.Link;
        (ArrivalRate zero, ArrivalRate one) = (link.Channel.Rate(0), link.Channel.Rate(1));

        // The paths that a silent symbol shares with the other are simply its own.
        bool isOneSilent = zero.Total == 0 || one.Total == 0 || task.Times[^1] == 0;
        rates = isOneSilent ? [zero, one] : [zero, Between(zero, one), one];
        betweenShare = isOneSilent ? 0 : 0.9;
        filters =
        [
            .. rates.Zip(rates.Skip(1), (lower, higher) =>
                new ExactDetector(new(link.Rule.FrontEnd, ArrivalLaw.Of([lower, higher], link.Slots, link.Alphabet)))
            ),
        ];
        recorder = task.Plan.RecorderFor([task.Detector]);
    }

    public double LargestWeight => 0.5 / (1 - betweenShare);

    public static bool Serves(RareTask task) =>
        task is { Detector: ExactDetector, Slots.IsStream: false, Link.Alphabets: [{ IsEvenBinary: true }] };

    public IEnumerable<WeightedErrors> Run(TrialId[] ids, CancellationToken cancellation) =>
        recorder.Run(Array.ConvertAll(ids, Send), cancellation).Select(trial => ErrorsOf(trial, cancellation));

    private Transmission Send(TrialId id)
    {
        bool isBetween = new RandomStream(id.MixtureKey).Uniform() < betweenShare;
        ArrivalRate own = id.Symbol == 0 ? rates[0] : rates[^1];
        return new(id, Message.OfOneSlot(id.Symbol), () =>
            new PoissonArrivals(isBetween ? rates[1] : own, id.ArrivalKey)
        );
    }

    private WeightedErrors ErrorsOf(RecordedTrial trial, CancellationToken cancellation)
    {
        int sent = trial.Sent.Id.Symbol;
        double[][] steps = Array.ConvertAll(filters, filter => filter.Series(trial.Recordings[0]!, cancellation)[0]);
        WeightedErrors errors = task.NewErrors(new(sent));
        for (int time = 0; time < task.Times.Length; time++)
        {
            double ratio = steps.Sum(step => step[time]);
            int decided = ratio > 0 ? 1 : 0;

            // The two terms of q, each over the smaller of p_0 and p_1.
            double plain = (1 - betweenShare) * (1 + Math.Exp(Math.Abs(ratio))) / 2;
            double logBetween = decided == 1 ? steps[0][time] : -steps[^1][time];
            double between = betweenShare == 0 ? 0 : betweenShare * Math.Exp(logBetween);
            errors.Symbols[time] = 0.5 / (plain + between);
            errors.IsWrong[time] = decided != sent;
        }

        return errors;
    }

    /// <summary>The logarithmic mean: the rate at which arrivals favour neither symbol.</summary>
    private static ArrivalRate Between(ArrivalRate zero, ArrivalRate one)
    {
        static double Mean(double a, double b)
        {
            double least = (a + b) / 8;
            if (a <= 0 || b <= 0)
            {
                return least;
            }

            return Math.Abs(a - b) <= 1e-9 * a ? a : Math.Max(least, (b - a) / Math.Log(b / a));
        }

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
