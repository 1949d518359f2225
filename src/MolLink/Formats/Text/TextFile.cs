using System.Text;
using System.Text.Unicode;

namespace MolLink.Formats.Text;

/// <summary>
/// The one place where a user's file becomes text: any usual encoding and line ending in, lines that end in LF out.
/// </summary>
internal static class TextFile
{
    /// <summary>Reads a file or a pipe of at most <paramref name="limit"/> bytes.</summary>
    /// <exception cref="ScenarioException">It is missing, unreadable, too large or not text.</exception>
    public static string Read(string path, int limit)
    {
        if (Directory.Exists(path))
        {
            throw Refuse(path, "this is a folder; name a file in it");
        }

        try
        {
            using FileStream file = HeldFile.OpenRead(path);
            return Decode(ReadAtMost(file, limit) ?? throw TooLarge(path, limit), path);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw Refuse(
                path,
                fault switch
                {
                    FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                    UnauthorizedAccessException => "there is no permission to read this file",
                    _ => $"this file cannot be read: {fault.Message}",
                }
            );
        }
    }

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; anything else as Windows-1252.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string place)
    {
        bytes = bytes is [0xEF, 0xBB, 0xBF, ..] ? bytes[3..] : bytes;
        var encoding = WideEncoding(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252());
        string text = Normalise(encoding.GetString(bytes));
        if (
            text.StartsWith(@"{\rtf", StringComparison.Ordinal)
            || text.StartsWith("%PDF-", StringComparison.Ordinal)
            || IsBinary(text)
        )
        {
            throw Refuse(
                place,
                "this is not a plain text file; "
                    + "if it comes from a word processor or a spreadsheet, save it as plain text"
            );
        }

        return text;
    }

    /// <summary>
    /// Ends lines in LF, and drops byte-order marks at the start and the padding that some tools leave at the end.
    /// </summary>
    public static string Normalise(string text) =>
        text.TrimStart('\uFEFF')
            .TrimEnd('\0', '\x1A')
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');

    public static ScenarioException TooLarge(string place, int limit) =>
        Refuse(place, FormattableString.Invariant($"this is larger than the limit of {limit:N0} bytes"));

    private static ScenarioException Refuse(string place, string reason) =>
        new(null, reason, place.Length > 0 ? place : "\"\"");

    // A pipe has no length to ask for.
    private static byte[]? ReadAtMost(FileStream file, int limit)
    {
        if (file.CanSeek && file.Length > limit)
        {
            return null;
        }

        using var bytes = new MemoryStream();
        byte[] block = new byte[16384];
        for (int count; bytes.Length <= limit && (count = file.Read(block)) > 0; )
        {
            bytes.Write(block, 0, count);
        }

        return bytes.Length <= limit ? bytes.ToArray() : null;
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => WideEncodingWithoutMark(bytes[..Math.Min(bytes.Length, 4096)].TrimEnd((byte)0)),
        };

    /// <summary>
    /// Digits, spaces and Latin letters leave their high bytes zero, and where these fall tells width and order.
    /// </summary>
    private static Encoding? WideEncodingWithoutMark(ReadOnlySpan<byte> start)
    {
        int[] zeros = new int[4];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 4] += start[i] == 0 ? 1 : 0;
        }

        int often = start.Length / 16;
        return (zeros[0] > often, zeros[1] > often, zeros[2] > often, zeros[3] > often) switch
        {
            (false, true, true, true) => Encoding.UTF32,
            (true, true, true, false) => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static bool IsBinary(string text) => text.AsSpan().ContainsAnyInRange('\0', '\x08');
}
