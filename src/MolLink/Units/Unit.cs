namespace MolLink.Units;

/// <summary>
/// A unit as an exact multiple of the base units: 10^Decades × Multiplier / Divisor, the last two being whole numbers.
/// </summary>
internal sealed record Unit(Dimension Dimension, int Decades = 0, double Multiplier = 1, double Divisor = 1)
{
    private const string Prefixes = "afpnumcdk";
    private static readonly int[] PrefixDecades = [-18, -15, -12, -9, -6, -3, -2, -1, 3];
    private static readonly string[] PrefixWords =
    [
        "atto",
        "femto",
        "pico",
        "nano",
        "micro",
        "milli",
        "centi",
        "deci",
        "kilo",
    ];

    public static Unit One { get; } = new(Dimension.None);

    /// <summary>
    /// The unit with this symbol or name. Letter case counts in symbols, where mM is not mm, and not in words.
    /// </summary>
    public static Unit? Named(string name)
    {
        string word = name.ToLowerInvariant();
        if ((Unprefixed(word) ?? Prefixable(name)) is { } unit)
        {
            return unit;
        }

        for (int i = 0; i < Prefixes.Length; i++)
        {
            int length = word.StartsWith(PrefixWords[i], StringComparison.Ordinal) ? PrefixWords[i].Length : 0;
            if (length == 0 && name[0] != Prefixes[i])
            {
                continue;
            }

            var stem = Prefixable(name[Math.Max(1, length)..]);
            if (stem is not null)
            {
                return stem with { Decades = stem.Decades + PrefixDecades[i] };
            }
        }

        return null;
    }

    /// <summary>This unit times a power of another.</summary>
    public Unit Times(Unit other, int power) =>
        new(
            Dimension.Times(other.Dimension, power),
            Decades + (power * other.Decades),
            Multiplier * Math.Pow(power > 0 ? other.Multiplier : other.Divisor, Math.Abs(power)),
            Divisor * Math.Pow(power > 0 ? other.Divisor : other.Multiplier, Math.Abs(power))
        );

    private static Unit? Unprefixed(string word) =>
        word switch
        {
            "min" or "mins" or "minute" or "minutes" => new(Dimension.Seconds, Multiplier: 60),
            "h" or "hr" or "hrs" or "hour" or "hours" => new(Dimension.Seconds, Multiplier: 3600),
            "day" or "days" => new(Dimension.Seconds, Multiplier: 86400),
            "micron" or "microns" => new(Dimension.Micrometres),
            "molecule" or "molecules" or "vesicle" or "vesicles" => new(Dimension.Molecules),
            "%" => new(Dimension.None, -2),
            _ => null,
        };

    private static Unit? Prefixable(string name) =>
        (name.Length == 1 ? name : name.ToLowerInvariant()) switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" => new(Dimension.Seconds),
            "hz" => new(Dimension.RateConstant(1)),
            "m" or "metre" or "metres" or "meter" or "meters" => new(Dimension.Micrometres, 6),
            "L" or "l" or "litre" or "litres" or "liter" or "liters" => new(new Dimension(Length: 3), 15),
            "M" or "molar" => new(Dimension.Nanomolar, 9),

            // A mole is 1 M × 1 L, which keeps mol/L an exact power of ten.
            "mol" or "mole" or "moles" => new(new Dimension(Length: 3, Concentration: 1), 24),
            _ => null,
        };
}
