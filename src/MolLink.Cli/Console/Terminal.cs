using MolLink.Formats.Text;

namespace MolLink.Cli;

/// <summary>The process's surroundings, so that tests can stand in for them.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="IsLive">Whether <paramref name="Error"/> is a terminal that can be redrawn.</param>
/// <param name="Interrupt">Ctrl-C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsLive, CancellationToken Interrupt)
{
    /// <summary>
    /// A line on standard error. It may quote a user's file, so control characters are not passed on.
    /// </summary>
    public void Say(string line) => Error.WriteLine(Printable.Line(line));

    /// <summary>The exit code of a sweep. It throws if Ctrl-C left points without a result.</summary>
    public int ExitAfter(int done, int points)
    {
        if (done < points)
        {
            Interrupt.ThrowIfCancellationRequested();
        }

        return Interrupt.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success;
    }

    public void Warn(string warning) => Say($"warning: {warning}");
}

internal static class ExitCode
{
    public const int Success = 0,
        Failure = 1,
        BadInput = 2,
        Interrupted = 130,
        Terminated = 143;
}
