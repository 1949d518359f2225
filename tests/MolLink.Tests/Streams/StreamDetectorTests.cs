using MolLink.Channels;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Signals;
using MolLink.Studies;
using MolLink.Tests.Channel;
using MolLink.Tests.Experiments;
using MolLink.Trials;

namespace MolLink.Tests.Streams;

public class StreamDetectorTests
{
    // Slots as short as the channel's delay, so that neighbours matter and the likeliest sequence is often not the one
    // sent.
    private const string Crowded =
        "receiver.back_end=false receiver.degradation=1/s design.H_M0=100nM circuit.X_T=10 transmitter.release=[1/s,8/s] stream.period=4s stream.reset=none";

    [Theory]
    [InlineData("stream.length=5", 5)]
    [InlineData(
        "stream.length=3 transmitter.release=[0/s,4/s,12/s] transmitter.priors=[0.5,0.3,0.2] medium.background=0.2/s transmitter.duration=1.5s",
        3
    )]
    public void The_sequence_detector_agrees_with_trying_every_sequence(string settings, int length)
    {
        LinkModel link = Open($"{Crowded} {settings} stream.memory={length - 1}"),
            truncated = Open($"{Crowded} {settings} stream.memory=2");
        FrontEnd x = link.Rule.FrontEnd;
        ExactDetector whole = (ExactDetector)DetectorCatalog.Create("exact", link),
            quick = (ExactDetector)DetectorCatalog.Create("exact", truncated);
        int[][] sequences =
        [
            .. Enumerable
                .Range(0, (int)Math.Pow(link.Alphabet.Count, length))
                .Select(code =>
                    Enumerable
                        .Range(0, length)
                        .Select(slot => code / (int)Math.Pow(link.Alphabet.Count, slot) % link.Alphabet.Count)
                        .ToArray()
                ),
        ];
        ExponentialSeries series = new(false, Accuracy.DoubleSeries);
        FilterPlan[] plans =
        [
            .. sequences.Select(sequence => new FilterPlan(
                x,
                new RateSteps(WholeRate(link, sequence), 10, 1e-4),
                new Accuracy(false, 1e-14, 30),
                series,
                null,
                null
            )),
        ];
        TrialId[] ids = TrialId.Of(new TrialRange(0, 6), 1, [0]);
        int misled = 0;
        foreach (RecordedTrial trial in PlanOf(link).RecorderFor([whole]).Run(ids, Runs.Token))
        {
            IReadOnlyList<Jump> path = trial.Recordings[0]!.Path;
            double[] weights =
            [
                .. plans.Zip(sequences, (plan, sequence) =>
                    LogLikelihood(plan, path, link.Slots.Edges[^1])
                    + sequence.Sum(symbol => Math.Log(link.Alphabet.Priors[symbol]))
                ),
            ];
            int[] best = sequences[Array.IndexOf(weights, weights.Max())];
            (int[] found, double weight) = whole.LikeliestSequence(path, Runs.Token);
            Assert.Equal(best, found);
            Assert.Equal(weights.Max(), weight, 5e-3);
            Assert.Equal(best, quick.LikeliestSequence(path, Runs.Token).Symbols);
            misled += best.SequenceEqual(trial.Sent.Message.Own.Select(symbol => (int)symbol)) ? 0 : 1;
        }

        Assert.NotEqual(0, misled);
    }

    [Fact]
    public void With_a_very_long_period_a_stream_has_the_error_rate_of_a_single_symbol()
    {
        const string Brief =
            "transmitter.release=[2/s,8/s] transmitter.duration=1s receiver.degradation=2/s design.H_M0=100nM design.levels=[1,4] circuit.X_T=10 decision.until=30s decision.every=30s";
        var options = new ErrorRateOptions { Detectors = ["exact", "limit"], Trials = 1500 };
        ErrorRateResult single = new Link(Links.Load(Brief, "one-voxel")).Ber(options);
        ErrorRateResult stream = new Link(
            Links.Load($"{Brief} stream.period=30s stream.length=10 stream.memory=0", "one-voxel")
        ).Ber(options with { Trials = 300 });
        Assert.All(options.Detectors, detector =>
        {
            double expected = single[detector][^1].Ber;
            Assert.InRange(expected, 0.05, 0.35);
            Assert.Equal(expected, stream[detector][0].Ber, 4 * Math.Sqrt(1.25 * expected * (1 - expected) / 3000));
        });
    }

    [Fact]
    public void The_limit_weighs_a_slot_by_the_likelihood_of_the_whole_stream()
    {
        LinkModel link = Open($"{Crowded} stream.length=6 medium.background=0.1/s interferers.voxels=[[2,1,1]]");
        Plan plan = PlanOf(link);
        Transmission sent = plan.Setup.Source.Send(new TrialId(1, 0, 0), Runs.Token);
        IArrivals source = sent.Arrivals();
        double[] arrivals = [.. Enumerable.Repeat(0, 10_000).Select(_ => source.Next()).TakeWhile(double.IsFinite)];
        var recording = new Recording(plan.Timeline) { Message = sent.Message, ArrivalTimes = sent.Arrivals };
        double[][] weights = new WeighingLimit(link.Law).LogPosteriors(recording, Runs.Token);
        Assert.Equal(arrivals.Order(), arrivals);
        for (int slot = 0; slot < 6; slot++)
        {
            double With(int symbol)
            {
                ArrivalRate rate = WholeRate(
                    link,
                    [.. sent.Message.Own.Select((own, at) => at == slot ? symbol : own)],
                    [.. sent.Message[1].Select(other => (int)other)]
                );
                return arrivals.Sum(time => Math.Log(rate.At(time))) - rate.Total;
            }

            Assert.Equal(With(1) - With(0), weights[slot][1] - weights[slot][0], 1e-4);
        }
    }

    internal static LinkModel Open(string settings) => new(Links.Load(settings, "stream"), Runs.Token);

    private static Plan PlanOf(LinkModel link) => Plan.Compile(link, new Request(Study.ErrorRates));

    /// <summary>The arrival rate of a whole stream, fitted afresh to pulses that are not cut short.</summary>
    private static ArrivalRate WholeRate(LinkModel link, params int[][] symbols)
    {
        LinkChannel channel = link.Channel;
        ArrivalRate[] pulses =
        [
            .. symbols.Select(
                (_, sender) =>
                    channel.Pulse(sender, link.Scenario.Transmitter.Duration ?? link.Slots.Period, link.Slots.Edges[^1])
            ),
        ];
        double At(int span, double time) =>
            link.Channel.Background
            + symbols
                .Select(
                    (sequence, sender) =>
                        Enumerable
                            .Range(0, span + 1)
                            .Sum(slot =>
                                channel.Release(sender, sequence[slot])
                                * pulses[sender].At(Math.Max(0, time - link.Slots.Edges[slot]))
                            )
                )
                .Sum();
        return ArrivalRate.Fit(At, link.Slots.Edges, [.. link.Slots.Edges.Select(_ => 1e-6)], quickest: 0.5);
    }

    private static double LogLikelihood(FilterPlan plan, IReadOnlyList<Jump> path, double end)
    {
        using var filter = new StateFilter<double>(plan);
        foreach (Jump jump in path)
        {
            filter.AdvanceTo(jump.Time, Runs.Token);
            filter.Observe(jump.IsUp);
        }

        filter.AdvanceTo(end, Runs.Token);
        return filter.LogLikelihood;
    }
}
