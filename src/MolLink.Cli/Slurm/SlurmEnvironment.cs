namespace MolLink.Cli;

/// <summary>The variables that Slurm's commands are given, so that all of them mean the same jobs.</summary>
internal static class SlurmEnvironment
{
    // Every command reads the first. Only sbatch reads the second, and for it too the first wins.
    private const string Clusters = "SLURM_CLUSTERS",
        SbatchClusters = "SBATCH_CLUSTERS";

    // A user's defaults for these commands could hide our tasks, or ask before cancelling them.
    private static readonly string[] DroppedPrefixes = ["SQUEUE_", "SCANCEL_", "SCONTROL_"];

    private static readonly string[] Dropped =
    [
        Clusters,
        SbatchClusters,
        // The options that --sbatch refuses. With SBATCH_WAIT, sbatch would not return.
        "SBATCH_ARRAY_INX",
        "SBATCH_JOB_NAME",
        "SBATCH_OUTPUT",
        "SBATCH_ERROR",
        "SBATCH_WAIT",
        // Of a job that the command itself runs in. They do not describe the tasks.
        "SLURM_CPUS_PER_TASK",
        "SLURM_HOSTFILE",
    ];

    /// <summary>The clusters that sbatch would choose from, with commas between; empty for the local one.</summary>
    public static string ClustersOf(Func<string, string?> variable) =>
        new[] { variable(Clusters), variable(SbatchClusters) }
            .FirstOrDefault(names => !string.IsNullOrWhiteSpace(names))
            ?.Trim()
        ?? "";

    /// <summary>The setting that chooses these clusters, for a message.</summary>
    public static string Describe(string clusters) =>
        clusters == "" ? $"neither {Clusters} nor {SbatchClusters} set" : $"{Clusters}={clusters}";

    public static void Prepare(IDictionary<string, string?> variables, string clusters)
    {
        foreach (string name in variables.Keys.Where(IsDropped).ToArray())
        {
            variables.Remove(name);
        }

        if (clusters != "")
        {
            variables[Clusters] = clusters;
        }
    }

    private static bool IsDropped(string name) =>
        Dropped.Contains(name) || DroppedPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
}
