using MolLink.Detection;
using MolLink.Studies;

namespace MolLink.Tests.Detection;

internal static class Paths
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Link FrontEnd(string scenario, string settings) =>
        new(
            ScenarioFile.Load(
                scenario,
                ["receiver.back_end=false", .. settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
            )
        );

    public static T Detector<T>(this Link link, string name)
        where T : Detector => (T)DetectorCatalog.Create(name, link.Model(Token));

    /// <summary>The path of X* in one trial, read from its list of events.</summary>
    public static Recording Path(this Link link, int symbol, long trial)
    {
        IReadOnlyList<ListedEvent> events = link.Events(symbol, trial);
        return new Recording(new(link.Model(Token).Times, link.Model(Token).Slots))
        {
            Path =
            [
                .. events
                    .Zip(events.Skip(1))
                    .Where(pair => pair.First.Counts[2] != pair.Second.Counts[2])
                    .Select(pair => new Jump(pair.Second.Time, pair.Second.Counts[2] > pair.First.Counts[2])),
            ],
        };
    }

    /// <summary>Its counts begin K, XK, X*.</summary>
    public static IReadOnlyList<ListedEvent> Events(this Link link, int symbol, long trial) =>
        EventList.Of(link.Model(Token), new() { Symbol = symbol, Trial = trial + 1 }, Token).Events;

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
}
