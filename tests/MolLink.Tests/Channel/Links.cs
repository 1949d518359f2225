using MolLink.Channels;

namespace MolLink.Tests.Channel;

internal static class Links
{
    /// <summary>Settings that put the paper's link on a lattice that a vesicle crosses in seconds.</summary>
    public const string Small =
        "medium.voxels=[3,2,2] transmitter.voxel=[1,1,1] receiver.voxel=[3,2,1] medium.diffusion=1um^2/s "
        + "receiver.entry=0.5 receiver.degradation=0.5/s decision.until=20s";

    /// <summary>
    /// A built-in scenario, changed by settings with spaces between them. The last setting of a key stands.
    /// </summary>
    public static Scenario Load(string settings, string name = "paper") =>
        ScenarioFile.Load(
            name,
            settings
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .GroupBy(setting => setting.Split('=')[0])
                .Select(same => same.Last())
        );

    public static LatticeChannel Open(string settings, string name = "paper") => Open(Load(settings, name));

    public static LatticeChannel Open(Scenario scenario) => new(scenario, TestContext.Current.CancellationToken);

    public static void AssertClose(double expected, double actual, double relative = 1e-6, double floor = 0) =>
        Assert.Equal(expected, actual, (relative * Math.Abs(expected)) + floor);
}
