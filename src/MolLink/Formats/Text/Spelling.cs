namespace MolLink.Formats.Text;

/// <summary>Helps a message show what was typed and what may have been meant.</summary>
internal static class Spelling
{
    private const int LongestExcerpt = 80;

    /// <summary>The user's text, short enough and safe for one line of a terminal.</summary>
    public static string Excerpt(string text) =>
        string.Concat(text.Take(LongestExcerpt).Select(c => char.IsControl(c) ? ' ' : c))
        + (text.Length > LongestExcerpt ? "..." : "");

    /// <summary>The names from the nearest to the farthest, whatever their letter case.</summary>
    public static IEnumerable<string> ByNearness(string typed, IEnumerable<string> names) =>
        names.OrderBy(name => Distance(typed, name));

    /// <summary>Letters to add, drop, change or swap to turn one into the other.</summary>
    public static int Distance(string typed, string name)
    {
        string a = Excerpt(typed).ToUpperInvariant(),
            b = name.ToUpperInvariant();
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
