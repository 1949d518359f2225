using System.Globalization;
using System.Numerics;

namespace MolLink.Units;

/// <summary>A number as it was typed: ±Digits × 10^Exponent.</summary>
internal sealed record DecimalNumber(bool Negative, string Digits, int Exponent)
{
    /// <summary>Far more digits than a double holds, so that a quotient is rounded only once in effect.</summary>
    private const int GuardDigits = 60;

    public bool IsZero => !Digits.AsSpan().ContainsAnyExcept('0');

    /// <summary>
    /// The double nearest to this many of a unit, in base units. Scaling in decimal makes 300 ms the same double as 0.3
    /// s.
    /// </summary>
    public double InBaseUnits(Unit unit)
    {
        var scaled = unit.Multiplier == unit.Divisor ? this : Scaled(unit.Multiplier, unit.Divisor);
        string exponent = (scaled.Exponent + unit.Decades).ToString(CultureInfo.InvariantCulture);
        double size = double.Parse(scaled.Digits + "e" + exponent, NumberStyles.Float, CultureInfo.InvariantCulture);
        return Negative ? -size : size;
    }

    private DecimalNumber Scaled(double multiplier, double divisor)
    {
        var digits =
            BigInteger.Parse(Digits + new string('0', GuardDigits), CultureInfo.InvariantCulture)
            * (long)multiplier
            / (long)divisor;
        return new(Negative, digits.ToString(CultureInfo.InvariantCulture), Exponent - GuardDigits);
    }
}
