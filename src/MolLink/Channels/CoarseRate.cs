namespace MolLink.Channels;

/// <summary>An arrival rate in few enough pieces to write down.</summary>
internal static class CoarseRate
{
    /// <summary>The largest error, as a share of the rate's peak.</summary>
    public const double Tolerance = 1e-6;

    // The error is only sampled, so it is held a little below the tolerance.
    private const double Margin = 0.9;
    private const int LeastSamples = 48;

    /// <summary>Joins neighbouring pieces for as long as one cubic follows them. A jump stays where it is.</summary>
    public static List<RatePiece> Of(ArrivalRate rate)
    {
        RatePiece[] fine = rate.Pieces;
        double allowed = Margin * Tolerance * fine.Max(piece => Math.Max(piece.B0, piece.B3));
        List<RatePiece> coarse = [];
        for (int first = 0, last; first < fine.Length; first = last + 1)
        {
            RatePiece best = fine[last = first];
            for (int step = 1; step > 0; )
            {
                if (
                    last + step < fine.Length
                    && Join(rate, fine.AsSpan(first..(last + step + 1)), allowed) is { } longer
                )
                {
                    (best, last, step) = (longer, last + step, 2 * step);
                }
                else
                {
                    step /= 2;
                }
            }

            coarse.Add(best);
        }

        return coarse;
    }

    private static RatePiece? Join(ArrivalRate rate, ReadOnlySpan<RatePiece> fine, double allowed)
    {
        double start = fine[0].Start,
            end = fine[^1].End,
            third = (end - start) / 3;
        var joined = RatePiece.Through(
            start,
            end,
            fine[0].B0,
            rate.At(start + third),
            rate.At(end - third),
            fine[^1].B3
        );
        int samples = 2 + (LeastSamples / fine.Length);
        foreach (RatePiece piece in fine)
        {
            for (int i = 0; i <= samples; i++)
            {
                double time = piece.Start + (piece.Length * i / samples);
                if (Math.Abs(joined.At(time) - piece.At(time)) > allowed)
                {
                    return null;
                }
            }
        }

        return joined;
    }
}
