using System.Globalization;

namespace MolLink.Trials;

/// <summary>The cores that this process may use.</summary>
internal static class Cores
{
    public static int Granted => Within(Environment.ProcessorCount, Environment.GetEnvironmentVariable);

    /// <summary>
    /// A cluster that does not bind jobs to their cores shows a job the whole node, so Slurm's variables are read too.
    /// </summary>
    public static int Within(int visible, Func<string, string?> variable)
    {
        int? Count(string name) =>
            int.TryParse(variable(name), NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0
                ? count
                : null;
        return Math.Min(visible, Count("SLURM_CPUS_PER_TASK") ?? Count("SLURM_CPUS_ON_NODE") ?? visible);
    }
}
