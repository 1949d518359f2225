using ScottPlot;

namespace MolLink.Reports.Drawing;

/// <summary>How a series looks. Past the seven colours, dashes and markers keep series apart.</summary>
internal sealed record Pen(Color Colour, LinePattern Dash, MarkerShape Marker, float Width)
{
    // Okabe and Ito's colours, without the yellow that vanishes on white.
    private static readonly Color[] Colours = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ]);

    private static readonly float[][] Dashes =
    [
        [5, 3],
        [1.2f, 2.4f],
        [7, 2.5f, 1.2f, 2.5f],
        [11, 3],
        [6, 2.4f, 1.2f, 2.4f, 1.2f, 2.4f],
        [2.8f, 5],
    ];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledDiamond,
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
        MarkerShape.OpenDiamond,
    ];

    public static Pen For(Series series, int place)
    {
        int index = series.Colour ?? place;
        int dash = series.Dash ?? (2 * (index / Colours.Length)) + (series.Style == SeriesStyle.Dashed ? 1 : 0);
        Pen pen = Numbered(index, dash);
        pen = pen with { Marker = Pick(Markers, index + (3 * series.Dash ?? 0)) };
        return series.Faint ? pen with { Colour = pen.Colour.WithAlpha(0.4), Width = 0.6f } : pen;
    }

    public static Pen Numbered(int index, int dash = 0) =>
        new(Pick(Colours, index), Pattern(dash), Pick(Markers, index), 1.3f);

    public static Pen Grey(int dash) => new(new Color(70, 70, 70), Pattern(dash), MarkerShape.None, 0.8f);

    private static LinePattern Pattern(int dash) =>
        dash == 0 ? LinePattern.Solid : new LinePattern(Pick(Dashes, dash - 1), 0, "Dashes");

    private static T Pick<T>(T[] choices, int index) =>
        choices[((index % choices.Length) + choices.Length) % choices.Length];
}
