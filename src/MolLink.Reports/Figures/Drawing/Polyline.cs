using ScottPlot;

namespace MolLink.Reports.Drawing;

/// <summary>Geometry of lines whose coordinates are fractions of the axes.</summary>
internal static class Polyline
{
    // Just outside the axes, so that a clipped line leaves no trace along the frame.
    private const double Near = -0.05,
        Far = 1.05;

    // Finer than a pixel at 300 dpi.
    private const double Columns = 1500;

    public static bool IsVisible(Coordinates point) =>
        point is { X: >= -1e-9 and <= 1 + 1e-9, Y: >= -1e-9 and <= 1 + 1e-9 };

    public static Coordinates Clamp(Coordinates point) =>
        new(Math.Clamp(point.X, Near, Far), Math.Clamp(point.Y, Near, Far));

    /// <summary>The corners of a line on which each value holds until the next point.</summary>
    public static IEnumerable<Coordinates> Steps(IReadOnlyList<Coordinates> points) =>
        points.SelectMany(
            IEnumerable<Coordinates> (point, i) => i == 0 ? [point] : [new(point.X, points[i - 1].Y), point]
        );

    /// <summary>
    /// Keeps the first, least, greatest and last point in each thin column, so that a long trace looks the same in a
    /// small file.
    /// </summary>
    public static List<Coordinates> Thin(IEnumerable<Coordinates> points)
    {
        List<Coordinates> kept = [],
            column = [];
        void Flush()
        {
            kept.AddRange(
                column.Count <= 4 ? column : [column[0], column.MinBy(p => p.Y), column.MaxBy(p => p.Y), column[^1]]
            );
            column.Clear();
        }

        foreach (Coordinates point in points)
        {
            if (column.Count > 0 && Math.Floor(point.X * Columns) != Math.Floor(column[0].X * Columns))
            {
                Flush();
            }

            column.Add(point);
        }

        Flush();
        return kept;
    }

    /// <summary>The pieces of a line that lie within the axes, with their slopes kept.</summary>
    public static List<List<Coordinates>> Clip(IReadOnlyList<Coordinates> points)
    {
        List<List<Coordinates>> pieces = [];
        bool joined = false;
        for (int i = 1; i < points.Count; i++)
        {
            (Coordinates from, Coordinates to) = (points[i - 1], points[i]);
            (double enterX, double leaveX) = Crossing(from.X, to.X);
            (double enterY, double leaveY) = Crossing(from.Y, to.Y);
            (double enter, double leave) = (
                Math.Max(0, Math.Max(enterX, enterY)),
                Math.Min(1, Math.Min(leaveX, leaveY))
            );
            if (enter <= leave)
            {
                Coordinates At(double t) => new(from.X + (t * (to.X - from.X)), from.Y + (t * (to.Y - from.Y)));
                if (!joined)
                {
                    pieces.Add([At(enter)]);
                }

                pieces[^1].Add(At(leave));
            }

            joined = enter <= leave && leave == 1;
        }

        return pieces;
    }

    /// <summary>
    /// The stretch of a segment, from 0 at its start to 1 at its end, that is within range in one coordinate.
    /// </summary>
    private static (double Enter, double Leave) Crossing(double from, double to)
    {
        if (from == to)
        {
            return from is >= Near and <= Far ? (0, 1) : (1, 0);
        }

        (double a, double b) = ((Near - from) / (to - from), (Far - from) / (to - from));
        return (Math.Min(a, b), Math.Max(a, b));
    }
}
