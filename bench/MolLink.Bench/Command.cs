using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace MolLink.Bench;

/// <summary>What one process used: user and system time, time on the clock, and its peak resident memory.</summary>
internal readonly record struct Usage(double CpuSeconds, double WallSeconds, double PeakMegabytes);

/// <summary>Runs other programs.</summary>
internal static class Command
{
    /// <summary>Gives what the program wrote to standard error.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using Process process = Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? errors
            : throw new InvalidOperationException(
                $"`{program} {string.Join(' ', arguments)}` failed:\n{output.Result}{errors}"
            );
    }

    /// <summary>Asks GNU time, because .NET cannot read the usage of a process that has ended.</summary>
    public static Usage Measure(params string[] command)
    {
        string report = Run(OperatingSystem.IsMacOS() ? "gtime" : "time", ["--format", @"\n%U %S %e %M", .. command])
            .TrimEnd()
            .Split('\n')[^1];
        double[] fields = [.. report.Split(' ').Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        return new Usage(fields[0] + fields[1], fields[2], fields[3] * 1024 / 1e6);
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException(
                $"Cannot start {start.FileName}. The benchmark needs dotnet, g++ and GNU time on the PATH.",
                error
            );
        }
    }
}
