namespace MolLink.Formats.Text;

internal static class Printable
{
    /// <summary>A user's text as one line, with a space for each control character.</summary>
    public static string Line(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
