using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>One swept key, in its proper spelling, with one of its values as typed.</summary>
internal sealed record SweptValue(string Key, string Text);

/// <summary>One value of every swept key, in the order of the options.</summary>
internal sealed record SweepPoint(IReadOnlyList<SweptValue> Values)
{
    /// <summary>As <c>table.key=value</c>.</summary>
    public IEnumerable<string> Settings => Values.Select(value => $"{value.Key}={value.Text}");

    /// <summary>What starts a message on this point, given its number from 1. A sole point needs none.</summary>
    public string Prefix(int number, int points) =>
        points == 1 ? "" : FormattableString.Invariant($"{string.Join(", ", Settings)} ({number} of {points}): ");
}

/// <summary>Expands options of the form <c>table.key=a,b,c</c>.</summary>
internal static class Sweep
{
    public const int MostPoints = 1000;

    /// <summary>
    /// Every combination of the values, with the last key changing fastest. No sweeps give one point without values.
    /// </summary>
    public static IReadOnlyList<SweepPoint> Parse(params IEnumerable<string> sweeps) => Parse(sweeps, Entry.Split);

    /// <param name="sweeps">As typed.</param>
    /// <param name="split">Gives the key and the values of one, or a fault at the place that it is given.</param>
    public static IReadOnlyList<SweepPoint> Parse(
        IEnumerable<string> sweeps,
        Func<string, string, (string Key, string Text)> split
    )
    {
        List<SweepPoint> points = [new([])];
        foreach (string sweep in sweeps)
        {
            string place = Entry.PlaceOf(sweep, Origin.Sweep);
            var (key, list) = split(sweep, place);
            var texts = SplitAtCommas(list);
            if ((ProblemOfKey(key, texts.Count, points) ?? ProblemOfValues(texts)) is { } problem)
            {
                throw new ScenarioException(key, problem, place);
            }

            points =
            [
                .. points.SelectMany(point => texts.Select(text => new SweepPoint([.. point.Values, new(key, text)]))),
            ];
        }

        return points;
    }

    private static string? ProblemOfKey(string key, int values, List<SweepPoint> earlier)
    {
        if (earlier[0].Values.Any(value => value.Key == key))
        {
            return "this key is swept twice; give all its values in one --sweep";
        }

        if ((long)earlier.Count * values > MostPoints)
        {
            return FormattableString.Invariant($"the sweeps have more than the limit of {MostPoints} combinations");
        }

        return null;
    }

    // Decimal commas would split 0,02 into 0 and 02, and 0,1,0,2 into 0, 1, 0 and 2.
    private static string? ProblemOfValues(List<string> texts)
    {
        const string commas =
            "commas separate the values, so write decimals with a point and thousands without a separator";
        if (texts.Contains(""))
        {
            return "a value is missing beside a comma";
        }

        if (texts.Find(text => text is ['0', >= '0' and <= '9', ..]) is { } padded)
        {
            return $"\"{Spelling.Excerpt(padded)}\" starts with a zero; {commas}";
        }

        if (texts.Find(text => texts.IndexOf(text) != texts.LastIndexOf(text)) is { } repeated)
        {
            return $"\"{Spelling.Excerpt(repeated)}\" is given twice; {commas}";
        }

        return null;
    }

    private static List<string> SplitAtCommas(string list)
    {
        List<string> texts = [];
        int start = 0;
        for (int i = 0, depth = 0; i < list.Length; i++)
        {
            depth += list[i] switch
            {
                '[' => 1,
                ']' => -1,
                _ => 0,
            };
            if (TomlTidier.IsQuote(list[i]))
            {
                i = TomlTidier.ClosingQuote(list, i) is >= 0 and var end ? end : list.Length;
            }
            else if (list[i] == ',' && depth <= 0)
            {
                texts.Add(list[start..i].Trim());
                start = i + 1;
            }
        }

        return [.. texts, list[start..].Trim()];
    }
}
