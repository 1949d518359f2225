namespace MolLink.Channels;

/// <summary>The rate of two Poisson processes together.</summary>
internal static class RateSum
{
    /// <summary>
    /// Exact, since cubics add once they are cut at the same times. It ends where the shorter one does.
    /// </summary>
    public static ArrivalRate Of(ArrivalRate first, ArrivalRate second)
    {
        List<RatePiece> pieces = [];
        double start = 0;
        for (int i = 0, j = 0; i < first.Pieces.Length && j < second.Pieces.Length; )
        {
            (RatePiece a, RatePiece b) = (first.Pieces[i], second.Pieces[j]);
            double end = Math.Min(a.End, b.End);
            pieces.Add(Part(a, start, end).Plus(Part(b, start, end)));
            start = end;
            i += a.End == end ? 1 : 0;
            j += b.End == end ? 1 : 0;
        }

        return new ArrivalRate([.. pieces], first.Present + second.Present);
    }

    private static RatePiece Part(RatePiece piece, double start, double end) =>
        Mirrored(Mirrored(piece.Until(end)).Until(-start));

    private static RatePiece Mirrored(RatePiece piece) =>
        new(-piece.End, -piece.Start, piece.B3, piece.B2, piece.B1, piece.B0);
}
