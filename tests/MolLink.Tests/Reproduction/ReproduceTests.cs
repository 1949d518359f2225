using MolLink.Reports.Reproduction;
using MolLink.Tests.Support;

namespace MolLink.Tests.Reproduction;

public sealed class ReproduceTests
{
    [Fact]
    public void Every_figure_has_points_and_a_scenario_and_every_claim_has_evidence()
    {
        var lab = new Lab(new Effort(8, 4, 2), 1, null, TestContext.Current.CancellationToken);

        Assert.All(Exhibit.All.Select(exhibit => exhibit.Run(lab)), figure =>
        {
            Assert.NotEmpty(figure.Data().Rows);
            Assert.NotEmpty(figure.Commands);
            Assert.All(figure.Commands, words =>
                Assert.True(File.Exists(Path.Combine(Outside.Repository, "scenarios", $"{words[2]}.toml")))
            );
            Assert.All(figure.Finding.Claims, claim => Assert.NotEmpty(claim.Checks));
        });
    }

    [Fact]
    public void The_commands_under_a_figure_give_its_numbers()
    {
        var lab = new Lab(new Effort(40, 4, 2), 7, null, TestContext.Current.CancellationToken);
        Reproduced figure = Exhibit.All.Single(exhibit => exhibit.Name == "poisson-gamma").Run(lab);

        IEnumerable<string> repeated = figure
            .Commands.Where(words => words[1] == "ber")
            .SelectMany(words => Command.Ok("", [.. words[1..], "--format", "csv"]).Rows.Select(row => row["high"]));

        Assert.Equal(figure.Data().Rows.Select(row => row[5].ToString()), repeated);
    }

    [Fact]
    public void Named_figures_are_saved_with_a_report_and_verdicts()
    {
        using var scratch = new Scratch();

        Command run = Command.Ok("reproduce Sensitivity ratios --quick --out", scratch["out"]);

        string[] kinds = ["csv", "json", "mat", "pdf", "png", "svg"],
            figures = ["ratios", "sensitivity"];
        Assert.Equal(
            [
                .. figures
                    .SelectMany(figure => kinds.Select(kind => $"{figure}.{kind}"))
                    .Append("report.html")
                    .Order(StringComparer.Ordinal),
                "verdicts.csv",
                "verdicts.json",
                "verdicts.mat",
            ],
            scratch.Files("out").Keys
        );
        Assert.Contains("rises with H_M0.\n    holds\n", run.Out, StringComparison.Ordinal);
        Assert.Contains(
            "kappa ratio is accurate.\n    holds only when kappa is corrected",
            run.Out,
            StringComparison.Ordinal
        );
        Assert.All(
            [
                "Verdict: holds only when",
                "mollink simulate one-voxel --set design.kappa=published",
                "scenarios/one-voxel.toml",
                "What we assumed",
                "rough run",
            ],
            words => Assert.Contains(words, File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Figures_are_listed_and_a_wrong_name_gets_the_nearest()
    {
        Assert.Contains("ber-hm0", Command.Ok("reproduce --list --format csv").Rows.Select(row => row["figure"]));
        Assert.Contains("the nearest is ber-gamma", Command.Refusal("reproduce ber-gama"), StringComparison.Ordinal);
        Assert.Contains("--seed", Command.Refusal("reproduce --seed x"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("small-medium", 40 / 6.0)]
    [InlineData("poisson-transmitter", 12)]
    public void The_alternative_links_reach_the_levels_that_their_comments_state(string scenario, double level0)
    {
        CircuitDesign design = new Setup(scenario).Open().Design(TestContext.Current.CancellationToken);

        Assert.Equal(level0, design["level0"], 0.001);
        Assert.Equal(40, design["level1"], 0.001);
    }
}
