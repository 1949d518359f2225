using System.Text;
using MolLink.Formats.Sbml;
using MolLink.Tests.Support;
using static MolLink.Tests.Sbml.Models;

namespace MolLink.Tests.Sbml;

public class ReaderTests
{
    private const string Decay = "(times k A V)";

    public static TheoryData<string, string> Refusals =>
        new()
        {
            { Reaction("(delay A 1)"), "delay function" },
            { Event("(gt time 1)", "A", "1", $"<delay>{Math("2")}</delay>"), "e has a delay" },
            { Rules($"<algebraicRule>{Math("A")}</algebraicRule>"), "algebraic rule" },
            { Rules(Setter("rateRule", "k", "1")), "rate rule for k" },
            { Reaction(Decay, "fast='true'"), "fast reaction" },
            { Reaction(Decay, reactant: "stoichiometry='0.5'"), "0.5 molecules" },
            { Reaction("q"), "\"q\"" },
            { Reaction("1e20"), "1e20 molecules" },
            { Reaction("(@f A A)") + Function("f", "(@f x y)"), "calls itself" },
            { Rules(Setter("assignmentRule", "k", "B"), Setter("assignmentRule", "B", "k")), "B -> k -> B" },
            { Rules(Setter("assignmentRule", "B", "k")) + Reaction(Decay), "both a rule and a reaction" },
            {
                $"<listOfInitialAssignments>{Setter("initialAssignment", "A", "-1")}</listOfInitialAssignments>",
                "negative"
            },
        };

    [Theory]
    [MemberData(nameof(Refusals))]
    public void What_cannot_be_simulated_is_refused_by_name_and_line(string part, string named)
    {
        string message = Assert.Throws<ScenarioException>(() => Read(Model(part))).Message;
        Assert.Matches(@"^m\.xml:[57]: ", message);
        Assert.Contains(named, message, StringComparison.Ordinal);
    }

    // At 6 of A and 4 of B, which are concentrations of 3 and 2.
    [Theory]
    [InlineData("(minus (times k A) (times 7 B))", 1.5, 14.0)]
    [InlineData("(times V (plus (times -7 B) (times k A)))", 3, 28.0)]
    [InlineData("(divide (times V (minus A (divide B 4))) (plus 1 A B))", 1, 1 / 6.0)]
    [InlineData("(times V (@f A B))", 6, 20.0)]
    [InlineData("(minus (minus B A))", 3, 2.0)]
    [InlineData("(times A (minus 1 (divide B (times 4 A))))", 3, 0.5)]
    [InlineData("(plus (times 2 (minus A B)) (times 3 (minus A B)))", 15, 10.0)]
    [InlineData("(minus (times A (minus A 1)) B)", 6, 2.0)]
    [InlineData("(times A (minus A 1))", 6, null)]
    public void A_reversible_law_is_split_where_its_form_shows_two_directions(
        string law,
        double forward,
        double? backward
    )
    {
        SbmlFile file = Read(Model(Function("f", "(minus x (times 5 y))") + Reaction(law, "reversible='true'")));
        Assert.Equal(
            backward is { } rate ? [forward, rate] : [forward],
            file.Network.Reactions.Select(reaction => reaction.Law!.Evaluate([6, 4])),
            (a, b) => double.Abs(a - b) < 1e-12
        );
        Assert.Equal(
            backward is null ? [-1] : [-1, 1],
            file.Network.Reactions.Select(reaction => reaction.Changes[0].Count)
        );
    }

    [Theory]
    [InlineData("initialConcentration='8.3e-24'", "substanceUnits='mole'", SbmlAmounts.Auto, null, 10)]
    [InlineData("initialConcentration='16.6e-9'", "substanceUnits='mole'", SbmlAmounts.Auto, 1e-15, 10)]
    [InlineData("initialAmount='1e-22'", "", SbmlAmounts.Auto, null, 60)]
    [InlineData("initialAmount='30'", "", SbmlAmounts.Auto, null, 30)]
    [InlineData("initialAmount='30'", "substanceUnits='mole'", SbmlAmounts.Counts, null, 30)]
    [InlineData("initialAmount='30'", "substanceUnits='item'", SbmlAmounts.Auto, 20.0, 300)]
    public void Amounts_become_molecules_and_a_first_order_rate_keeps_its_constant(
        string amount,
        string units,
        SbmlAmounts rule,
        double? volume,
        double molecules
    )
    {
        SbmlFile file = Read(Model(Reaction(Decay), amount, units), new() { Amounts = rule, Volume = volume });
        Assert.Equal(molecules, file.Start("A"));
        Assert.Equal(0.5 * molecules, file.Network.Reactions[0].Law!.Evaluate(file.Network.InitialCounts()), 1e-9);
    }

