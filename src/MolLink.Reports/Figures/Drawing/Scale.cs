namespace MolLink.Reports.Drawing;

/// <summary>
/// The range of an axis. On a log axis <paramref name="Low"/> and <paramref name="High"/> are powers of ten.
/// </summary>
internal sealed record Scale(double Low, double High, bool Log)
{
    // Far enough off the axis that a line towards it is vertical, and near enough for arithmetic.
    private const double FarOff = 1e6;
    private const double Largest = 1e300;

    /// <summary>The range that shows the values, within the limits of the axis.</summary>
    /// <param name="axis">The axis.</param>
    /// <param name="values">The data; those that the axis cannot show are ignored.</param>
    /// <param name="margin">The room to leave at an end that has no limit, as a fraction of the range.</param>
    public static Scale Fit(Axis axis, IEnumerable<double> values, double margin)
    {
        double? Place(double? value)
        {
            if (value is not { } v || !double.IsFinite(v) || (axis.Log && v <= 0))
            {
                return null;
            }

            return axis.Log ? Math.Log10(v) : Math.Clamp(v, -Largest, Largest);
        }

        (double? min, double? max) = (Place(axis.Min), Place(axis.Max));
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            if (Place(value) is { } place)
            {
                (low, high) = (Math.Min(low, place), Math.Max(high, place));
            }
        }

        if (low > high)
        {
            (low, high) = axis.Log ? (-1, 0) : (0, 1);
        }

        (low, high) = (min ?? Math.Min(low, max ?? low), max ?? Math.Max(high, min ?? high));
        if (!axis.Log && low == 0 && high == 0 && max is null)
        {
            high = 1;
        }

        if (high - low <= 1e-12 * Math.Abs(high) + (1 / Largest))
        {
            double half = axis.Log || Math.Abs(low) < 1e-290 ? 1 : Math.Abs(low) / 2;
            return new Scale(
                min is not null && max is null ? low : low - half,
                max is not null && min is null ? low : low + half,
                axis.Log
            );
        }

        double room = margin * (high - low);
        return new Scale(min ?? low - room, max ?? high + room, axis.Log);
    }

    /// <summary>False for a value that has no place on this kind of axis, however long.</summary>
    public bool CanShow(double value) => double.IsFinite(value) && (!Log || value > 0);

    /// <summary>
    /// Where a value lies, from 0 at one end of the axis to 1 at the other. Zero is far below a log axis.
    /// </summary>
    public double Fraction(double value) =>
        Math.Clamp(((Log ? Math.Log10(Math.Max(value, 0)) : value) - Low) / (High - Low), -FarOff, FarOff);
}
