using MolLink.Tests.Channel;
using MolLink.Tests.Support;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Experiments;

/// <summary>The public API against an independent program.</summary>
public class ReferenceTests
{
    [Fact]
    public void The_channel_and_its_limit_match()
    {
        Link link = PaperLink("decision.every=50s");
        IReadOnlyList<ChannelPoint> points = link.Channel(Token);
        IReadOnlyList<ErrorRate> limit = link.Ber(new() { Detectors = ["limit"] })["limit"];
        Assert.All(Reference.Numbers("paper-channel.csv"), row =>
        {
            ChannelPoint point = points.Single(point => point.Symbol == row["symbol"] && point.Time == row["time"]);
            Links.AssertClose(row["arrival_rate"], point.ArrivalRate);
            Links.AssertClose(row["arrivals"], point.Arrivals);
            Links.AssertClose(row["mean_k"], point.MeanK);
            Links.AssertClose(row["limit"], limit.Single(rate => rate.Time == row["time"]).Ber, 1e-5);
        });
    }

    [Fact]
    public void The_whole_receivers_counts_match() =>
        Reference.AssertCourses(
            "paper-circuit.csv",
            PaperLink("decision.every=50s").Run(new() { Trials = 2000 }),
            "K",
            "X*",
            "Y*",
            "X*-Y*",
            "J*"
        );

    [Fact]
    public void The_front_ends_counts_match() =>
        Reference.AssertCourses(
            "paper-front-end.csv",
            PaperLink("receiver.back_end=false decision.until=300s").Run(new() { Trials = 8000 }),
            "K",
            "X*"
        );

    [Fact]
    public void One_voxels_counts_match() =>
        Reference.AssertCourses(
            "one-voxel.csv",
            new Link(ScenarioFile.Load("one-voxel")).Run(new() { Trials = 600 }),
            "K",
            "X*"
        );

    [Theory]
    [InlineData("200", "ber:circuit")]
    [InlineData("best", "ber:circuit-best-threshold")]
    public void The_circuits_error_rate_matches(string threshold, string quantity)
    {
        IReadOnlyList<ReferenceValue> reference = Reference.Values("paper-circuit.csv", quantity);
        IReadOnlyList<ErrorRate> rates = PaperLink($"decision.threshold={threshold} decision.every=50s")
            .Ber(new() { Trials = 2000 })["circuit"];
        Assert.All(reference, expected =>
            Reference.AssertErrorRate(expected, rates.Single(rate => rate.Time == expected.Time))
        );
    }

    [Theory]
    [InlineData("medium.start=empty")]
    [InlineData("medium.start=steady")]
    [InlineData("medium.start=steady transmitter.duration=5s")]
    public void Drawing_arrivals_gives_the_counts_of_walking_every_vesicle(string settings)
    {
        Link link = PaperLink($"{Links.Small} decision.every=5s {settings}");
        SimulationResult drawn = link.Run(new() { Trials = 2000 }),
            walked = link.Run(
                new()
                {
                    Trials = 600,
                    Seed = 2,
                    Method = ChannelMethod.Rdme,
                }
            );
        Assert.True(drawn[1, "X*"].Mean[^1] > 2);
        Assert.All(drawn.Courses, course => Assert.All(Enumerable.Range(0, drawn.Times.Count), time =>
            {
                TimeCourse other = walked[course.Symbol, course.Quantity];
                Reference.AssertSameCounts(
                    (course.Mean[time], course.StandardDeviation[time], drawn.Trials),
                    (other.Mean[time], other.StandardDeviation[time], walked.Trials)
                );
            }));
    }
}
