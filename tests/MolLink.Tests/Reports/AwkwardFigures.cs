using MolLink.Reports;

namespace MolLink.Tests.Reports;

/// <summary>Panels whose data leave an axis little or nothing to go by.</summary>
internal static class AwkwardFigures
{
    private const double NaN = double.NaN,
        Infinity = double.PositiveInfinity;

    private static readonly Axis Time = new("Time", "s"),
        Count = new("Count"),
        Rate = new("Rate") { Log = true };
    private static readonly double[] Five = [1, 2, 3, 4, 5];

    public static IReadOnlyDictionary<string, Panel> Panels { get; } =
        new Dictionary<string, Panel>
        {
            ["no series"] = new Chart(Time, Count),
            ["no points"] = new Chart(Time, Rate, new Series("a", [], [])),
            ["one point"] = new Chart(Time, Rate, new Series("a", [3], [0.02]) { Band = new Band([0], [0.05]) }),
            ["zeros"] = new Chart(Time, Count, new Series("a", Five, new double[5])),
            ["zeros, log"] = new Chart(Time, Rate, new Series("a", Five, new double[5])),
            ["all NaN"] = new Chart(Time, Count, new Series("a", Five, [NaN, NaN, NaN, NaN, NaN])),
            ["a NaN"] = new Chart(Time, Count, new Series("a", Five, [1, 2, NaN, 3, 2])),
            ["infinities"] = new Chart(
                Time,
                Count,
                new Series("a", [1, 2, 3, 4, 5, 6, 7], [1, 2, Infinity, -Infinity, 3, 2, 2.5])
            ),
            ["only bounds"] = new Chart(
                Time,
                Rate,
                new Series("a", Five, [3e-4, 3e-4, 3e-4, 3e-4, 3e-4]) { IsUpperBound = [true, true, true, true, true] }
            ),
            ["zero on a log x"] = new Chart(
                Time with
                {
                    Log = true,
                },
                Count,
                new Series("a", [0, 1, 10, 100], [4, 3, 2, 1]) { Style = SeriesStyle.LineAndPoints }
            ),
            ["huge"] = new Chart(Time, Count, new Series("a", [1e-200, 2e-200], [-1e250, 1e250])),
            ["narrow"] = new Chart(Time, Count, new Series("a", [1, 2], [1000, 1000.000001])),
            ["many series"] = new Chart(
                Time,
                Count,
                [
                    .. Enumerable
                        .Range(1, 16)
                        .Select(n => new Series($"receiver.gamma = {n}", Five, [.. Five.Select(t => n * t)])),
                ]
            ),
            ["empty map"] = new HeatMap("x", "y", new double[0, 0], Count),
            ["map of zeros"] = new HeatMap("x", "y", new double[3, 2], Count),
            ["map of zeros, log"] = new HeatMap("x", "y", new double[3, 2], Rate),
            ["map with holes"] = new HeatMap(
                "x",
                "y",
                new[,]
                {
                    { 1, NaN },
                    { Infinity, 10 },
                    { 0, 100 },
                },
                Rate
            ),
            ["bare map"] = new HeatMap("x", "y", new double[6, 6], null)
            {
                Marks = [new(2, 3, "transmitter"), new(2, 3, "receiver")],
            },
        };
}
