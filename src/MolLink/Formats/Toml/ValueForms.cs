using System.Globalization;
using MolLink.Units;

namespace MolLink.Formats.Toml;

/// <summary>
/// How one kind of value is read and written. Reading throws a <see cref="FormatException"/> that says what is wrong.
/// </summary>
/// <param name="Expected">What to write, with an example, for messages.</param>
/// <param name="Read">From what was typed.</param>
/// <param name="Write">To TOML that reads back as the same bits.</param>
internal sealed record ValueForm<T>(string Expected, Func<TomlValue, T> Read, Func<T, string> Write)
{
    public T ReadAt(TomlValue value, string key, string? place)
    {
        try
        {
            return Read(value);
        }
        catch (FormatException fault)
        {
            throw new ScenarioException(key, $"{fault.Message}; expected {Expected}", place);
        }
    }
}

/// <summary>The kinds of value that a scenario holds.</summary>
internal static class ValueForms
{
    public static ValueForm<double> Number { get; } = Measure(Dimension.None, "a number without a unit, such as 0.5");

    public static ValueForm<double> Time { get; } = Measure(Dimension.Seconds, "a time, such as \"10 s\"");

    public static ValueForm<double> Length { get; } = Measure(Dimension.Micrometres, "a length, such as \"1 um\"");

    public static ValueForm<double> Concentration { get; } =
        Measure(Dimension.Nanomolar, "a concentration, such as \"1000 nM\"");

    public static ValueForm<double> Diffusion { get; } =
        Measure(Dimension.Diffusion, "a diffusion coefficient, such as \"0.1 um^2/s\"");

    public static ValueForm<double> Rate { get; } = Measure(Dimension.RateConstant(1), "a rate, such as \"0.1 /s\"");

    public static ValueForm<double> Binding { get; } =
        Measure(Dimension.RateConstant(2), "a binding constant, such as \"0.016 /(nM s)\"");

    public static ValueForm<double> Release { get; } =
        Rate with
        {
            Read = value => ValueIn(value, Dimension.MoleculesPerSecond),
        };

    public static ValueForm<double> Count { get; } =
        Number with
        {
            Read = value => ValueIn(value, Dimension.Molecules),
        };

    public static ValueForm<string> Text { get; } = new("text in quotes", Scalar, TomlValue.Quote);

    public static ValueForm<bool> Switch { get; } =
        new("true or false", value => Word(value, "false", "true") == 1, on => on ? "true" : "false");

    public static ValueForm<Amount> Amount { get; } =
        new(
            "molecules, such as 60, or a concentration, such as \"50 nM\"",
            value =>
                Parse(value).In(Dimension.Nanomolar) is { } nanomolar
                    ? MolLink.Amount.Nanomolar(nanomolar)
                    : MolLink.Amount.Molecules(Count.Read(value)),
            amount => (amount.IsConcentration ? Concentration : Count).Write(amount.Value)
        );

    public static ValueForm<Voxel> Voxel { get; } =
        new(
            "three whole numbers, such as [2, 3, 2]",
            value =>
                value.Items is [var x, var y, var z]
                    ? new(Coordinate(x), Coordinate(y), Coordinate(z))
                    : throw Fault(value, "is not a list of three"),
            voxel => voxel.ToString()
        );

    /// <summary>Null stands for "optimal".</summary>
    public static ValueForm<double?> Gamma { get; } =
        new(
            "\"optimal\" or a number, such as 10",
            value => Is(value, "optimal") ? null : Number.Read(value),
            gamma => gamma is { } given ? Number.Write(given) : "\"optimal\""
        );

    public static ValueForm<Threshold> Threshold { get; } =
        new(
            "a log-likelihood ratio, such as 200, a count, such as \"7 molecules\", or \"best\"; "
                + "for more than two symbols, a list of ratios or of counts",
            value => value.Items is null && Is(value, "best") ? MolLink.Threshold.Best : Thresholds(value),
            WriteThreshold
        );

    /// <summary>One of some words, as its index.</summary>
    public static ValueForm<int> Choice(params string[] words) =>
        new(
            string.Join(" or ", words.Select(TomlValue.Quote)),
            value => Word(value, words),
            index => TomlValue.Quote(words[index])
        );

