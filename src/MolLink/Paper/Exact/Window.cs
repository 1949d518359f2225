namespace MolLink.Paper;

/// <summary>
/// The hidden states that the filter keeps. A column is one value of N = K + XK, which changes slowly, and a row is one
/// value of XK. A state with more free K than <paramref name="MostK"/> binds only as fast as one with that many, so
/// that a corner without mass cannot set the pace.
/// </summary>
internal readonly record struct Window(int FirstN, int LastN, int FirstXK, int LastXK, int MostK)
{
    public int Columns => LastN - FirstN + 1;

    public int Rows => LastXK - FirstXK + 1;

    /// <summary>The most free K that binds in a row.</summary>
    public int BindingK(int xk) => Math.Clamp(LastN - xk, 0, MostK);

    /// <summary>Widened evenly to whole vectors.</summary>
    public Window Filling(int lanes)
    {
        int columns = (Columns + lanes - 1) / lanes * lanes,
            first = Math.Max(0, FirstN - ((columns - Columns) / 2));
        return this with { FirstN = first, LastN = first + columns - 1 };
    }

    /// <summary>With each of these edges moved outwards, by twice as much at each attempt.</summary>
    public Window Grown(Edges edges, int attempt)
    {
        int By(Edges edge, int size) => (edges & edge) != 0 ? (1 + (size / 16)) << Math.Min(attempt, 8) : 0;
        return new(
            Math.Max(0, FirstN - By(Edges.FirstN, Columns)),
            LastN + By(Edges.LastN, Columns),
            Math.Max(0, FirstXK - By(Edges.FirstXK, Rows)),
            LastXK + By(Edges.LastXK, Rows),
            MostK + By(Edges.MostK, MostK)
        );
    }
}

[Flags]
internal enum Edges
{
    None = 0,
    FirstN = 1,
    LastN = 2,
    FirstXK = 4,
    LastXK = 8,
    MostK = 16,
    LastMode = 32,
}

/// <summary>A distribution over a window: its mass, and the rest as shares of that.</summary>
/// <param name="Mass">Not normalised.</param>
/// <param name="MeanN">Of K + XK.</param>
/// <param name="MeanXK">J_s.</param>
/// <param name="InFirstN">In the first column.</param>
/// <param name="InLastN">In the last column.</param>
/// <param name="InFirstXK">In the first row.</param>
/// <param name="InLastXK">In the last row.</param>
/// <param name="AtMostK">In states with <see cref="Window.MostK"/> or more.</param>
/// <param name="TruncationError">On the last of the <see cref="SlowModes"/>, where only those are kept.</param>
internal readonly record struct GridSummary(
    double Mass,
    double MeanN,
    double MeanXK,
    double InFirstN,
    double InLastN,
    double InFirstXK,
    double InLastXK,
    double AtMostK,
    double TruncationError = 0
);
