using MolLink.Units;

namespace MolLink.Tests.Units;

public class QuantityTests
{
    [Theory]
    [InlineData(
        "8 /s",
        "8/s|8 1/s|8 s^-1|8 s⁻¹|8 s-1|8 s−1|8 s^(-1)|8 s^{-1}|8 s**-1|8 per second|8 Hz|480 /min|28800 "
            + "h^-1|0.008 /ms|+8.0 / sec|8\u00A0/s|8\u202F/s|８ /s"
    )]
    [InlineData("0.1 /s", "6 /min|360 1/h|8640 /day")]
    [InlineData("0.3 s", "300 ms|300ms|0.005 min|.3 s|3e-1 s|3E5 µs|300 milliseconds|0.3 Seconds")]
    [InlineData("1 um", "1 µm|1 μm|1000 nm|1e-3 mm|1e-6 m|1 micron|1 micrometre")]
    [InlineData("1000000 nM", "1 mM|1000 uM|1e-3 mol/L|1 mmol/l|1 mol m^-3|1_000 µM|10^6 nM|10⁻³ M|1 millimolar")]
    [InlineData("0.1 um^2/s", "0.1 µm²/s|0.1 um2/s|1e-9 cm^2 s^-1|1e-13 m²·s⁻¹|0.1 um^2.s^-1")]
    [InlineData(
        "0.00012 /(nM s)",
        "1.2e-4 nM^-1 s^-1|1.2e-4 1/(nM*s)|1.2e-4 /nM/s|1.2e-4 /nM s|1.2e5 M^-1 s^-1|1.2e5 "
            + "M-1s-1|1.2×10^-4 (nM s)^-1|1.2 x 10⁻⁴ /(nM·s)|1.2e−4 per nM per s|1.2e5 L/mol s^-1|7.2 /(uM min)"
    )]
    [InlineData("2e-06 /(nM^2 s)", "2 uM^-2 s^-1|2e12 /M²/s")]
    [InlineData("1 um^3", "1 fL|1e-15 L")]
    [InlineData("7 molecules", "7 molecule|7Molecules")]
    [InlineData("-0.02", "−2 %|–0.02|-2e-2")]
    public void Every_spelling_gives_the_same_bits(string plain, string spellings) =>
        Assert.All(spellings.Split('|').Append(plain), text => Assert.Equal(plain, Parse(text).ToString()));

    [Theory]
    [InlineData("1,5 nM", "comma")]
    [InlineData("1,500 nM", "comma")]
    [InlineData("1 500 nM", "second number")]
    [InlineData("1/60 s", "second number")]
    [InlineData("1.000.000 nM", "second number")]
    [InlineData("NaN /s", "finite")]
    [InlineData("-Infinity", "finite")]
    [InlineData("1e309 s", "too large")]
    [InlineData("1e308 M", "too large")]
    [InlineData("1e-400 s", "too small")]
    [InlineData("1 NM", "unknown unit \"NM\"")]
    [InlineData("1 /(nM s", "never closed")]
    [InlineData("1 /nM s)", "closing bracket")]
    [InlineData("1 s^0.5", "whole number")]
    [InlineData("1 ((h^9)^9)^9", "power")]
    [InlineData("nM", "start with a number")]
    [InlineData("", "start with a number")]
    public void A_fault_is_named(string text, string expected)
    {
        Assert.False(Quantity.TryParse(text, out _, out string? problem));
        Assert.Contains(expected, problem, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_quantities_of_one_kind_convert()
    {
        Assert.Null(Parse("1 mm").In(Dimension.Nanomolar));
        Assert.Null(Parse("1 mM").In(Dimension.Micrometres));
        Assert.Null(Parse("1 /s").In(Dimension.RateConstant(2)));
        Assert.Null(Parse("1 molecules").In(Dimension.None));
        Assert.Null(Parse("1 nM").In(Dimension.Molecules));
        Assert.Equal(602_214.076, Parse("1 amol").In(Dimension.Molecules)!.Value, 1e-6);
        Assert.Equal(16.6054, Parse("10 molecules/fL").In(Dimension.Nanomolar)!.Value, 1e-4);
        Assert.Equal(0.602214076, Parse("1 um^3/s").In(Dimension.RateConstant(2)));
    }

    [Fact]
    public void Base_units_come_through_bit_for_bit()
    {
        var random = new Random(1);
        for (int i = 0; i < 5000; i++)
        {
            double value = BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000));
            var quantity = new Quantity(
                value,
                new(random.Next(-3, 4), random.Next(-3, 4), random.Next(-3, 4), random.Next(-3, 4))
            );
            Assert.Equal(quantity, Parse(quantity.ToString()));
            Assert.Equal(value, quantity.In(quantity.Dimension));
        }
    }

    [Fact]
    public void Any_text_gives_a_finite_value_or_a_reason()
    {
        string[] pieces =
        [
            "1",
            "0",
            "25",
            "999999",
            ".",
            ",",
            "e",
            "-",
            "−",
            "^",
            "⁻",
            "²",
            "×10^",
            "(",
            ")",
            "/",
            "*",
            " ",
            " ",
            "nM",
            "µm",
            "s",
            "min",
            "h",
            "mol",
            "per ",
            "%",
            "_",
            "\0",
            "\uD800",
            "٣",
            "inf",
        ];
        var random = new Random(2);
        int values = 0;
        for (int i = 0; i < 10_000; i++)
        {
            string text = (i % 2 == 0 ? "3" : "") + string.Concat(random.GetItems(pieces, random.Next(8)));
            bool read = Quantity.TryParse(text, out var quantity, out string? problem);
            Assert.True(
                read
                    ? double.IsFinite(quantity.Value) && !text.Contains(',', StringComparison.Ordinal)
                    : problem!.Split(' ')[0] is "has" or "is" or "does",
                text
            );
            values += read ? 1 : 0;
        }

        Assert.InRange(values, 500, 9500);
        Assert.False(Quantity.TryParse("1 " + new string('(', 1_000_000), out _, out _));
    }

    private static Quantity Parse(string text) =>
        Quantity.TryParse(text, out var quantity, out string? problem)
            ? quantity
            : throw new FormatException($"{text} {problem}");
}