    public static ValueForm<IReadOnlyList<T>> ListOf<T>(ValueForm<T> item, string expected) =>
        new(
            expected,
            value => [.. (value.Items ?? throw Fault(value, "is not a list in square brackets")).Select(item.Read)],
            items => $"[{string.Join(", ", items.Select(item.Write))}]"
        );

    /// <summary>TOML's integers end at 2^63 - 1, so larger ones are written in quotes.</summary>
    public static ValueForm<ulong> Whole(ulong least, ulong most) =>
        new(
            FormattableString.Invariant($"a whole number from {least} to {most}"),
            value =>
                WholeNumber(value) is var number && number >= least && number <= most
                    ? (ulong)number
                    : throw Fault(value, "is out of range"),
            number =>
                number <= long.MaxValue
                    ? number.ToString(CultureInfo.InvariantCulture)
                    : FormattableString.Invariant($"\"{number}\"")
        );

    private static Threshold Thresholds(TomlValue value)
    {
        IReadOnlyList<TomlValue> items = value.Items ?? [value];
        int ratios = items.Count(item => Parse(item).Dimension == Dimension.None);
        if (items.Count == 0)
        {
            throw Fault(value, "is empty");
        }

        if (ratios == items.Count)
        {
            return MolLink.Threshold.LogLikelihoodRatios(items.Select(Number.Read));
        }

        if (ratios > 0)
        {
            throw Fault(value, "mixes ratios and counts");
        }

        return MolLink.Threshold.MoleculeCounts(items.Select(Count.Read));
    }

    private static string WriteThreshold(Threshold threshold)
    {
        if (threshold.Kind == ThresholdKind.Best)
        {
            return "\"best\"";
        }

        Dimension unit = threshold.Kind == ThresholdKind.Molecules ? Dimension.Molecules : Dimension.None;
        string[] levels = [.. threshold.Values.Select(level => Write(level, unit))];
        return levels is [var only] ? only : $"[{string.Join(", ", levels)}]";
    }

    public static ValueForm<double> Measure(Dimension dimension, string expected) =>
        new(expected, value => ValueIn(value, dimension), number => Write(number, dimension));

    private static string Write(double value, Dimension dimension)
    {
        string text = new Quantity(value, dimension).ToString();
        if (dimension != Dimension.None)
        {
            return $"\"{text}\"";
        }

        return text == "-0" ? "-0.0" : text;
    }

    private static double ValueIn(TomlValue value, Dimension wanted)
    {
        var quantity = Parse(value);
        return quantity.In(wanted)
            ?? throw Fault(
                value,
                quantity.Dimension == Dimension.None
                    ? "has no unit"
                    : $"has the wrong kind of unit, that of {quantity.Dimension}"
            );
    }

    private static Quantity Parse(TomlValue value) =>
        Quantity.TryParse(Scalar(value), out var quantity, out string? problem)
            ? quantity
            : throw Fault(value, problem);

    private static int Coordinate(TomlValue value) =>
        WholeNumber(value) is >= int.MinValue and <= int.MaxValue and var number
            ? (int)number
            : throw Fault(
                value,
                FormattableString.Invariant($"is out of range: a lattice has at most {Limits.Voxels:N0} voxels")
            );

    private static decimal WholeNumber(TomlValue value)
    {
        // A double would lose the last digits of a seed.
        if (
            ulong.TryParse(
                Scalar(value).Replace("_", "", StringComparison.Ordinal),
                NumberStyles.Integer,
                CultureInfo.InvariantCulture,
                out ulong exact
            )
        )
        {
            return exact;
        }

        double number = Number.Read(value);
        if (!double.IsInteger(number))
        {
            throw Fault(value, "is not a whole number");
        }

        return Math.Abs(number) < 1e15 ? (decimal)number : decimal.MaxValue;
    }

    private static string Scalar(TomlValue value) => value.Items is null ? value.Text : throw Fault(value, "is a list");

    public static bool Is(TomlValue value, string word) =>
        value.Text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    private static int Word(TomlValue value, params string[] words) =>
        Array.FindIndex(words, word => Is(value, word)) is >= 0 and var index
            ? index
            : throw Fault(value, "is not one of the choices");

    private static FormatException Fault(TomlValue value, string problem) => new($"{value} {problem}");
}
