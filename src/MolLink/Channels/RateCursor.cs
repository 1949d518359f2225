using System.Runtime.CompilerServices;

namespace MolLink.Channels;

/// <summary>How far a filter may step while it takes λ(t) for its mean over the step. Threads may share one.</summary>
internal sealed class RateSteps
{
    // Fewer arrivals than this in a piece cannot be told from their mean.
    private const double NegligibleArrivals = 1e-14;

    /// <param name="rate">λ(t).</param>
    /// <param name="response">
    /// How soon, as a rate, the receiver responds to an arrival. Within a much shorter step, it matters less when one
    /// came.
    /// </param>
    /// <param name="tolerance">
    /// The relative change of λ in a step, times the share of that response which falls in the step.
    /// </param>
    public RateSteps(ArrivalRate rate, double response, double tolerance)
    {
        Rate = rate;
        RatePiece[] pieces = rate.Pieces;
        Longest = Array.ConvertAll(pieces, piece =>
        {
            double slope =
                3
                * Math.Max(
                    Math.Abs(piece.B2 - piece.B1),
                    Math.Max(Math.Abs(piece.B1 - piece.B0), Math.Abs(piece.B3 - piece.B2))
                )
                / piece.Length;
            if (slope == 0)
            {
                return double.PositiveInfinity;
            }

            double span = tolerance * piece.Ceiling / slope;
            return piece.Area < NegligibleArrivals ? piece.Length : Math.Max(span, Math.Sqrt(span / response));
        });
        Reach = new double[pieces.Length];
        Reach[^1] = double.PositiveInfinity;
        for (int i = pieces.Length - 2; i >= 0; i--)
        {
            bool jumps = Math.Abs(pieces[i].B3 - pieces[i + 1].B0) > 1e-6 * (pieces[i].B3 + pieces[i + 1].B0);
            Reach[i] = jumps ? pieces[i].End : Math.Min(pieces[i].End + Longest[i + 1], Reach[i + 1]);
        }
    }

    public ArrivalRate Rate { get; }

    /// <summary>The longest step that starts in each piece.</summary>
    public double[] Longest { get; }

    /// <summary>The latest end of a step that starts in each piece.</summary>
    public double[] Reach { get; }
}

/// <summary>Walks along λ(t) in steps.</summary>
internal struct RateCursor(RateSteps steps)
{
    private int piece;
    private double arrivalsInPiece;

    public double Time { get; private set; }

    public readonly double LatestEnd
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            double.MinNative(Time + steps.Longest[piece], steps.Reach[piece]) is var end && end > Time
                ? end
                : Math.BitIncrement(Time);
    }

    /// <summary>Moves on, and gives the mean of λ over the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StepTo(double end)
    {
        RatePiece[] pieces = steps.Rate.Pieces;
        double arrivals = -arrivalsInPiece;
        for (; piece < pieces.Length - 1 && pieces[piece].End <= end; piece++)
        {
            arrivals += pieces[piece].Area;
        }

        arrivalsInPiece = pieces[piece].AreaUntil(end);
        double mean = double.MaxNative(0, arrivals + arrivalsInPiece) / (end - Time);
        Time = end;
        return mean;
    }
}
