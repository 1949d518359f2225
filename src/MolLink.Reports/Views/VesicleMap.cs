using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>Where the vesicles are at the end of a run that walked them.</summary>
internal static class VesicleMap
{
    public static FigureBlock Of(Swept<LinkSimulation> swept)
    {
        (Scenario scenario, SimulationResult result) = swept.Result;
        Panel[] maps =
        [
            .. result
                .Vesicles.OrderBy(entry => entry.Key)
                .Select(entry => new HeatMap(
                    "x (voxel)",
                    "y (voxel)",
                    SumOverZ(scenario.Medium.Voxels, entry.Value),
                    new Axis("Vesicles") { Min = 0 }
                )
                {
                    Title = swept.Name(Captions.Symbol(entry.Key)),
                    Marks = MediumMap.Marks(scenario),
                }),
        ];
        return new FigureBlock(
            new Figure("vesicles", maps),
            Invariant($"The mean number of vesicles in each column of voxels at {result.Times[^1]} s.")
        );
    }

    private static double[,] SumOverZ(Voxel size, double[] byVoxel)
    {
        double[,] sums = new double[size.X, size.Y];
        for (int index = 0; index < byVoxel.Length; index++)
        {
            sums[index % size.X, index / size.X % size.Y] += byVoxel[index];
        }

        return sums;
    }
}
