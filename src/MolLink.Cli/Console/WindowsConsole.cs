using System.Runtime.InteropServices;

namespace MolLink.Cli;

/// <summary>Asks a classic Windows console to obey escape sequences, which it would print, until disposed.</summary>
internal sealed class WindowsConsole : IDisposable
{
    // ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING: the second needs the first.
    private const uint Escapes = 0x1 | 0x4;
    private const int StandardError = -12;

    private readonly Action? restore;

    /// <param name="mode">The console's mode, or null if standard error is no console.</param>
    /// <param name="setMode">Tells whether the console took a mode.</param>
    public WindowsConsole(uint? mode, Func<uint, bool> setMode)
    {
        if (mode is not { } before)
        {
            return;
        }

        bool obeysAlready = (before & Escapes) == Escapes;
        ObeysEscapes = obeysAlready || setMode(before | Escapes);
        restore = obeysAlready ? null : () => setMode(before);
    }

    /// <summary>False before Windows 10, and where the user has chosen the legacy console.</summary>
    public bool ObeysEscapes { get; }

    /// <summary>Null on other systems.</summary>
    public static WindowsConsole? OfStandardError()
    {
        if (!OperatingSystem.IsWindows())
        {
            return null;
        }

        nint handle = GetStdHandle(StandardError);
        return new(GetConsoleMode(handle, out uint mode) ? mode : null, wanted => SetConsoleMode(handle, wanted));
    }

    public void Dispose() => restore?.Invoke();

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int device);

    [DllImport("kernel32.dll")]
    private static extern bool GetConsoleMode(nint console, out uint mode);

    [DllImport("kernel32.dll")]
    private static extern bool SetConsoleMode(nint console, uint mode);
}
