namespace MolLink;

/// <summary>What stands in the medium, and where.</summary>
internal static partial class ScenarioChecks
{
    private static void CheckInterferers(Interferers others, Medium medium)
    {
        const string Voxels = "interferers.voxels", Release = "interferers.release";
        int count = Present(Voxels, others.Voxels).Count;
        Require(count <= Limits.Interferers, Voxels, $"there are {count} interferers, and the limit is {Limits.Interferers}");
        foreach (Voxel voxel in others.Voxels)
        {
            Inside(Voxels, voxel, medium.Voxels);
        }

        Require((others.Release?.Count ?? count) == count, Release, $"expected a list of rates for each of the {count} voxels of {Voxels}, not {others.Release?.Count}");
        foreach (IReadOnlyList<double> rates in others.Release ?? [])
        {
            Require(Present(Release, rates).Count is >= 1 and <= Limits.InterfererSymbols, Release, $"an interferer has from 1 to {Limits.InterfererSymbols} symbols, not {rates.Count}");
            foreach (double rate in rates)
            {
                Rate(Release, rate);
            }
        }
    }
}
