using System.Globalization;
using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;
using MolLink.Tests.Receivers;
using MolLink.Tests.Simulation;
using MolLink.Tests.Support;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Faults;

public sealed class StochasticFaultTests : IDisposable
{
    private const string HeldBackWarning = "warning: held back for lack of a reactant while the rate law was positive";

    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_reaction_that_is_held_back_is_named_on_the_terminal_in_the_table_and_in_the_report()
    {
        Command run = Command.Ok(
            "simulate --until 100 --format csv",
            Outside.Fault("dummy-reactant.xml"),
            "--out",
            scratch["out"]
        );

        Assert.Contains($"{HeldBackWarning}: r0.", run.Error, StringComparison.Ordinal);
        Assert.All(run.Rows, row => Assert.Equal("r0", row["held_back"]));
        Assert.Equal(run.Out, File.ReadAllText(scratch["out/simulate.csv"]));
        Assert.Contains("held back", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void With_its_source_on_the_boundary_the_model_follows_its_laws_to_100()
    {
        string text = File.ReadAllText(Outside.Fault("dummy-reactant.xml"))
            .Replace(
                "initialAmount=\"1\" hasOnlySubstanceUnits=\"true\" boundaryCondition=\"false\"",
                "initialAmount=\"1\" hasOnlySubstanceUnits=\"true\" boundaryCondition=\"true\"",
                StringComparison.Ordinal
            );
        Command run = Command.Ok("simulate --until 100 --trials 400 --format csv", scratch.Write("source.xml", text));

        // X is a Poisson count.
        double mean = 100 * (1 - Math.Exp(-10));
        Assert.Equal(mean, Mean(run, "X"), Reference.StandardErrors * Math.Sqrt(mean / 400));
        Assert.DoesNotContain("held", run.Error + run.Header, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reaction_is_noted_only_if_a_trial_really_held_it_back(bool wide)
    {
        string[] HeldBackBy(Reaction death, double until)
        {
            var plan = new SimulationPlan(Of(9, death), [until]);
            return HeldBackIn(wide ? new WideSimulator(plan) : new GeneralSimulator(plan), plan);
        }

        Assert.Equal(["death"], HeldBackBy(Death(1), until: 100));
        Assert.Empty(HeldBackBy(Death(1), until: 0.1));
        Assert.Equal(["death"], HeldBackBy(Death(A * A, count: 2), until: 100));
        Assert.Empty(HeldBackBy(Death(5 * A / (1 + A)), until: 100));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-6)]
    public void A_law_of_time_is_followed_while_its_reactant_is_absent(double length)
    {
        Formula Pulse(double height) =>
            Formula.If(Formula.Of(Arithmetic.And, AtLeast(T, 37), Less(T, 37 + length)), height, 0);

        Assert.Equal(["death"], HeldBackIn(Of(0, Death(Pulse(1)))));
        Assert.Empty(HeldBackIn(Of(0, Death(A * Pulse(1)))));
        Assert.Contains("goes negative", RefusalOf(Of(0, Death(Pulse(-1)))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_law_that_is_no_number_only_without_its_reactant_still_runs() =>
        Assert.Empty(HeldBackIn(Of(3, Death(A / (A + B)))));

    [Theory]
    [InlineData("ber --trials 20")]
    [InlineData("ber --trials 2 --set stream.period=1s --set stream.length=4")]
    [InlineData("simulate --trials 20")]
    [InlineData("simulate --trials 2 --set stream.period=1s --set stream.length=4")]
    [InlineData("simulate --events")]
    public void A_receiver_that_is_held_back_says_so(string command)
    {
        Command run = Command.Ok($"{command} --format csv", Receiver("dummy-reactant.xml", "X"));

        Assert.Contains(HeldBackWarning, run.Error, StringComparison.Ordinal);
        Assert.All(run.Rows, row => Assert.Equal("r0", row["held_back"]));
    }

    [Fact]
    public void Saved_shards_remember_what_was_held_back()
    {
        string link = Receiver("dummy-reactant.xml", "X");
        Command.Ok("ber --trials 20 --shard 1/2", link, "--out", scratch["run"]);
        Command.Ok("ber --trials 20 --shard 2/2", link, "--out", scratch["run"]);
        Command merged = Command.Ok("merge --format csv", scratch["run"]);

        Assert.Contains(HeldBackWarning, merged.Error, StringComparison.Ordinal);
        Assert.Equal(Command.Ok("ber --trials 20 --format csv", link).Out, merged.Out);
    }

    [Fact]
    public void A_negative_law_is_refused_though_its_reactant_is_absent()
    {
        const string Fault = "the rate law of r0 goes negative: it is -100 at time 0";
        Assert.Contains(
            Fault,
            ErrorOf("simulate --until 2", Outside.Fault("negative-law.xml")),
            StringComparison.Ordinal
        );
        Assert.Contains(Fault, ErrorOf("ber", Receiver("negative-law.xml", "B")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_reversible_law_that_cannot_be_split_is_refused_where_it_runs_backwards()
    {
        string text = File.ReadAllText(Outside.Fault("negative-law.xml"))
            .Replace("reversible=\"false\"", "reversible=\"true\"", StringComparison.Ordinal)
            .Replace("<apply>", "<apply><tanh/><apply>", StringComparison.Ordinal)
            .Replace("</apply>", "</apply></apply>", StringComparison.Ordinal);

        string error = ErrorOf("simulate --until 2", scratch.Write("unsplit.xml", text));
        Assert.Contains("goes negative: it is -1 at time 0", error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_epidemic_ends_when_it_has_no_hosts_left()
    {
        Command run = Command.Ok("simulate --trials 1 --until 100 --format csv", Outside.Fault("epidemic.xml"));
        Assert.Equal((0, 200_000_001), (Mean(run, "S"), Mean(run, "I")));
    }

    [Theory]
    [InlineData("pool", false)]
    [InlineData("pool of a constant law", false)]
    [InlineData("burst", false)]
    [InlineData("switched off", false)]
    [InlineData("steady", true)]
    [InlineData("growth", true)]
    [InlineData("blow-up", true)]
    public void A_fast_trial_is_refused_only_if_it_will_stay_fast(string kind, bool isEndless)
    {
        var switchOff = new NetworkEvent("off", AtLeast(T, 2), [(0, 0)]);
        Network network = kind switch
        {
            "pool" => Of(1e9, Death(A)),
            "pool of a constant law" => Of(1e9, Death(1e9)),
            "burst" => Of(1e9, Birth(1e9 * Formula.Of(Function.Exp, 0 - T))),
            "switched off" => Of(1e9, Reaction.WithLaw("make", [], [new(1, 1)], A)) with { Events = [switchOff] },
            "steady" => Of(1e9, Birth(1e9), Death(A)),
            "growth" => Of(1e9, Birth(A)),
            _ => Of(1e9, Birth(1e-9 * A * A)),
        };
        using var watch = new TrialWatch(new SimulationPlan(network, [1e5]), trials: 1, Token);
        watch.Begin(network.InitialCounts());

        // At this pace it would take 1e14 reactions.
        Exception? refusal = Record.Exception(() => watch.Look(200_000_000, time: 0.2));
        Assert.Equal(isEndless, refusal is not null);
        Assert.True(refusal is null or ScenarioException, refusal?.ToString());
    }

    [Fact]
    public void An_explosion_is_refused_while_it_is_small() =>
        Assert.Contains("3.4e7 reactions", RefusalOf(Of(100, Birth(A))), StringComparison.Ordinal);

    private static double Mean(Command run, string quantity) =>
        double.Parse(run.Rows.Last(row => row["quantity"] == quantity)["mean"], CultureInfo.InvariantCulture);

    private static string ErrorOf(string words, string file)
    {
        Command run = Command.Run(words, file);
        Assert.Equal((2, ""), (run.Exit, run.Out));
        return run.Error;
    }

    private static string[] HeldBackIn(Network network, int trials = 20)
    {
        var plan = new SimulationPlan(network, [100]);
        return HeldBackIn(ISimulator.For(plan), plan, trials);
    }

    private static string[] HeldBackIn(ISimulator simulator, SimulationPlan plan, int trials = 20) =>
        HeldBackReactions.During(() => simulator.Run(plan, Enumerable.Range(0, trials))).HeldBack;

    private static string RefusalOf(Network network) =>
        Assert.Throws<ScenarioException>(() => HeldBackIn(network, trials: 1)).Message;

    private string Receiver(string model, string species)
    {
        File.Copy(Outside.Fault(model), scratch["receiver.xml"]);
        string keys = $"sbml = 'receiver.xml'\ninput = '{species}'\noutput = '{species}'";
        return scratch.Write("link.toml", OwnLink.Toml(keys));
    }
}
