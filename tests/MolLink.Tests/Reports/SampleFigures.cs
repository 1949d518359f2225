using MolLink.Reports;
using MolLink.Reports.Drawing;

namespace MolLink.Tests.Reports;

/// <summary>Made-up data in every kind of panel.</summary>
internal static class SampleFigures
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 91).Select(i => 10.0 * i)];

    public static Chart ErrorRates { get; } =
        new(
            new Axis("Decision time", "s"),
            new Axis("Bit error rate") { Log = true, Min = 1e-5 },
            Falling("circuit", 130),
            Falling("kappa", 75),
            Falling("exact", 55),
            new Series("limit", Times, [.. Times.Select(t => t > 700 ? 0 : 0.5 * Math.Exp(-t / 12))])
            {
                Style = SeriesStyle.Dashed,
                Colour = 6,
            }
        );

    public static Chart Traces { get; } =
        new(
            new Axis("Time", "s"),
            new Axis("X*", "molecules"),
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(seed => new Series(null, Times, Walk(seed))
                    {
                        Style = SeriesStyle.Step,
                        Faint = true,
                        Colour = 0,
                    }),
                new Series("mean", Times, [.. Times.Select(t => t / 20)]) { Colour = 0 },
                new Series("jumps", [40, 90, 300, 620], [5, 10, 5, 8]) { Style = SeriesStyle.Stems, Colour = 1 },
            ]
        )
        {
            Title = "Traces <b>",
            ReferenceLines = [new ReferenceLine(30, "threshold")],
        };

    public static Chart Sweep { get; } =
        new(
            new Axis($"H{Lettering.Subscript("M0")}", "nM") { Log = true },
            new Axis("γ κ λ", "µm² s⁻¹"),
            [
                .. Enumerable
                    .Range(0, 9)
                    .Select(n => new Series($"γ = {n + 1}", [1, 100, 1e4, 1e6], [n, n + 2, n + 2.5, 1.5 * n])
                    {
                        Style = SeriesStyle.LineAndPoints,
                    }),
            ]
        );

    public static HeatMap Voxels { get; } =
        new("x (voxel)", "y (voxel)", Plume(), new Axis("Vesicles") { Log = true })
        {
            Title = "Layer z = 2",
            Marks = [new MarkedCell(2, 3, "transmitter"), new MarkedCell(7, 4, "receiver")],
        };

    public static Figure Grid { get; } = new("grid", ErrorRates, Traces, Sweep, Voxels);

    private static Series Falling(string label, double decay)
    {
        const double Trials = 20_000;
        double[] errors = [.. Times.Select(t => Math.Floor(0.5 * Trials * Math.Exp(-t / decay)))];
        double[] high = [.. errors.Select(n => Math.Pow(Math.Sqrt(n + 1) + 1, 2) / Trials)];
        return new Series(label, Times, [.. errors.Select((n, i) => n == 0 ? high[i] : n / Trials)])
        {
            Band = new Band([.. errors.Select(n => Math.Pow(Math.Sqrt(n) - 0.85, 2) / Trials)], high),
            IsUpperBound = [.. errors.Select(n => n == 0)],
        };
    }

    private static double[] Walk(int seed)
    {
        var random = new Random(seed);
        double count = 0;
        return [.. Times.Select(_ => count = Math.Max(0, count + random.Next(-1, 3)))];
    }

    private static double[,] Plume()
    {
        var values = new double[8, 6];
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell / 6, cell % 6] = 50 * Math.Exp(-double.Hypot((cell / 6) - 1, (cell % 6) - 2));
        }

        return values;
    }
}
