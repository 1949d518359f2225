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
            double end = Math.Min(first.Pieces[i].End, second.Pieces[j].End);
            (RatePiece a, RatePiece b) = (Part(first.Pieces[i], start, end), Part(second.Pieces[j], start, end));
            pieces.Add(new RatePiece(start, end, a.B0 + b.B0, a.B1 + b.B1, a.B2 + b.B2, a.B3 + b.B3));
            (start, i, j) = (end, first.Pieces[i].End == end ? i + 1 : i, second.Pieces[j].End == end ? j + 1 : j);
        }

        return new ArrivalRate([.. pieces], first.Present + second.Present);
    }

    private static RatePiece Part(RatePiece piece, double start, double end) =>
        Mirrored(Mirrored(piece.Until(end)).Until(-start));

    private static RatePiece Mirrored(RatePiece piece) =>
        new(-piece.End, -piece.Start, piece.B3, piece.B2, piece.B1, piece.B0);
}
