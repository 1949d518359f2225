namespace MolLink.Channels;

/// <summary>
/// Counts the vesicles of one trial: in the whole medium at each output time, and voxel by voxel at the last.
/// </summary>
internal sealed class VesicleTally(double[] times)
{
    private readonly double[] changes = new double[times.Length + 1];

    /// <summary>The voxel of each vesicle that is in the medium at the last time.</summary>
    public List<int> LastVoxels { get; } = [];

    public void Stay(int voxel, double from, double to)
    {
        int first = FirstTimeFrom(from),
            end = FirstTimeFrom(to);
        changes[first]++;
        changes[end]--;
        if (first < end && end == times.Length)
        {
            LastVoxels.Add(voxel);
        }
    }

    public double[] InMedium()
    {
        double count = 0;
        return [.. changes.SkipLast(1).Select(change => count += change)];
    }

    private int FirstTimeFrom(double time) =>
        Array.BinarySearch(times, time) is var found && found >= 0 ? found : ~found;
}
