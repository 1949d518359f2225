using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics;
using MolLink.Studies;
using MolLink.Tests.Channel;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Experiments;

public class RepeatabilityTests
{
    private const string AnswerFile = "MOLLINK_TEST_ANSWER_FILE";

    private static int Width =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    [Fact]
    public void Threads_change_no_byte()
    {
        string alone = Everything(1);
        Assert.Equal(alone, Everything(2));
        Assert.Equal(alone, Everything(7));
    }

    /// <summary>
    /// The runtime fixes its vector width when it starts, so this test starts itself again for each narrower one.
    /// </summary>
    [Fact]
    public async Task The_vector_width_changes_no_byte()
    {
        string here = Everything(2);
        if (Environment.GetEnvironmentVariable(AnswerFile) is { } asked)
        {
            await File.WriteAllTextAsync(asked, $"{Width} {here}", Token);
            return;
        }

        foreach (int bits in new[] { 256, 128 }.Where(bits => bits <= Width))
        {
            string file = Path.GetTempFileName();
            string test = $"{typeof(RepeatabilityTests).FullName}.{nameof(The_vector_width_changes_no_byte)}";
            using Process child = Process.Start(
                new ProcessStartInfo("dotnet", [typeof(RepeatabilityTests).Assembly.Location, "-method", test])
                {
                    RedirectStandardOutput = true,
                    Environment =
                    {
                        [AnswerFile] = file,
                        ["DOTNET_PreferredVectorBitWidth"] = bits.ToString(CultureInfo.InvariantCulture),
                    },
                }
            )!;
            string output = await child.StandardOutput.ReadToEndAsync(Token);
            await child.WaitForExitAsync(Token);
            string answer = await File.ReadAllTextAsync(file, Token);
            File.Delete(file);
            Assert.True(child.ExitCode == 0, output);
            Assert.Equal($"{bits} {here}", answer);
        }
    }

    [Fact]
    public void Neighbouring_seeds_share_no_trial()
    {
        Link link = QuickLink("decision.every=0.25s");
        string[] traces =
        [
            .. new ulong[] { 7, 8 }
                .SelectMany(seed =>
                    link.Run(
                        new()
                        {
                            Trials = 200,
                            Traces = 200,
                            Seed = seed,
                        }
                    ).Courses
                )
                .Where(course => course.Quantity == "K")
                .SelectMany(course => course.Traces)
                .Select(Bytes),
        ];
        Assert.Equal(800, traces.Distinct().Count());
    }

    [Theory]
    [InlineData(ChannelMethod.Arrivals)]
    [InlineData(ChannelMethod.Rdme)]
    public void Recording_more_often_changes_no_trial(ChannelMethod method)
    {
        double[] Ends(string every) =>
            [
                .. PaperLink($"{Links.Small} decision.every={every}")
                    .Run(
                        new()
                        {
                            Trials = 20,
                            Traces = 20,
                            Method = method,
                        }
                    )
                    .Courses.SelectMany(course => course.Traces)
                    .Select(trace => trace[^1]),
            ];
        double[] seldom = Ends("2s");
        Assert.Contains(seldom, count => count > 0);
        Assert.Equal(seldom, Ends("0.02s"));
    }

    [Fact]
    public void Error_rates_traces_and_event_lists_are_of_the_same_trials()
    {
        Link link = QuickLink();
        SimulationResult traced = link.Run(
            new()
            {
                Trials = 150,
                Traces = 150,
                Detectors = ["circuit"],
            }
        );
        Assert.All(link.Ber(new() { Trials = 150 })["circuit"], (rate, time) =>
            Assert.Equal(
                (
                    traced[0, "circuit"].Traces.Count(trace => trace[time] > 100),
                    traced[1, "circuit"].Traces.Count(trace => trace[time] <= 100)
                ),
                (rate.Errors0, rate.Errors1)
            )
        );

        EventList list = EventList.Of(link.Model(Token), new() { Trial = 71 }, Token);
        Assert.Equal(
            list.Observables.Select(observable => traced[1, observable.Name].Traces[70][^1]),
            list.Events[^1].Counts
        );
    }

    private static string Everything(int threads)
    {
        ErrorRateResult onErrors = QuickLink("decision.threshold=best").Ber(new() { Errors = 30, Threads = threads });
        Assert.Equal(StopReason.Errors, onErrors.Stop);
        return string.Concat(
            Bytes(onErrors),
            Bytes(QuickLink().Ber(new() { Trials = 333, Threads = threads })),
            Bytes(
                QuickLink()
                    .Run(
                        new()
                        {
                            Trials = 333,
                            Traces = 3,
                            Threads = threads,
                            Detectors = ["circuit", "limit"],
                        }
                    )
            ),
            Bytes(
                PaperLink(Links.Small)
                    .Run(
                        new()
                        {
                            Trials = 50,
                            Threads = threads,
                            Method = ChannelMethod.Rdme,
                        }
                    )
            )
        );
    }
}