    [Fact]
    public void Rounding_is_said_and_the_rate_equations_do_without_it()
    {
        string text = Model("", "initialAmount='0.3'");
        Assert.Contains("A from 0.3 to 0", Assert.Single(Read(text).Notices), StringComparison.Ordinal);
        Assert.Equal(0.3, Read(text, new() { Deterministic = true }).Start("A"));
    }

    [Theory]
    [InlineData("(times 3 A)", 300)]
    [InlineData("(divide A (plus A (times 3 A)))", 0.25)]
    [InlineData("(divide A (plus A 50))", 1)]
    public void A_species_that_a_rule_sets_is_in_molecules_unless_it_is_a_ratio(string rule, double expected) =>
        Assert.Equal(expected, Read(Model(Rules(Setter("assignmentRule", "B", rule)))).Start("B"));

    [Fact]
    public void A_local_parameter_hides_a_global_one_and_each_can_be_set()
    {
        string text = Model(
            Reaction(Decay, locals: "<localParameter id='k' value='3'/>")
                + $"<listOfInitialAssignments>{Setter("initialAssignment", "A", "(times 10 k)")}</listOfInitialAssignments>"
        );
        double Rate(string id, double value) =>
            Read(text, new() { Values = new Dictionary<string, double> { [id] = value } }).Network is var network
                ? network.Reactions[0].Law!.Evaluate(network.InitialCounts())
                : 0;
        Assert.Equal([120, 70, 15], [Rate("k", 2), Rate("r.k", 7), Rate("A", 5)]);
        Assert.Contains(
            "nearest is k",
            Assert.Throws<ScenarioException>(() => Rate("K", 1)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_conversion_factor_and_a_reference_set_the_change()
    {
        string part =
            Reaction(Decay, reactant: "id='n'")
            + $"<listOfInitialAssignments>{Setter("initialAssignment", "n", "3")}</listOfInitialAssignments>";
        SbmlFile file = Read(
            Model(part, "initialAmount='100' conversionFactor='c'", parameters: "<parameter id='c' value='2'/>")
        );
        Assert.Equal([-6, 1], file.Network.Reactions[0].Changes.Select(change => change.Count));
    }

    [Fact]
    public void A_package_is_refused_only_when_it_is_required()
    {
        static string With(string required) =>
            Model("<c:listOfSpecies><c:species id='Z'/></c:listOfSpecies>")
                .Replace(
                    "level=",
                    $"xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1' c:required='{required}' level=",
                    StringComparison.Ordinal
                );
        Assert.Equal(["A", "B"], Read(With("false")).Quantities.Select(quantity => quantity.Id));
        Assert.Contains(
            "\"comp\"",
            Assert.Throws<ScenarioException>(() => Read(With("true"))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void No_entity_is_expanded()
    {
        using var scratch = new Scratch();
        foreach (string source in new[] { "'5'", $"SYSTEM \"{new Uri(scratch.Write("five.txt", "5")).AbsoluteUri}\"" })
        {
            string text = Model(Reaction("<cn>&n;</cn>"))
                .Replace("<sbml", $"<!DOCTYPE sbml [<!ENTITY n {source}>]><sbml", StringComparison.Ordinal);
            Assert.Contains(
                "never expanded",
                Assert.Throws<ScenarioException>(() => Read(text)).Message,
                StringComparison.Ordinal
            );
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void A_file_reads_alike_however_it_is_saved(string encoding)
    {
        using var scratch = new Scratch();
        File.WriteAllText(
            scratch["M.SBML"],
            "\r\n"
                + Model(Reaction(Decay))
                    .Replace("UTF-8", encoding, StringComparison.Ordinal)
                    .ReplaceLineEndings("\r\n"),
            Encoding.GetEncoding(encoding)
        );
        Assert.Equal("Modèle", SbmlModel.Load(scratch["M.SBML"]).Name);
        Assert.Equal(
            Command.Ok("simulate --trials 5", scratch.Write("m.xml", Model(Reaction(Decay)))).Out,
            Command.Ok("simulate --trials 5", scratch["M.SBML"]).Out
        );
    }
}
