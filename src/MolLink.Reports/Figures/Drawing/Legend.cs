using SkiaSharp;

namespace MolLink.Reports.Drawing;

/// <summary>An entry of a legend, and how to draw its key in a small box.</summary>
internal sealed record LegendEntry(string Text, Action<Box> DrawKey);

/// <summary>A legend in columns below the axes, where it cannot cover data.</summary>
internal static class Legend
{
    private const float KeyWidth = 24,
        KeyGap = 5,
        ColumnGap = 12;
    private const int MostEntries = 48;

    /// <summary>
    /// Adds the entries below <paramref name="top"/>, centred on the axes if they fit there; returns the lowest point.
    /// </summary>
    public static float AddTo(Sheet sheet, List<LegendEntry> entries, SKRect axes, float edge, float top)
    {
        if (entries.Count == 0)
        {
            return top;
        }

        if (entries.Count > MostEntries)
        {
            // The last entry is kept because it may explain the upper bounds.
            entries =
            [
                .. entries[..(MostEntries - 2)],
                new($"and {entries.Count - MostEntries + 1} more", _ => { }),
                entries[^1],
            ];
        }

        float room = axes.Right - edge;
        static float ColumnWidth(LegendEntry[] column) =>
            KeyWidth + KeyGap + column.Max(entry => Lettering.Width(entry.Text, Lettering.Small));
        static float Width(LegendEntry[][] columns) =>
            columns.Sum(column => ColumnWidth(column) + ColumnGap) - ColumnGap;
        LegendEntry[][] columns = Enumerable
            .Range(1, entries.Count)
            .Select(rows => entries.Chunk(rows).ToArray())
            .First(layout => layout.Length == 1 || Width(layout) <= room);

        float width = Math.Min(room, Width(columns));
        float left = MathF.Round(Math.Min(axes.MidX - (width / 2), axes.Right - width)),
            bottom = top;
        foreach (LegendEntry[] column in columns)
        {
            float y = MathF.Round(top + 5);
            foreach (LegendEntry entry in column)
            {
                entry.DrawKey(sheet.AddBox(SKRect.Create(left, y + 1, KeyWidth, 10)));
                foreach (string line in Lettering.Wrap(entry.Text, Lettering.Small, room - KeyWidth - KeyGap))
                {
                    sheet.Labels.Add(
                        new Label(line, left + KeyWidth + KeyGap, y + 9.5f, SKTextAlign.Left, Lettering.Small)
                    );
                    y += Lettering.LineHeight;
                }
            }

            (left, bottom) = (MathF.Round(left + ColumnWidth(column) + ColumnGap), Math.Max(bottom, y));
        }

        return bottom;
    }
}
