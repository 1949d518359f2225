using System.Text.RegularExpressions;

namespace MolLink.Formats.Csv;

/// <summary>A title or comment above a table, which may state the unit of a column.</summary>
internal sealed partial record CsvNote(int Line, string Text)
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;

    public static List<CsvNote> Above(string text, CsvLayout layout)
    {
        List<CsvNote> notes = [];
        using var reader = new StringReader(text);
        for (int line = 1; line < layout.FirstLine; line++)
        {
            if (reader.ReadLine() is [_, ..] note && line != layout.HeaderLine)
            {
                notes.Add(new(line, note));
            }
        }

        return notes;
    }

    /// <summary>The words that stand where its unit would. Many are no unit.</summary>
    public IEnumerable<string> UnitsOf(CsvMeasure measure)
    {
        if (measure.Name is null)
        {
            return [];
        }

        bool IsAbout(Match statement) => statement.Groups[measure.Name].Success;
        IEnumerable<string> stated = Statement().Matches(Text).Where(IsAbout).Select(said => said.Groups["unit"].Value);
        string[] listed = UnitList().Match(Text).Groups["units"].Value.Split([',', ';', '\t']);
        return stated.Concat(listed.Select(CsvUnit.Bare)).Where(unit => CsvUnit.IsKnown(unit.ToLowerInvariant()));
    }

    [GeneratedRegex(
        """
            (?<![\p{L}'’]) (?<! (sampl(e|ing)|frame|scan|flow) [\s_] (?=rate) )
            ( (?<time> times? ([\s_]?(stamps?|base|scale|axis|column|values))? | t ) | (?<rate> rates?\d* ) )
            (
                ( [\s_:=,;"(\[-]{0,9} (units?|is|are|in|given|measured|expressed|recorded|(?<=units?\s)of) )+
                [\s_:=,;"(\[-]{1,40}
                | \s{0,40} [:=(\[_] [\s"(\[]{0,40}
                | (?(time) \s?/\s? | (?=\s?/|\sper\s)\s? )
                | \s (?=\S+\s*\z)
            )
            (?<unit> (?>((1|molecules?)\s?)? (/\s?|per\s))? (?>\p{L}+) (\^?-1|⁻¹)? )
            (?! [\s)\]]* [:=] \s* \d | \s+\d | / )  # "exposure time (ms): 5" gives a setting
            """,
        Options
    )]
    private static partial Regex Statement();

    [GeneratedRegex(@"\A \W* units? \s* [:=,;\s] (?<units>.*)", Options)]
    private static partial Regex UnitList();
}
