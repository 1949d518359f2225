using MolLink.Formats;

namespace MolLink.Reports.Reproduction;

/// <summary>The panels of a figure, and the claims that its numbers test.</summary>
internal sealed record Finding(IReadOnlyList<Panel> Panels, string Caption, params IReadOnlyList<Claim> Claims)
{
    public int Columns { get; init; } = 2;
}

/// <summary>One figure of the reproduction.</summary>
/// <param name="Name">As it is asked for, and the stem of its files.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Make">Does its runs.</param>
internal sealed record Exhibit(string Name, string Title, Func<Lab, Finding> Make)
{
    public static IReadOnlyList<Exhibit> All { get; } =
    [
        new("sensitivity", "The sensitivity Q against H_M0 and gamma", DesignExhibits.Sensitivity),
        new("layout", "The transmitter's and the receiver's voxels", DesignExhibits.Layout),
        new("traces", "X* for both symbols", CountExhibits.Traces),
        new("jumps", "X* and its positive jumps", CountExhibits.Jumps),
        new("sequestration", "How much K is held as XK", CountExhibits.Sequestration),
        new("filtering", "The exact and the approximate J_s in one voxel", RatioExhibits.Filtering),
        new("ratios", "The log-likelihood ratios and their RMSE in one voxel", RatioExhibits.OneVoxel),
        new("slow-medium", "The kappa ratio against the exact one in the paper's medium", RatioExhibits.SlowMedium),
        new("threshold-hyperbolic", "The Y site's function, predicted and simulated", DesignExhibits.YSite),
        new("circuit", "The circuit's output against the kappa ratio", RatioExhibits.Circuit),
        new("saturation", "How much of J the integrator uses", CountExhibits.Saturation),
        new("ber-hm0", "Error rate against H_M0", ErrorRateExhibits.Main.AgainstHM0),
        new(
            "ber-gamma",
            "Error rate against gamma, and the perturbed transmitter",
            ErrorRateExhibits.Main.AgainstGamma
        ),
        new("small-hm0", "Error rate against H_M0 in the 6x6x3 medium", ErrorRateExhibits.Small.AgainstHM0),
        new("small-gamma", "Error rate against gamma in the 6x6x3 medium", ErrorRateExhibits.Small.AgainstGamma),
        new(
            "poisson-hm0",
            "Error rate against H_M0 with the Poisson transmitter",
            ErrorRateExhibits.Poisson.AgainstHM0
        ),
        new(
            "poisson-gamma",
            "Error rate against gamma with the Poisson transmitter",
            ErrorRateExhibits.Poisson.AgainstGamma
        ),
        new("positions", "Error rate at the other receiver positions", VariationExhibits.Positions),
        new("transmitters", "Error rate for other r_K, r_v, mRNA counts and durations", VariationExhibits.Transmitters),
        new("detectors", "Past the paper: every detector and the counting limit", DetectorExhibit.Make),
    ];

    public Reproduced Run(Lab lab)
    {
        Finding finding = Make(lab);
        return new Reproduced(this, finding, lab.TakeCommands());
    }
}

/// <summary>A finished figure, with the words of each command behind it.</summary>
internal sealed record Reproduced(Exhibit Exhibit, Finding Finding, IReadOnlyList<string[]> Commands)
{
    public Figure Figure => new(Exhibit.Name, Finding.Panels) { Columns = Finding.Columns };

    /// <summary>Every point that the figure draws.</summary>
    public Table Data()
    {
        var table = new Table(Exhibit.Name, "panel", "series", "x", "y", "low", "high", "upper_bound");
        foreach ((int index, Panel panel) in Finding.Panels.Index())
        {
            string letter = ((char)('a' + index)).ToString();
            foreach (MarkedCell mark in (panel as HeatMap)?.Marks ?? [])
            {
                table.Add(letter, mark.Label, mark.X, mark.Y, Cell.Empty, Cell.Empty, 0);
            }

            foreach (Series series in (panel as Chart)?.Series ?? [])
            {
                for (int point = 0; point < series.X.Count; point++)
                {
                    table.Add(
                        letter,
                        series.Label ?? ((Chart)panel).Y.Label,
                        series.X[point],
                        series.Y[point],
                        series.Band?.Low[point],
                        series.Band?.High[point],
                        series.IsUpperBound?[point] == true ? 1 : 0
                    );
                }
            }
        }

        return table;
    }
}
