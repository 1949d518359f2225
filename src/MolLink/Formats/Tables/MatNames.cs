namespace MolLink.Formats;

/// <summary>Turns the names of columns into distinct MATLAB variable names.</summary>
internal static class MatNames
{
    private const int MaxLength = 63;

    private static readonly HashSet<string> Keywords =
    [
        "break",
        "case",
        "catch",
        "classdef",
        "continue",
        "else",
        "elseif",
        "end",
        "for",
        "function",
        "global",
        "if",
        "otherwise",
        "parfor",
        "persistent",
        "return",
        "spmd",
        "switch",
        "try",
        "while",
    ];

    /// <summary>
    /// <c>receiver.gamma</c> becomes <c>receiver_gamma</c> and <c>X*</c> becomes <c>Xstar</c>; a repeat gains
    /// <c>_2</c>.
    /// </summary>
    public static string[] For(IReadOnlyList<string> columns)
    {
        // A name that is valid as it stands is never given to another column.
        HashSet<string> taken = [.. columns.Where(column => Valid(column) == column)];
        return [.. columns.Select(column => Valid(column) == column ? column : Claim(Valid(column), taken))];
    }

    private static string Claim(string stem, HashSet<string> taken)
    {
        string name = stem;
        for (int repeat = 2; !taken.Add(name); repeat++)
        {
            string suffix = $"_{repeat}";
            name = Cut(stem, MaxLength - suffix.Length) + suffix;
        }

        return name;
    }

    private static string Valid(string column)
    {
        string name = string.Concat(column.Replace("*", "star").Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        bool startsWell = name.Length > 0 && char.IsAsciiLetter(name[0]) && !Keywords.Contains(name);
        return Cut(startsWell ? name : "x" + name, MaxLength);
    }

    private static string Cut(string name, int length) => name.Length <= length ? name : name[..length];
}
