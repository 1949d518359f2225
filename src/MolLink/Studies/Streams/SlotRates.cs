using MolLink.Channels;

namespace MolLink.Studies;

/// <summary>
/// The arrival rate within one slot, for any history. Each earlier slot's share is a cubic on one common grid, so the
/// shares add.
/// </summary>
internal sealed class SlotRates
{
    private readonly RatePiece[][] byLag;
    private readonly double[] releases;
    private readonly double background;

    public SlotRates(SlotPulse pulse, double period, double background)
    {
        (releases, this.background) = (pulse.Releases, background);
        List<double> grid = [0];
        foreach (
            double cut in CoarseRate
                .Of(pulse.Unit)
                .Where(piece => piece.End < pulse.Span)
                .Select(piece => piece.End % period)
                .Order()
        )
        {
            if (Math.Min(cut - grid[^1], period - cut) > 1e-9 * period)
            {
                grid.Add(cut);
            }
        }

        grid.Add(period);
        byLag =
        [
            .. Enumerable
                .Range(0, pulse.Slots)
                .Select(lag =>
                    grid.Zip(grid.Skip(1), (start, end) =>
                        {
                            // The ends are read from just inside, since the rate may jump there.
                            double At(double share) => pulse.At((lag * period) + start + (share * (end - start)));
                            return RatePiece.Through(start, end, At(1e-7), At(1.0 / 3), At(2.0 / 3), At(1 - 1e-7));
                        })
                        .ToArray()
                ),
        ];
    }

    /// <param name="latestFirst">The slot's own symbol, and then the earlier ones.</param>
    public ArrivalRate After(IEnumerable<int> latestFirst)
    {
        RatePiece[] sum =
        [
            .. byLag[0]
                .Select(cell => new RatePiece(cell.Start, cell.End, background, background, background, background)),
        ];
        foreach ((RatePiece[] shares, int symbol) in byLag.Zip(latestFirst))
        {
            for (int i = 0; i < sum.Length; i++)
            {
                (RatePiece had, RatePiece more) = (sum[i], shares[i].Times(releases[symbol]));
                sum[i] = new(
                    had.Start,
                    had.End,
                    had.B0 + more.B0,
                    had.B1 + more.B1,
                    had.B2 + more.B2,
                    had.B3 + more.B3
                );
            }
        }

        return new ArrivalRate(sum, 0);
    }
}
