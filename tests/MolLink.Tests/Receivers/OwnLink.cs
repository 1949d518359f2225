namespace MolLink.Tests.Receivers;

/// <summary>A small link for a receiver that a test writes.</summary>
internal static class OwnLink
{
    /// <summary>The receiver's own keys start on line 12.</summary>
    public static string Toml(string receiver) =>
        $"""
            transmitter.kind = "poisson"
            transmitter.voxel = [1, 1, 1]
            transmitter.release = ["0 /s", "5 /s"]
            medium.voxels = [1, 1, 1]
            medium.voxel_width = "1 um"
            [decision]
            until = "2 s"
            every = "1 s"

            [receiver]
            voxel = [1, 1, 1]
            {receiver}
            """;

    /// <summary>With A as input and output. The first reaction is on line 15.</summary>
    public static string Reactions(string tables) => Toml($"input = \"A\"\noutput = \"A\"\n[reactions]\n{tables}");

    public static SimulationResult Run(string toml, int symbol, int trials, params string[] settings) =>
        new Link(ScenarioFile.Parse(toml, settings)).Simulate(
            new() { Trials = trials, Symbol = symbol },
            TestContext.Current.CancellationToken
        );

    public static void AssertMean(double expected, SimulationResult result, string quantity)
    {
        TimeCourse course = result.Courses.Single(course => course.Quantity == quantity);
        Assert.Equal(
            expected,
            course.Mean[^1],
            Support.Reference.StandardErrors * course.StandardDeviation[^1] / Math.Sqrt(result.Trials)
        );
    }
}
