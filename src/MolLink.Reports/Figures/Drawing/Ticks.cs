using System.Globalization;
using ScottPlot;

namespace MolLink.Reports.Drawing;

/// <summary>Chooses and labels the ticks of an axis. Their positions are fractions of its length.</summary>
internal static class Ticks
{
    private const double Slack = 1e-9;

    /// <summary>The finest ticks whose labels keep clear of each other along an axis of some length.</summary>
    public static Tick[] For(Scale scale, float length, bool horizontal)
    {
        int spacing = (scale.Log, horizontal) switch
        {
            (true, _) => 18,
            (_, true) => 36,
            _ => 24,
        };
        for (int most = Math.Max(2, (int)(length / spacing)); ; most--)
        {
            Tick[] ticks =
            [
                .. (scale.Log ? Logarithmic(scale, most) : Linear(scale, most)).Where(tick =>
                    tick.Position is >= -Slack and <= 1 + Slack
                ),
            ];
            if (most == 1 || HaveRoom(ticks, length, horizontal))
            {
                return ticks;
            }
        }
    }

    /// <summary>Ticks at the centres of cells numbered from 1.</summary>
    public static Tick[] ForCells(int cells, float length)
    {
        int step = (int)
            Math.Max(1, RoundStep(cells * (Lettering.Width(Number(cells, 1, cells), Lettering.Small) + 9) / length));
        return
        [
            .. Enumerable
                .Range(1, cells)
                .Where(cell => cell % step == 0 || (cell == 1 && step > cells))
                .Select(cell => Tick.Major((cell - 0.5) / cells, Number(cell, 1, cells))),
        ];
    }

    private static bool HaveRoom(Tick[] ticks, float length, bool horizontal)
    {
        float Extent(Tick tick) => horizontal ? Lettering.Width(tick.Label, Lettering.Small) + 8 : Lettering.LineHeight;
        Tick[] labelled = [.. ticks.Where(tick => tick.Label.Length > 0).OrderBy(tick => tick.Position)];
        return labelled
            .Zip(labelled.Skip(1), (a, b) => (b.Position - a.Position) * length >= (Extent(a) + Extent(b)) / 2)
            .All(fits => fits);
    }

    private static IEnumerable<Tick> Linear(Scale scale, int most)
    {
        (double low, double high) = scale.Log
            ? (Math.Pow(10, scale.Low), Math.Min(Math.Pow(10, scale.High), double.MaxValue))
            : (scale.Low, scale.High);
        double step = RoundStep((high - low) / most),
            first = Math.Floor(low / step);
        return Enumerable
            .Range(0, most + 2)
            .Select(i => (first + i) * step)
            .Select(value => Tick.Major(scale.Fraction(value), Number(value, step, Math.Max(-low, high))));
    }

    private static IEnumerable<Tick> Logarithmic(Scale scale, int most)
    {
        double decades = scale.High - scale.Low;
        if (decades < 0.8)
        {
            return Linear(scale, Math.Min(most, 5));
        }

        int stride = (int)Math.Max(1, RoundStep((decades / most) - Slack));
        bool fewDecades = Math.Floor(scale.High + Slack) - Math.Ceiling(scale.Low - Slack) < 1 && most > 2;
        List<Tick> ticks = [];
        for (int power = (int)Math.Floor(scale.Low); power <= scale.High + Slack; power++)
        {
            double At(int multiple) => (power + Math.Log10(multiple) - scale.Low) / decades;
            if (power % stride == 0 || stride <= 10)
            {
                ticks.Add(power % stride == 0 ? Tick.Major(At(1), PowerOfTen(power)) : new Tick(At(1), "", false));
            }

            for (int multiple = 2; multiple <= 9 && stride == 1; multiple++)
            {
                ticks.Add(
                    new Tick(
                        At(multiple),
                        fewDecades && multiple is 2 or 5 ? $"{multiple}×{PowerOfTen(power)}" : "",
                        false
                    )
                );
            }
        }

        return ticks;
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no smaller than a step.</summary>
    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power
            * (least / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
    }

    private static string PowerOfTen(int power) => "10" + Lettering.Superscript(power);

    private static string Number(double value, double step, double largest)
    {
        if (value == 0)
        {
            return "0";
        }

        int power = largest is >= 1e-3 and < 1e6 ? 0 : (int)Math.Floor(Math.Log10(largest));
        int decimals = Math.Clamp(power - (int)Math.Floor(Math.Log10(step) + Slack), 0, 15);
        string digits = (value / Math.Pow(10, power))
            .ToString($"F{decimals}", CultureInfo.InvariantCulture)
            .Replace('-', '−');
        return power == 0 ? digits : $"{digits}×{PowerOfTen(power)}";
    }
}
