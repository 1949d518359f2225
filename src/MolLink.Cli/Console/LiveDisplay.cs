using System.Diagnostics;
using MolLink.Reports;
using Spectre.Console;
using static System.FormattableString;
using Table = MolLink.Formats.Table;

namespace MolLink.Cli;

/// <summary>How far a run has come.</summary>
/// <param name="Status">Such as "2,000 trials".</param>
/// <param name="Share">From 0 to 1.</param>
/// <param name="Table">The result so far.</param>
internal sealed record RunProgress(string Status, double Share, Table? Table = null);

/// <summary>A few rows of the result so far and the time remaining, redrawn in place and cleared at the end.</summary>
internal static class LiveDisplay
{
    private const int MostRows = 10;

    private static readonly TimeSpan BetweenFrames = TimeSpan.FromMilliseconds(100);

    /// <summary>Off a terminal, the work is given nothing to report to.</summary>
    public static T Show<T>(Terminal terminal, string label, Func<Action<RunProgress>?, T> work) => terminal.IsLive ? Animate(terminal, label, work) : work(null);

    public static string Remaining(TimeSpan elapsed, double share) => share <= 0 ? "" : (elapsed.TotalSeconds * (1 - share) / share) switch
    {
        < 100 and var seconds => Invariant($", {Math.Ceiling(seconds)} s left"),
        < 6000 and var seconds => Invariant($", {seconds / 60:0} min left"),
        var seconds => Invariant($", {seconds / 3600:#,0.0} h left"),
    };

    private static T Animate<T>(Terminal terminal, string label, Func<Action<RunProgress>?, T> work)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new LiveOutput(terminal.Error), Ansi = AnsiSupport.Yes, Interactive = InteractionSupport.Yes });
        var clock = Stopwatch.StartNew();
        TimeSpan nextFrame = TimeSpan.Zero;
        return console.Live(new Text("")).AutoClear(true).Start(display => work(progress =>
        {
            if (clock.Elapsed < nextFrame)
            {
                return;
            }

            nextFrame = clock.Elapsed + BetweenFrames;
            IEnumerable<string> rows = progress.Table is { } table ? TextTable.Lines(table.Columns, Captions.AtMost(MostRows, table.Rows)) : [];
            string status = Invariant($"{Terminal.Plain(label)}{progress.Status}, {Math.Floor(100 * progress.Share)}%{Remaining(clock.Elapsed, progress.Share)}");
            display.UpdateTarget(new Text(string.Join('\n', rows.Append(status).Select(line => line[..Math.Min(line.Length, console.Profile.Width - 1)]))));
        }));
    }

    /// <summary>Spectre takes only <see cref="System.Console.Error"/> itself for a terminal, and that writer follows the locale.</summary>
    private sealed class LiveOutput(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Size(() => Console.WindowWidth, 80);

        public int Height => Size(() => Console.WindowHeight, 24);

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }

        private static int Size(Func<int> measure, int usual)
        {
            try
            {
                return measure() is > 1 and var size ? size : usual;
            }
            catch (IOException)
            {
                return usual;
            }
        }
    }
}
