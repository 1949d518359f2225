using System.Text;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>Lines at the foot of a terminal that are redrawn in place, and make way for other output.</summary>
internal sealed class LiveArea(TextWriter screen)
{
    private const string EraseLineEnd = "\e[K",
        EraseBelow = "\e[J";

    private readonly Lock gate = new();
    private string[] drawn = [];

    // To draw then would overwrite the start of that line.
    private bool isInsideALine;

    /// <summary>The lines are asked for under the lock, so that stale ones cannot be drawn after newer ones.</summary>
    public void Draw(Func<IReadOnlyList<string>> lines)
    {
        lock (gate)
        {
            if (!isInsideALine)
            {
                Replace(Fitted(lines()));
            }
        }
    }

    /// <summary>A writer that clears the area before it passes anything on to <paramref name="writer"/>.</summary>
    public TextWriter MakingWayFor(TextWriter writer) => new Passage(this, writer) { NewLine = writer.NewLine };

    // A line that wraps, or has scrolled off the top, could not be erased.
    private static string[] Fitted(IReadOnlyList<string> lines)
    {
        if (lines.Count == 0)
        {
            return [];
        }

        int width = Size(() => Console.WindowWidth, usual: 80) - 1;
        int height = Size(() => Console.WindowHeight, usual: 24) - 1;
        return [.. lines.TakeLast(height).Select(line => line[..Math.Min(line.Length, width)])];
    }

    private static int Size(Func<int> measure, int usual)
    {
        try
        {
            int size = measure();
            return size > 1 ? size : usual;
        }
        catch (IOException)
        {
            return usual;
        }
    }

    private void Replace(string[] lines)
    {
        if (lines.SequenceEqual(drawn))
        {
            return;
        }

        string up = drawn.Length > 1 ? Invariant($"\e[{drawn.Length - 1}A") : "";
        screen.Write($"\r{up}{string.Join(EraseLineEnd + "\n", lines)}{EraseBelow}");
        screen.Flush();
        drawn = lines;
    }

    private void Pass(TextWriter writer, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
        {
            return;
        }

        lock (gate)
        {
            Replace([]);
            writer.Write(text);
            isInsideALine = text[^1] != '\n';
        }
    }

    private void Flush(TextWriter writer)
    {
        lock (gate)
        {
            Replace([]);
            writer.Flush();
        }
    }

    private sealed class Passage(LiveArea area, TextWriter writer) : TextWriter(writer.FormatProvider)
    {
        public override Encoding Encoding => writer.Encoding;

        public override void Write(char value) => area.Pass(writer, [value]);

        public override void Write(string? value) => area.Pass(writer, value);

        public override void Write(ReadOnlySpan<char> buffer) => area.Pass(writer, buffer);

        public override void Write(char[] buffer, int index, int count) =>
            area.Pass(writer, buffer.AsSpan(index, count));

        public override void Flush() => area.Flush(writer);
    }
}
