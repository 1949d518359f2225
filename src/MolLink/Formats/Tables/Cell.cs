using System.Globalization;

namespace MolLink.Formats;

internal enum CellKind
{
    Empty,
    Text,
    Integer,
    Real,
}

/// <summary>One value of a <see cref="Table"/>. Strings and numbers convert to it; null is an empty cell.</summary>
internal readonly record struct Cell
{
    private readonly string? text;
    private readonly long bits;

    private Cell(CellKind kind, string? text, long bits) => (Kind, this.text, this.bits) = (kind, text, bits);

    public static Cell Empty => default;

    public CellKind Kind { get; }

    /// <summary>The value as a real number: NaN for text and for an empty cell.</summary>
    public double Number =>
        Kind switch
        {
            CellKind.Integer => bits,
            CellKind.Real => BitConverter.Int64BitsToDouble(bits),
            _ => double.NaN,
        };

    public static implicit operator Cell(string? value) => value is null ? Empty : new(CellKind.Text, value, 0);

    public static implicit operator Cell(long value) => new(CellKind.Integer, null, value);

    public static implicit operator Cell(double value) =>
        new(CellKind.Real, null, BitConverter.DoubleToInt64Bits(value));

    public static implicit operator Cell(long? value) => value is { } number ? number : Empty;

    public static implicit operator Cell(double? value) => value is { } number ? number : Empty;

    /// <summary>The shortest text that reads back as the same value, in any locale.</summary>
    public override string ToString() =>
        Kind switch
        {
            CellKind.Text => text!,
            CellKind.Integer => bits.ToString(CultureInfo.InvariantCulture),
            CellKind.Real => Format(Number, "R"),
            _ => "",
        };

    /// <summary>Text for a person to read, with a real number rounded to some significant digits.</summary>
    public string ToString(int digits)
    {
        if (Kind != CellKind.Real)
        {
            return ToString();
        }

        // A count such as 123456 reads better whole than as 1.235e+05.
        double size = Math.Abs(Number);
        return Format(Number, size >= Math.Pow(10, digits) - 0.5 && size < 1e9 ? "F0" : $"G{digits}");
    }

    private static string Format(double value, string format) =>
        value switch
        {
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            double.NaN => "nan",
            0 => "0",
            _ => value.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e'),
        };
}
