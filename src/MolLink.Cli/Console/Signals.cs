using System.Runtime.InteropServices;

namespace MolLink.Cli;

/// <summary>
/// The first Ctrl-C or SIGTERM asks the command to stop and keep what is done. A later one ends the process.
/// </summary>
internal sealed class Signals : IDisposable
{
    // `dotnet run` passes Ctrl-C on to a process that the terminal has already told: that echo is not a second press.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Signals() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

    public CancellationToken Interrupt => source.Token;

    public int ExitCode { get; private set; } = Cli.ExitCode.Interrupted;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        if (!source.IsCancellationRequested)
        {
            firstAt = Environment.TickCount64;
            ExitCode = context.Signal == PosixSignal.SIGTERM ? Cli.ExitCode.Terminated : Cli.ExitCode.Interrupted;
            source.Cancel();
        }

        context.Cancel = Environment.TickCount64 - firstAt < EchoMilliseconds;
    }
}
