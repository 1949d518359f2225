using MolLink.Channels;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>What stands in a lattice, and the concentration that settles in it.</summary>
internal static class MediumMap
{
    private const string Across = "x (voxel)",
        Up = "y (voxel)";

    // A log scale that reached down to a distant corner would leave no contrast where it matters.
    private const double FaintestShare = 1e-6;

    public static IEnumerable<FigureBlock> Of(LinkModel link, string label)
    {
        if (link.Channel is not LatticeChannel { Lattice.Count: > 1 } channel)
        {
            yield break;
        }

        Scenario scenario = link.Scenario;
        (Lattice lattice, Medium medium) = (channel.Lattice, scenario.Medium);
        double[,] blocked = Grid(lattice.Size, (x, y) =>
            Enumerable.Range(1, lattice.Size.Z).Count(z => lattice.IsObstacle(lattice.IndexOf(new(x, y, z))))
                is > 0
                    and var count
                ? count
                : double.NaN
        );
        var above = new HeatMap(
            Across,
            Up,
            blocked,
            medium.Obstacles.Count > 0 ? new Axis("Obstacle depth", "voxels") { Min = 0, Max = lattice.Size.Z } : null
        )
        {
            Title = label,
            Marks = Marks(scenario),
        };
        string flow = medium.Flow is { } speeds
            ? $" The flow is ({string.Join(", ", speeds.Select(speed => Invariant($"{speed:G4}")))}) µm/s."
            : "";
        string field = Field(scenario, channel, label, out FigureBlock? block);
        yield return new FigureBlock(
            new Figure("geometry", above),
            Invariant(
                $"The lattice of {lattice.Size} voxels, each {medium.VoxelWidth:G4} µm wide, seen along z.{flow}{field}"
            )
        );
        if (block is not null)
        {
            yield return block;
        }
    }

    /// <summary>The outline of each body as seen along z, or in one layer.</summary>
    public static MarkedCell[] Marks(Scenario scenario, int? layer = null)
    {
        return
        [
            .. Outline(Region.Of(scenario.Transmitter, scenario.Medium).Voxels, "transmitter"),
            .. Outline(Region.Of(scenario.Receiver, scenario.Medium).Voxels, "receiver"),
            .. scenario.Interferers.Voxels.SelectMany(voxel => Outline([voxel], "interferer")).Distinct(),
        ];

        IEnumerable<MarkedCell> Outline(IEnumerable<Voxel> voxels, string name)
        {
            HashSet<(int X, int Y)> cells =
            [
                .. voxels.Where(voxel => voxel.Z == (layer ?? voxel.Z)).Select(voxel => (voxel.X, voxel.Y)),
            ];
            return cells
                .Where(at =>
                    !cells.IsSupersetOf([(at.X - 1, at.Y), (at.X + 1, at.Y), (at.X, at.Y - 1), (at.X, at.Y + 1)])
                )
                .Order()
                .Select(at => new MarkedCell(at.X, at.Y, name));
        }
    }

    /// <summary>Gives a sentence that says why, when there is no field to draw.</summary>
    private static string Field(Scenario scenario, LatticeChannel channel, string label, out FigureBlock? block)
    {
        block = null;
        (Lattice lattice, Route ours) = (channel.Lattice, channel.Routes[0]);
        int strongest = Enumerable.Range(0, channel.Symbols).MaxBy(ours.Source.Release);
        double nanomolar =
            ours.Source.Release(strongest)
            / (Amount.MoleculesPerNanomolarCubicMicrometre * Math.Pow(scenario.Medium.VoxelWidth, 3));
        if (!ours.HasSteadyField || nanomolar == 0)
        {
            return " No steady concentration forms in it.";
        }

        double[] residence;
        try
        {
            residence = ours.ResidenceTimes;
        }
        catch (ScenarioException fault)
        {
            return $" The concentration is not drawn: {fault.Reason}";
        }

        double most = residence.Max(),
            least = Math.Max(FaintestShare * most, residence.Where(time => time > 0).Min());
        int[] layers =
        [
            .. new[] { Region.Of(scenario.Transmitter, scenario.Medium), Region.Of(scenario.Receiver, scenario.Medium) }
                .Select(body => (body.First.Z + body.Last.Z) / 2)
                .Distinct(),
        ];
        Panel[] maps =
        [
            .. layers.Select(z => new HeatMap(
                Across,
                Up,
                Grid(lattice.Size, (x, y) =>
                    residence[lattice.IndexOf(new(x, y, z))] is var time && time >= least
                        ? nanomolar * time
                        : double.NaN
                ),
                new Axis("Vesicles", "nM")
                {
                    Log = true,
                    Min = nanomolar * Math.Min(least, most / 2),
                    Max = nanomolar * most,
                }
            )
            {
                Title = Invariant($"z = {z}{(label == "" ? "" : ", ")}{label}"),
                Marks = Marks(scenario, z),
            }),
        ];
        block = new FigureBlock(
            new Figure("concentration", maps),
            Invariant($"The steady concentration of vesicles from the transmitter while symbol {strongest} ")
                + "lasts, in the layers of transmitter and receiver. Blank voxels are closed, or hold "
                + "under a millionth of the most."
        );
        return "";
    }

    private static double[,] Grid(Voxel size, Func<int, int, double> value)
    {
        double[,] grid = new double[size.X, size.Y];
        for (int cell = 0; cell < grid.Length; cell++)
        {
            grid[cell % size.X, cell / size.X] = value((cell % size.X) + 1, (cell / size.X) + 1);
        }

        return grid;
    }
}
