namespace MolLink.Formats.Text;

internal static class ShellWords
{
    /// <summary>A command line that a POSIX shell splits back into these words, expanding nothing.</summary>
    public static string Join(params IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Quote(string word) =>
        word != "" && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-+=.,/:@%".Contains(c, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
