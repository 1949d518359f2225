using MolLink.Channels;
using MolLink.Detection;
using MolLink.Paper;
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
        "receiver.back_end=false receiver.degradation=1/s design.H_M0=100nM circuit.X_T=10 "
        + "transmitter.release=[1/s,8/s] stream.period=4s stream.reset=none";

    private const string Brief = "medium.background=0.2/s transmitter.duration=1.5s";

    [Theory]
    [InlineData("stream.length=5", 5)]
    [InlineData("stream.length=3 transmitter.release=[0/s,4/s,12/s] transmitter.priors=[0.5,0.3,0.2] " + Brief, 3)]
    [InlineData("stream.length=2 interferers.voxels=[[2,1,1]] medium.start=steady " + Brief, 2)]
    public void The_sequence_detector_agrees_with_trying_every_sequence(string settings, int length)
    {
        LinkModel link = Open($"{Crowded} {settings} stream.memory={length - 1}"),
            truncated = Open($"{Crowded} {settings} stream.memory=2");
        var whole = (ExactDetector)DetectorCatalog.Create("exact", link);
        var quick = (ExactDetector)DetectorCatalog.Create("exact", truncated);
        int[][][] messages = EveryMessage(link, length);
        ExponentialSeries series = new(false, Accuracy.DoubleSeries);
        FilterPlan PlanFor(int[][] message) =>
            new(
                link.Rule.FrontEnd,
                new RateSteps(WholeRate(link, message), 10, 1e-4),
                new Accuracy(false, 1e-14, 30),
                series,
                null,
                null
            );
        double LogPrior(int[][] message) =>
            message
                .Zip(link.Alphabets, (symbols, alphabet) => symbols.Sum(symbol => Math.Log(alphabet.Priors[symbol])))
                .Sum();

        FilterPlan[] plans = Array.ConvertAll(messages, PlanFor);
        TrialId[] ids = TrialId.Of(new TrialRange(0, 6), 1, [0]);
        int misled = 0;
        foreach (RecordedTrial trial in PlanOf(link).RecorderFor([whole]).Run(ids, Runs.Token))
        {
            Recording recording = trial.Recordings[0]!;
            double[] weights =
            [
                .. plans.Zip(messages, (plan, message) =>
                    LogLikelihood(plan, recording.Path, link.Slots.End) + LogPrior(message)
                ),
            ];
            int[] best = messages[Array.IndexOf(weights, weights.Max())][0];
            (int[] found, double weight) = whole.LikeliestSequence(recording.Path, Runs.Token);
            Assert.Equal(best, found);
            Assert.Equal(weights.Max(), weight, 5e-3);
            Assert.Equal(best, quick.LikeliestSequence(recording.Path, Runs.Token).Symbols);
            misled += best.SequenceEqual(trial.Sent.Message.Own.Select(symbol => (int)symbol)) ? 0 : 1;

            // As a time series, it gives the last symbol's posterior over all that came before.
            double[] chances = Array.ConvertAll(weights, log => Math.Exp(log - weights.Max()));
            double OfLast(int symbol) => chances.Where((_, index) => messages[index][0][^1] == symbol).Sum();
            double[][] values = whole.Series(recording, Runs.Token);
            (double expected, double actual) =
                link.Alphabet.Count == 2
                    ? (Math.Log(OfLast(1) / OfLast(0)), values[0][^1])
                    : (OfLast(1) / chances.Sum(), values[2][^1]);
            Assert.Equal(expected, actual, 5e-3);
        }

        Assert.NotEqual(0, misled);
    }

    [Fact]
    public void With_a_very_long_period_a_stream_has_the_error_rate_of_a_single_symbol()
    {
        const string Spaced =
            "transmitter.release=[2/s,8/s] transmitter.duration=1s receiver.degradation=2/s design.H_M0=100nM "
            + "design.levels=[1,4] circuit.X_T=10 decision.until=30s decision.every=30s";
        var options = new ErrorRateOptions { Detectors = ["exact", "limit"], Trials = 1500 };
        ErrorRateResult single = new Link(Links.Load(Spaced, "one-voxel")).Ber(options);
        ErrorRateResult stream = new Link(
            Links.Load($"{Spaced} stream.period=30s stream.length=10 stream.memory=0", "one-voxel")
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
        double[][] weights = [.. new WeighingLimit(link.Law).LogPosteriors(recording, Runs.Token)];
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

    /// <summary>Each by sender, and then by slot.</summary>
    private static int[][][] EveryMessage(LinkModel link, int length)
    {
        IEnumerable<int[]> all =
        [
            [],
        ];
        foreach (int count in link.Alphabets.SelectMany(alphabet => Enumerable.Repeat(alphabet.Count, length)))
        {
            all = all.SelectMany(start => Enumerable.Range(0, count).Select(int[] (next) => [.. start, next]));
        }

        return [.. all.Select(symbols => symbols.Chunk(length).ToArray())];
    }

    /// <summary>The arrival rate of a whole stream, fitted afresh to pulses that are not cut short.</summary>
    private static ArrivalRate WholeRate(LinkModel link, params int[][] symbols)
    {
        (LinkChannel channel, double[] edges) = (link.Channel, link.Slots.Edges);
        double duration = link.Scenario.Transmitter.Duration ?? link.Slots.Period;
        ArrivalRate[] Pulses(bool steady) =>
            [.. symbols.Select((_, sender) => channel.Pulse(sender, duration, edges[^1], steady))];
        (ArrivalRate[] first, ArrivalRate[] later) = (Pulses(channel.StartsSteady), Pulses(false));
        double Of(int sender, int slot, double time) =>
            channel.Release(sender, symbols[sender][slot])
            * (slot == 0 ? first : later)[sender].At(Math.Max(0, time - edges[slot]));
        IEnumerable<int> senders = Enumerable.Range(0, symbols.Length);
        double At(int span, double time) =>
            channel.Background
            + senders.Sum(sender => Enumerable.Range(0, span + 1).Sum(slot => Of(sender, slot, time)));
        double present = channel.StartsSteady ? At(0, 0) / link.Scenario.Receiver.Degradation : 0;
        return ArrivalRate.Fit(At, edges, [.. edges.Select(_ => 1e-6)], present, quickest: 0.5);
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
