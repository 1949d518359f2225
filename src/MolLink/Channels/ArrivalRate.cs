using MolLink.Simulation;

namespace MolLink.Channels;

/// <summary>λ(t), the rate of the Poisson process of arrivals, as cubic pieces from time 0.</summary>
internal sealed class ArrivalRate : IInputRate
{
    private const double Tolerance = 1e-9;

    private readonly double[] starts,
        arrivedBefore;

    public ArrivalRate(RatePiece[] pieces, double present)
    {
        (Pieces, Present) = (pieces, present);
        starts = [.. pieces.Select(piece => piece.Start)];
        arrivedBefore = new double[pieces.Length];
        for (int i = 1; i < pieces.Length; i++)
        {
            arrivedBefore[i] = arrivedBefore[i - 1] + pieces[i - 1].Area;
        }

        Total = present + arrivedBefore[^1] + pieces[^1].Area;
        Cells = [.. pieces.Select(piece => new Cell(piece.End, piece.Floor, piece.Ceiling))];
        Peak = Cells.Max(cell => cell.Ceiling);
    }

    public RatePiece[] Pieces { get; }

    /// <summary>What thinning needs of each piece.</summary>
    public Cell[] Cells { get; }

    /// <summary>A rate that λ never passes.</summary>
    public double Peak { get; }

    /// <summary>The mean of the Poisson number of K that is in the receiver at time 0.</summary>
    public double Present { get; }

    /// <summary>The mean number of K in a whole trial, with what is <see cref="Present"/>.</summary>
    public double Total { get; }

    public static ArrivalRate Constant(double rate, double until, double present = 0) =>
        new([new RatePiece(0, Math.Max(until, double.Epsilon), rate, rate, rate, rate)], present);

    /// <summary>Follows a rate that is smooth between the <paramref name="breaks"/> and may jump at them.</summary>
    /// <param name="rate">The rate, given the index of the span between breaks and a time in it.</param>
    /// <param name="breaks">From 0 to the end, ascending.</param>
    /// <param name="noise">For each span, the error that does not matter however small the rate is.</param>
    /// <param name="present">See <see cref="Present"/>.</param>
    /// <param name="quickest">
    /// How soon after a break the rate can change. A short pulse in a long span would otherwise fall between the
    /// samples.
    /// </param>
    public static ArrivalRate Fit(
        Func<int, double, double> rate,
        double[] breaks,
        double[] noise,
        double present = 0,
        double quickest = double.PositiveInfinity
    )
    {
        List<RatePiece> pieces = [];
        for (int span = 0; span < breaks.Length - 1; span++)
        {
            double start = breaks[span],
                end = breaks[span + 1];
            double At(double time) => Math.Max(0, rate(span, time));
            void Cover(RatePiece piece, double y1, double y2)
            {
                double sixth = piece.Length / 6,
                    middle = piece.Start + (3 * sixth);
                double early = At(piece.Start + sixth),
                    half = At(middle),
                    late = At(piece.End - sixth);
                double error = Math.Max(
                    Math.Abs(piece.At(piece.Start + sixth) - early),
                    Math.Max(Math.Abs(piece.At(middle) - half), Math.Abs(piece.At(piece.End - sixth) - late))
                );
                RatePiece left = RatePiece.Through(piece.Start, middle, piece.B0, early, y1, half),
                    right = RatePiece.Through(middle, piece.End, half, y2, late, piece.B3);

                // The halves of a cubic that just fits are 16 times closer, and cost nothing more. Late in a trial,
                // time itself is coarse.
                double allowed =
                    (16 * Tolerance * piece.Floor)
                    + noise[span]
                    + ((piece.Ceiling - piece.Floor) * 4e-15 * piece.End / piece.Length);
                if (
                    (error <= allowed && (piece.Start > start || piece.Length <= quickest))
                    || piece.Length <= (1e-14 * piece.End) + (1e-40 * end)
                )
                {
                    pieces.AddRange(new[] { left, right }.Where(part => part.Length > 0));
                    return;
                }

                Cover(left, early, y1);
                Cover(right, y2, late);
            }

            double third = At(start + ((end - start) / 3)),
                twoThirds = At(end - ((end - start) / 3));
            Cover(RatePiece.Through(start, end, At(start), third, twoThirds, At(end)), third, twoThirds);
        }

        return new ArrivalRate([.. pieces], present);
    }

    public (double End, double Ceiling) PieceAround(double time)
    {
        Cell cell = Cells[PieceAt(time)];
        return (cell.End, cell.Ceiling);
    }

    public double[] Powers(double from, double until) => Pieces[PieceAt(from)].Powers(from, until);

    public ArrivalRate Times(double factor) => new([.. Pieces.Select(piece => piece.Times(factor))], factor * Present);

    /// <summary>The same curve, ending no later than <paramref name="end"/>.</summary>
    public ArrivalRate Until(double end)
    {
        if (end == 0)
        {
            return Constant(At(0), 0, Present);
        }

        IEnumerable<RatePiece> begun = Pieces.TakeWhile(piece => piece.Start < end);
        return new([.. begun.Select(piece => piece.End > end ? piece.Until(end) : piece)], Present);
    }

    public ArrivalRate WithPresent(double present) => new(Pieces, present);

    /// <summary>With a steady inflow more, and what that has left at time 0.</summary>
    public ArrivalRate Plus(double inflow, double present) =>
        new([.. Pieces.Select(piece => piece.Plus(inflow))], Present + present);

    public double At(double time) => Pieces[PieceAt(time)].At(time);

    /// <summary>Λ(t): the mean number of arrivals after time 0 and by <paramref name="time"/>.</summary>
    public double Arrivals(double time)
    {
        int piece = PieceAt(time);
        return arrivedBefore[piece] + Pieces[piece].Until(time).Area;
    }

    /// <summary>The mean of K at these times, in a receiver where it only degrades.</summary>
    public double[] MeanCounts(double degradation, IReadOnlyList<double> times)
    {
        Func<double, double> mean = MeanCount(degradation, Present);
        return [.. times.Select(mean)];
    }

    /// <summary>
    /// The mean number in a pool that this rate fills and that each molecule leaves at the rate
    /// <paramref name="loss"/>, against time.
    /// </summary>
    public Func<double, double> MeanCount(double loss, double initial)
    {
        double After(double count, RatePiece piece) => (count * Math.Exp(-loss * piece.Length)) + piece.Surviving(loss);
        double[] atStart = new double[Pieces.Length];
        atStart[0] = initial;
        for (int piece = 1; piece < Pieces.Length; piece++)
        {
            atStart[piece] = After(atStart[piece - 1], Pieces[piece - 1]);
        }

        return time =>
        {
            int piece = PieceAt(time);
            return After(atStart[piece], Pieces[piece].Until(time));
        };
    }

    public int PieceAt(double time)
    {
        // By hand, as the limit of a stream asks for each arrival and slot, and a comparer costs more than the search.
        int low = 0,
            high = starts.Length - 1;
        while (low <= high)
        {
            int middle = (low + high) >>> 1;
            if (starts[middle] == time)
            {
                return middle;
            }

            if (starts[middle] < time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle - 1;
            }
        }

        return high;
    }

    internal readonly record struct Cell(double End, double Floor, double Ceiling);
}
