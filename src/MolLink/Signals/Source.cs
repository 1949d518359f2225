namespace MolLink.Signals;

/// <summary>
/// Either transmitter, as the channel sees it: K is born at a steady rate, and may wait inside before it leaves or
/// degrades.
/// </summary>
/// <param name="Births">Molecules a second for each symbol.</param>
/// <param name="Turnover">r_d + r_v; infinite when K leaves at once.</param>
/// <param name="ReleasedShare">r_v / (r_d + r_v).</param>
/// <param name="Duration">When births end.</param>
internal sealed record Source(double[] Births, double Turnover, double ReleasedShare, double Duration)
{
    public const string Silence = "the transmitter releases nothing";

    public bool Waits => double.IsFinite(Turnover);

    public static Source Of(Transmitter transmitter)
    {
        double duration = transmitter.Duration ?? double.PositiveInfinity;
        if (transmitter is not TranslationTransmitter cell)
        {
            return new Source([.. ((PoissonTransmitter)transmitter).Release], double.PositiveInfinity, 1, duration);
        }

        double turnover = cell.Degradation + cell.Encapsulation;
        return new Source(
            [.. cell.Mrna.Select(mrna => mrna * cell.Translation)],
            turnover,
            turnover > 0 ? cell.Encapsulation / turnover : 0,
            duration
        );
    }

    public bool IsSilent(bool startsSteady) =>
        ReleasedShare == 0 || (Duration == 0 && !startsSteady) || Births.All(births => births == 0);

    /// <summary>Vesicles a second once the transmitter has settled.</summary>
    public double Release(int symbol) => Births[symbol] * ReleasedShare;
}
