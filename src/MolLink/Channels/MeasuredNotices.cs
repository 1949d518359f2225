namespace MolLink.Channels;

/// <summary>What to know of any channel that was measured, or simulated elsewhere.</summary>
internal static class MeasuredNotices
{
    public static IEnumerable<string> Of(Scenario scenario) =>
        scenario.Medium.Voxels == new Voxel(1, 1, 1)
            ? []
            : [$"{ChannelFile.Key} takes the place of the lattice, whose keys are not used"];
}
