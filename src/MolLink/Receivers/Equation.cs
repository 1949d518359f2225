using System.Globalization;
using System.Text.RegularExpressions;
using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Receivers;

/// <summary>
/// A reaction in the usual notation. Each side has a name once for each molecule. Reading throws a
/// <see cref="FormatException"/> that says what is wrong.
/// </summary>
internal sealed partial record Equation(string[] Left, string[] Right, bool IsReversible)
{
    public const string NameRule =
        "a name starts with a letter or _, and goes on with letters, digits and _ * ~ - . : ' ( ) [ ]";

    public static Equation Parse(string text)
    {
        Bound(text);
        if (Arrow().Split(text) is not [var left, var arrow, var right])
        {
            throw new FormatException(
                Arrow().IsMatch(text)
                    ? "this has more than one arrow; give each step a line of its own"
                    : "this has no arrow; write a reaction as \"A + B -> C\" or \"A + B <-> C\""
            );
        }

        var equation = new Equation(Side(left), Side(right), arrow[0] is '<' or '⇌' or '↔' or '⇄');
        Bound(equation.ToString());
        if (equation.Left.Length + equation.Right.Length == 0)
        {
            throw new FormatException("this has no species on either side");
        }

        if (Math.Max(equation.Left.Length, equation.IsReversible ? equation.Right.Length : 0) > Limits.ReactionOrder)
        {
            throw new FormatException(Invariant($"this has more than the limit of {Limits.ReactionOrder} reactants"));
        }

        return equation;
    }

    /// <summary>Reads a sum such as <c>C + 2 D</c>.</summary>
    public static string[] Sum(string text) => [.. text.Split('+', StringSplitOptions.TrimEntries).SelectMany(Term)];

    public static bool IsName(string text) => text.Length <= Limits.NameLength && Name().IsMatch(text);

    /// <summary>The same for every way to space it and to draw its arrow.</summary>
    public override string ToString() => $"{Write(Left)} {(IsReversible ? "<->" : "->")} {Write(Right)}";

    private static void Bound(string text)
    {
        if (text.Length > Limits.EquationLength)
        {
            throw new FormatException(
                Invariant($"this is longer than the limit of {Limits.EquationLength} characters")
            );
        }
    }

    private static string Write(string[] side) =>
        side.Length == 0
            ? "0"
            : string.Join(
                " + ",
                side.CountBy(name => name)
                    .Select(term => term.Value == 1 ? term.Key : Invariant($"{term.Value} {term.Key}"))
            );

    private static string[] Side(string text) => text.Trim() is "" or "0" or "∅" ? [] : Sum(text);

    private static IEnumerable<string> Term(string text)
    {
        string digits = string.Concat(text.TakeWhile(char.IsAsciiDigit)),
            name = text[digits.Length..].TrimStart();
        name = digits.Length > 0 && name.StartsWith('*') ? name[1..].TrimStart() : name;
        if (!IsName(name))
        {
            throw new FormatException(WhyNoSpecies(text, digits, name));
        }

        if (digits.Length == 0)
        {
            return [name];
        }

        if (
            !int.TryParse(digits, CultureInfo.InvariantCulture, out int count) || count is < 1 or > Limits.Stoichiometry
        )
        {
            throw new FormatException(
                Invariant($"the number in \"{Spelling.Excerpt(text)}\" must be from 1 to {Limits.Stoichiometry}")
            );
        }

        return Enumerable.Repeat(name, count);
    }

    private static string WhyNoSpecies(string term, string digits, string name)
    {
        if (term.Length == 0)
        {
            return "a species is missing";
        }

        if (name is ['.' or ',' or '/', ..] && digits.Length > 0)
        {
            return $"\"{Spelling.Excerpt(term)}\" is not a whole number of molecules";
        }

        if (name.Length > Limits.NameLength)
        {
            return Invariant(
                $"\"{Spelling.Excerpt(name)}\" is longer than the limit of {Limits.NameLength} characters"
            );
        }

        return $"\"{Spelling.Excerpt(term)}\" is not a species; put + between species, and note that {NameRule}";
    }

    [GeneratedRegex("(<--?>|<=>|--?>|=>|[→⟶⇌↔⇄])")]
    private static partial Regex Arrow();

    [GeneratedRegex(@"\A[\p{L}_][\p{L}\p{M}\p{N}_*~.:'′()\[\]-]*\z")]
    private static partial Regex Name();
}
