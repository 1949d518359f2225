using MolLink.Tests.Support;
using static MolLink.Tests.Sbml.Models;

namespace MolLink.Tests.Sbml;

public sealed class ModelCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_law_in_time_gives_the_binomial_and_the_rate_equation_its_mean()
    {
        string model = Model(Reaction("(times k A V time)"));
        double left = double.Exp(-1);
        Assert.Equal(
            100 * left,
            Run(model, "--until 2 --trials 2000").Column("A")[^1],
            4 * double.Sqrt(100 * left * (1 - left) / 2000)
        );
        Command solved = Run(model, "--until 2 --deterministic");
        Assert.Equal(100 * left, solved.Column("A")[^1], 1e-4);
        Assert.All(solved.Column("A", "sd"), sd => Assert.Equal(0, sd));
    }

    [Fact]
    public void The_rate_equations_take_rate_rules_fractions_and_negative_laws()
    {
        Command ruled = Run(
            Model(Rules(Setter("rateRule", "k", "-1"), Setter("rateRule", "B", "k"))),
            "--until 3 --deterministic"
        );
        Assert.Equal(-2.5, ruled.Column("k")[^1], 1e-5);
        Assert.Equal(2 * (1.5 - 4.5), ruled.Column("B")[^1], 1e-4);
        Assert.Equal(
            106,
            Run(Model(Reaction("-4", reactant: "stoichiometry='0.5'")), "--until 3 --deterministic").Column("A")[^1],
            1e-4
        );
    }

    [Fact]
    public void A_law_that_goes_negative_is_refused_with_its_file() =>
        Assert.Matches(
            "m.xml: .*negative",
            Command
                .Run("simulate", scratch.Write("m.xml", Model(Reaction("(minus A 40.2)")) + "\n"), "--set", "A=10")
                .Error
        );

    [Fact]
    public void An_event_sets_a_concentration_and_is_listed()
    {
        string model = Model(Event("(geq time 2)", "B", "7"));
        Assert.Equal([0, 0, 14, 14], Run(model, "--until 3 --every 1 --trials 2").Column("B"));
        Assert.Equal(
            "symbol,time,reaction,A,B\n0,0,start,100,0\n0,2,e,100,14\n0,3,end,100,14\n",
            Run(model, "--until 3 --events").Out.ReplaceLineEndings("\n")
        );
    }

    [Fact]
    public void An_amount_stays_when_its_compartment_jumps()
    {
        Command run = Run(
            Model(Rules(Setter("rateRule", "A", "0")) + Event("(geq time 1)", "V", "8")),
            "--until 2 --deterministic"
        );
        Assert.Equal((100, 8), (run.Column("A")[^1], run.Column("V")[^1]));
    }

    [Fact]
    public void A_stochastic_run_of_many_molecules_is_warned_of()
    {
        Assert.Contains("2e6 molecules", Run(Model(""), "--set A=2e6 --trials 1").Error, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", Run(Model(""), "--set A=2e6 --deterministic").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Threads_do_not_change_the_bytes_and_the_event_list_is_of_the_same_trial()
    {
        string model = Model(Reaction("(times k A V)"));
        Command one = Run(model, "--until 2 --trials 300 --traces 2 --threads 1");
        Assert.Equal(one.Out, Run(model, "--until 2 --trials 300 --traces 2 --threads 3").Out);
        Assert.NotEqual(one.Out, Run(model, "--until 2 --trials 300 --traces 2 --seed 2").Out);
        Assert.Equal(one.Rows[^1]["trace2"], Run(model, "--until 2 --events --trial 2").Rows[^1]["B"]);
    }

    [Fact]
    public void A_sweep_is_saved_with_its_model_and_replaces_no_other()
    {
        scratch.Write("model.xml", "mine");
        Command run = Run(
            Model(Reaction("(times k A V)")),
            "--until 1 --every 1 --deterministic --sweep k=1,2 --out",
            scratch.Folder
        );
        Assert.Equal("model.k,symbol,time,quantity,mean,sd", run.Header);
        Assert.Equal(100 * double.Exp(-2), run.Column("A")[^1], 1e-4);
        Assert.Equal("mine", File.ReadAllText(scratch["model.xml"]));
        Assert.Equal(File.ReadAllText(scratch["m.xml"]), File.ReadAllText(scratch["model-2.xml"]));
        Assert.Contains(
            "simulate model-2.xml --deterministic",
            File.ReadAllText(scratch["report.html"]),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("--until 0", "--until")]
    [InlineData("--every 1e-9", "--every")]
    [InlineData("--volume big", "--volume")]
    [InlineData("--symbol 1", "--symbol")]
    [InlineData("--deterministic --trials 5", "--trials")]
    [InlineData("--set k=fast", "k=fast")]
    public void A_bad_option_is_named(string options, string named) =>
        Assert.StartsWith(
            $"error: {named}: ",
            Command.Refusal($"simulate {options}", scratch.Write("m.xml", Model(""))),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_scenarios_rate_equations_hold_the_mean_count_of_K()
    {
        Command solved = Command.Ok(
            "simulate paper --deterministic --symbol 1 --format csv --set receiver.back_end=false --set "
                + "circuit.X_T=1 --set circuit.a0=1e-12/nM/s"
        );
        double[] expected =
        [
            .. Command
                .Ok("channel paper --format csv")
                .Rows.Where(row => row["symbol"] == "1")
                .Select(row => double.Parse(row["mean_k"], System.Globalization.CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(expected, solved.Column("K"), (a, b) => double.Abs(a - b) < 1e-3);
    }

    private Command Run(string model, string options, params string[] more) =>
        Command.Ok($"simulate --format csv {options}", [.. more, scratch.Write("m.xml", model)]);
}
