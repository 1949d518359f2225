using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace MolLink.Units;

/// <summary>A finite value in the base units of its dimension: s, µm, nM and molecules.</summary>
internal readonly record struct Quantity(double Value, Dimension Dimension)
{
    /// <summary>In characters. It also bounds how deep brackets can nest.</summary>
    public const int LongestText = 200;

    /// <summary>
    /// Reads "number unit", or a number alone. The problem completes a sentence that starts with the text: "has a
    /// comma...".
    /// </summary>
    public static bool TryParse(string text, out Quantity quantity, [NotNullWhen(false)] out string? problem)
    {
        try
        {
            (quantity, problem) = (Parse(text), null);
            return true;
        }
        catch (FormatException fault)
        {
            (quantity, problem) = (default, fault.Message);
            return false;
        }
    }

    /// <summary>
    /// The value in the base units of <paramref name="wanted"/>, or null if it measures something else. A concentration
    /// is also molecules per volume, and the word "molecules" may be left out, as in a binding constant in µm³/s.
    /// </summary>
    public double? In(Dimension wanted)
    {
        var excess = Dimension.Times(wanted, -1);
        bool countLeftOut = Dimension is { Count: 0, Concentration: 0 };
        bool alike =
            excess.Time == 0
            && excess.Length == 3 * excess.Concentration
            && (countLeftOut || excess.Count == -excess.Concentration);
        return alike ? Value * Math.Pow(Amount.MoleculesPerNanomolarCubicMicrometre, excess.Concentration) : null;
    }

    /// <summary>The shortest text that reads back as the same bits.</summary>
    public override string ToString() =>
        $"{Value.ToString(CultureInfo.InvariantCulture).ToLowerInvariant()} {Dimension}".TrimEnd();

    private static Quantity Parse(string text)
    {
        if (text.Length > LongestText)
        {
            throw new FormatException("is too long for a number and its unit");
        }

        var scanner = new QuantityScanner(text);
        var number = scanner.ReadNumber();
        var unit = scanner.ReadUnit();
        double value = number.InBaseUnits(unit);
        if (!double.IsFinite(value))
        {
            throw new FormatException("is too large a number");
        }

        if (value == 0 && !number.IsZero)
        {
            throw new FormatException("is too small a number to tell from 0");
        }

        return new(value, unit.Dimension);
    }
}
