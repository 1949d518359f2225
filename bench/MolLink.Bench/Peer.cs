namespace MolLink.Bench;

/// <summary>Another simulator's shell command for one workload.</summary>
internal sealed class Peer(Workload workload, string name, string command)
{
    private const double EnoughSeconds = 0.5;
    private const int MostTrials = 1_000_000;

    private int trials = 1;

    public Workload Workload => workload;

    public string Name => name;

    public static Peer Parse(string text)
    {
        if (
            text.Split('=', 2) is not [var label, var command]
            || label.Split(':', 2) is not [var named, { Length: > 0 } name]
        )
        {
            throw new FormatException($"--peer {text}: expected WORKLOAD:NAME=COMMAND.");
        }

        Workload workload = Workload.All.FirstOrDefault(workload => workload.Name == named)
            ?? throw new FormatException(
                $"--peer {label}: a peer can run {string.Join(", ", Workload.All.Select(workload => workload.Name))}."
            );
        string size = workload.IsOneTrajectory ? "{until}" : "{trials}";
        return command.Contains(size, StringComparison.Ordinal)
            ? new(workload, name, command)
            : throw new FormatException($"--peer {label}: the command needs {size}, which sets how much it runs.");
    }

    /// <summary>Peers differ a thousandfold in speed, so N grows until the difference can be timed.</summary>
    public Timing Time()
    {
        while (true)
        {
            var timing = Timing.Of(trials, Run);
            if (timing.ExtraCpuSeconds >= EnoughSeconds)
            {
                return timing;
            }

            trials *= (int)Math.Clamp(2 * EnoughSeconds / Math.Max(timing.ExtraCpuSeconds, 0.01), 2, 30);
            if (trials > MostTrials)
            {
                throw new InvalidOperationException(
                    $"The time of `{command}` does not grow with the work it is given."
                );
            }
        }
    }

    private Usage Run(int size)
    {
        (int count, long? until, long? every) = workload.Shape(size);
        string model = workload.Network is { } network ? Programs.PathOf(network) : "";
        string filled = command
            .Replace("{trials}", $"{count}")
            .Replace("{until}", $"{until}")
            .Replace("{every}", $"{every}")
            .Replace("{model}", "\"$1\"");
        return Command.Measure("sh", "-c", filled, "sh", model);
    }
}
