namespace MolLink.Channels;

/// <summary>
/// The arrival rate within one slot, for any history. Each earlier slot's share is a cubic on one common grid, so the
/// shares add. Threads may share one.
/// </summary>
internal sealed class SlotRates
{
    // Of the period: the shortest cell, and how far inside a cell its ends are read, since the rate may jump there.
    private const double ShortestCell = 1e-9,
        Inside = 1e-7;

    private readonly ArrivalLaw law;
    private readonly double[] grid;

    // For each shape, by the slots since its release, and then by cell.
    private readonly Dictionary<ArrivalRate, RatePiece[][]> shares = [];

    public SlotRates(ArrivalLaw law)
    {
        this.law = law;
        grid = Grid(law);
        foreach (Pulse pulse in law.Pulses)
        {
            foreach (ArrivalRate shape in pulse.Shapes)
            {
                shares[shape] = [.. Enumerable.Range(0, pulse.Reach).Select(lag => Share(pulse, shape, lag))];
            }
        }
    }

    /// <inheritdoc cref="ArrivalLaw.RateIn"/>
    public ArrivalRate In(int slot, IEnumerable<int[]> latestFirst)
    {
        RatePiece[] sum = Cells((start, end) => new RatePiece(start, end, 0, 0, 0, 0).Plus(law.Background));
        foreach ((int lag, int[] symbols) in latestFirst.Take(law.Reach).Index())
        {
            for (int sender = 0; sender < symbols.Length; sender++)
            {
                Add(sum, law.PulseOf(sender, slot - lag), lag, law.Alphabets[sender].Outcomes(symbols[sender]));
            }
        }

        return new ArrivalRate(sum, 0);
    }

    private static double[] Grid(ArrivalLaw law)
    {
        double period = law.Slots.Period;
        IEnumerable<double> CutsOf(Pulse pulse) =>
            pulse.Shapes.SelectMany(CoarseRate.Of).Select(piece => piece.End).Where(end => end < pulse.Span);

        List<double> grid = [0];
        foreach (double cut in law.Pulses.SelectMany(CutsOf).Select(end => end % period).Order())
        {
            if (Math.Min(cut - grid[^1], period - cut) > ShortestCell * period)
            {
                grid.Add(cut);
            }
        }

        return [.. grid, period];
    }

    private void Add(RatePiece[] sum, Pulse pulse, int lag, IEnumerable<(int Symbol, double Chance)> outcomes)
    {
        if (lag >= pulse.Reach)
        {
            return;
        }

        foreach ((int symbol, double chance) in outcomes)
        {
            (ArrivalRate shape, double scale) = pulse.PartsOf(symbol);
            RatePiece[] share = shares[shape][lag];
            for (int cell = 0; cell < sum.Length; cell++)
            {
                sum[cell] = sum[cell].Plus(share[cell].Times(chance * scale));
            }
        }
    }

    private RatePiece[] Share(Pulse pulse, ArrivalRate shape, int lag) =>
        Cells(
            (start, end) =>
            {
                double At(double part) =>
                    pulse.Height(shape, (lag * law.Slots.Period) + start + (part * (end - start)));
                return RatePiece.Through(start, end, At(Inside), At(1.0 / 3), At(2.0 / 3), At(1 - Inside));
            }
        );

    private RatePiece[] Cells(Func<double, double, RatePiece> between) => [.. grid.Zip(grid.Skip(1), between)];
}
