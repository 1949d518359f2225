using System.Text.RegularExpressions;
using MolLink.Formats.Csv;

namespace MolLink.Channels;

/// <summary>The name over a column of rates, parted from a unit that has no brackets, as in "rate0_per_min".</summary>
/// <param name="Stem">The name without the unit.</param>
/// <param name="Unit">Null if the name ends in none. Reading the column refuses one that is not of rate.</param>
/// <param name="PossibleUnit">An ending that is taken as part of the name, though it might be meant as a unit.</param>
internal sealed partial record RateHeading(string Stem, string? Unit = null, string? PossibleUnit = null)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestEnding = 60;

    /// <summary>As "rate", "rate1" and "arrival_rate_1" do.</summary>
    public bool NamesRate => RateName().IsMatch(Stem);

    /// <summary>As "rate_low" and "rate1_sd" do too.</summary>
    public bool StartsWithRate => RateStart().IsMatch(Stem);

    public static RateHeading Of(NumericCsv csv, int column) => Of(csv.Header?[column].Name ?? "");

    private static RateHeading Of(string name)
    {
        // The longest ending comes first, so that "molecules_per_min" stays whole.
        foreach (Match gap in Gap().Matches(name, Math.Max(0, name.Length - LongestEnding)))
        {
            string stem = name[..gap.Index],
                unit = Spelled(name[(gap.Index + gap.Length)..]);

            // A number is no part of the unit, but for the 1 of "1/min". In "rate_1/min" that too is the symbol.
            bool hasNumber =
                unit is [>= '0' and <= '9' or '.', ..]
                && (unit is not ['1', '/', ..] || SymbolName().IsMatch($"{stem}_1"));
            if (!hasNumber && CsvUnit.PerSecond(unit) is { } size)
            {
                return WithUnit(name, stem, unit, size);
            }
        }

        return WithoutKnownUnit(name);
    }

    private static RateHeading WithUnit(string name, string stem, string unit, double size)
    {
        // "stim_5_kHz" and "rate_5kHz" may name the experiment's setting, and "rate0_1e3/s" has a factor.
        Match number = LastNumber().Match(stem);
        if (!number.Success || (SymbolName().IsMatch(stem) && !Frequency().IsMatch(name)))
        {
            return OfPlainStem(stem, unit);
        }

        if (
            NumberedRate().Match(name) is { Success: true } rate
            && Spelled(rate.Groups["rest"].Value) is var scaled
            && Factor().IsMatch(scaled)
        )
        {
            return new(rate.Groups["stem"].Value, scaled);
        }

        bool changesNothing = size == 1 && !NumberedRate().IsMatch(stem);
        return new(name, PossibleUnit: changesNothing ? null : name[number.Index..]);
    }

    /// <summary>In "rate0_nM_per_s" the unit starts before "per s", and is not one of arrivals.</summary>
    private static RateHeading OfPlainStem(string stem, string unit)
    {
        int gap = stem.LastIndexOfAny(['_', ' ']);
        string word = stem[(gap + 1)..];
        bool isOfUnit =
            gap > 0
            && word.Length > 1
            && CsvUnit.IsKnown(word)
            && !CsvUnit.IsCount(word)
            && CsvUnit.Seconds(word) is null;
        return isOfUnit ? new(stem[..gap], $"{word} {unit}") : new(stem, unit);
    }

    private static RateHeading WithoutKnownUnit(string name)
    {
        if (UnitLike().Match(name) is { Success: true } ending)
        {
            string stem = name[..ending.Index].TrimEnd('_', ' ', '.', '-');
            return RateStart().IsMatch(stem) ? new(stem, Spelled(ending.Value)) : new(name, PossibleUnit: ending.Value);
        }

        // The number already tells the columns apart, so more may be a unit or a factor: "rate0_min", "rate0 x1000".
        Match rate = NumberedRate().Match(name);
        return new(name, PossibleUnit: rate.Success ? rate.Groups["rest"].Value : null);
    }

    /// <summary>"per_min", "per.min" and "PerMin" are all "per min".</summary>
    private static string Spelled(string unit) => Per().Replace(unit.Replace('_', ' '), "per ").Trim();

    /// <summary>Where a unit may start: after a separator, at a slash, after a digit, or at a capital.</summary>
    [GeneratedRegex(@"[\s_.,:-]+(in[\s_]+)?|(?=/)|(?<=\d)(?=\p{L})|(?<=\p{Ll})(?=Per|[kK]Hz|(?<![kmM])Hz)")]
    private static partial Regex Gap();

    [GeneratedRegex(@"(?<!\p{L})per[\s.-]*", AnyCase)]
    private static partial Regex Per();

    [GeneratedRegex(@"\A(arrival[\W_]*)?rates?[\W_]*\d*\z", AnyCase)]
    private static partial Regex RateName();

    [GeneratedRegex(@"\A(arrival[\W_]*)?rates?(?!(?-i:\p{Ll}))", AnyCase)]
    private static partial Regex RateStart();

    [GeneratedRegex(@"\A(?<stem>(arrival[\W_]*)?rates?[\W_]*\d+)[\s_]+(?<rest>.+)\z", AnyCase)]
    private static partial Regex NumberedRate();

    /// <summary>A name whose number is a symbol's.</summary>
    [GeneratedRegex(@"\A((arrival[\W_]*)?rates?|symbol|level|bit)[\W_]*\d+\z", AnyCase)]
    private static partial Regex SymbolName();

    [GeneratedRegex(@"(?<![\p{L}\d])x?\d[\d.e^+-]*\z", AnyCase)]
    private static partial Regex LastNumber();

    [GeneratedRegex(@"[\s_]\d+\p{L}?Hz\z", AnyCase)]
    private static partial Regex Frequency();

    [GeneratedRegex(@"\A(1e|10\^)", AnyCase)]
    private static partial Regex Factor();

    [GeneratedRegex(@"((?<!\p{L})(per[\s_.-].+|\p{L}?Hz|k?[cd]p[smh])|/\s*\p{L}.*)\z", AnyCase)]
    private static partial Regex UnitLike();
}
