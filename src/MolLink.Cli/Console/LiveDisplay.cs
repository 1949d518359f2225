using System.Diagnostics;
using MolLink.Formats.Text;
using MolLink.Reports;
using static System.FormattableString;
using Table = MolLink.Formats.Table;

namespace MolLink.Cli;

/// <summary>How far a run has come.</summary>
/// <param name="Status">Such as "2,000 trials".</param>
/// <param name="Share">From 0 to 1.</param>
/// <param name="Table">The result so far.</param>
internal sealed record RunProgress(string Status, double Share, Table? Table = null);

/// <summary>
/// Shows, all through a command, a few rows of the result so far and each <see cref="Stage"/> that takes long,
/// with the time remaining. It is redrawn in place, and leaves nothing behind.
/// </summary>
internal sealed class LiveDisplay : IDisposable
{
    private const int MostRows = 10;

    private static readonly TimeSpan BetweenFrames = TimeSpan.FromMilliseconds(100);

    // Below a run's own progress, stages that come and go within a second or two would only flicker.
    private static readonly TimeSpan LongAlone = TimeSpan.FromSeconds(0.4),
        LongWithinARun = TimeSpan.FromSeconds(2);

    private static readonly AsyncLocal<LiveDisplay?> Current = new();

    private readonly StageBoard stages = new();
    private readonly ManualResetEventSlim closing = new();
    private readonly LiveArea area;
    private readonly Thread painter;
    private volatile Shown shown = Shown.Nothing;

    private LiveDisplay(TextWriter screen)
    {
        area = new LiveArea(screen);

        // Its own thread, since the pool is slow to start a timer's work when every core is busy.
        painter = new Thread(Paint) { IsBackground = true, Name = "MolLink display" };
        painter.Start();
    }

    /// <summary>Runs a whole command under the display. It must write only to the terminal that it is given.</summary>
    public static T Around<T>(Terminal terminal, Func<Terminal, T> command)
    {
        if (!terminal.IsLive)
        {
            return command(terminal);
        }

        using var display = new LiveDisplay(terminal.Error);
        using IDisposable listening = Stage.Listen(display.stages);
        Current.Value = display;
        try
        {
            LiveArea area = display.area;
            TextWriter output = area.MakingWayFor(terminal.Out),
                error = area.MakingWayFor(terminal.Error);
            return command(terminal with { Out = output, Error = error });
        }
        finally
        {
            Current.Value = null;
        }
    }

    /// <summary>Shows one run of a command. Off a terminal, the work is given nothing to report to.</summary>
    public static T Show<T>(Terminal terminal, string label, Func<Action<RunProgress>?, T> work) =>
        terminal.IsLive && Current.Value is { } display ? display.Follow(Printable.Line(label), work) : work(null);

    public static string Remaining(TimeSpan elapsed, double share)
    {
        if (share <= 0)
        {
            return "";
        }

        double seconds = elapsed.TotalSeconds * (1 - share) / share;
        return seconds switch
        {
            < 100 => Invariant($", {Math.Ceiling(seconds)} s left"),
            < 6000 => Invariant($", {seconds / 60:0} min left"),
            _ => Invariant($", {seconds / 3600:#,0.0} h left"),
        };
    }

    public void Dispose()
    {
        closing.Set();
        painter.Join();
        closing.Dispose();
        area.Draw(() => []);
    }

    private static string Line(string status, double share, TimeSpan elapsed) =>
        Invariant($"{status}, {Math.Floor(100 * share)}%{Remaining(elapsed, share)}");

    private static string Line(StageProgress stage) =>
        stage.Share is { } share
            ? Line(stage.Name, share, stage.Age)
            : Invariant($"{stage.Name}, {Math.Floor(stage.Age.TotalSeconds)} s so far");

    private T Follow<T>(string label, Func<Action<RunProgress>?, T> work)
    {
        var clock = Stopwatch.StartNew();
        shown = new Shown(label, null, TimeSpan.Zero);
        try
        {
            return work(progress =>
            {
                bool isFirst = shown.Run is null;
                shown = new Shown(label, progress, clock.Elapsed);
                if (isFirst)
                {
                    area.Draw(Frame);
                }
            });
        }
        finally
        {
            shown = Shown.Nothing;
            area.Draw(Frame);
        }
    }

    private void Paint()
    {
        try
        {
            while (!closing.Wait(BetweenFrames))
            {
                area.Draw(Frame);
            }
        }
        catch (IOException)
        {
            // A terminal that has gone away must not cost the run its results.
        }
    }

    private List<string> Frame()
    {
        (string label, RunProgress? run, TimeSpan elapsed) = shown;
        if (run is null)
        {
            return [.. stages.OlderThan(LongAlone).Select(stage => label + Printable.Line(Line(stage)))];
        }

        List<string> lines = [];
        if (run.Table is { } table)
        {
            lines.AddRange(TextTable.Lines(table.Columns, Captions.AtMost(MostRows, table.Rows)));
        }

        lines.Add(Line(label + run.Status, run.Share, elapsed));
        lines.AddRange(stages.OlderThan(LongWithinARun).Select(stage => "  " + Printable.Line(Line(stage))));
        return lines;
    }

    /// <param name="Label">Names the point of a sweep.</param>
    /// <param name="Run">Its latest report, if it has made one.</param>
    /// <param name="Elapsed">How long it had run by then.</param>
    private sealed record Shown(string Label, RunProgress? Run, TimeSpan Elapsed)
    {
        public static Shown Nothing { get; } = new("", null, TimeSpan.Zero);
    }
}
