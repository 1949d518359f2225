using MolLink.Receivers;
using Tomlyn.Parsing;

namespace MolLink.Tests.Receivers;

public class ReactionTextTests
{
    [Theory]
    [InlineData("X + K <-> XK", "X+K<->XK|X + K ⇌ XK| X  +  K <=> XK|X + K <--> XK")]
    [InlineData("2 A -> B", "2A->B|A + A → B|2*A --> B")]
    [InlineData("0 -> A", "-> A|∅ -> A")]
    [InlineData("X*-Y* + P~ -> 0", "X*-Y*+P~->|X*-Y* + P~ -> ∅")]
    [InlineData("2 e1 -> default", "2e1->default")]
    public void Every_spelling_is_one_reaction(string plain, string spellings) =>
        Assert.All(spellings.Split('|'), text => Assert.Equal(plain, Equation.Parse(text).ToString()));

    [Theory]
    [InlineData("'A + B' = '1 /s'", 15, "no arrow")]
    [InlineData("'A -> B -> C' = '1 /s'", 15, "more than one arrow")]
    [InlineData("'A B -> C' = '1 /s'", 15, "put + between species")]
    [InlineData("'0.5 A -> C' = '1 /s'", 15, "not a whole number")]
    [InlineData("'99999999999 A -> C' = '1 /s'", 15, "from 1 to 1000")]
    [InlineData("A + B -> C = '1 /s'", 15, "in quotes")]
    [InlineData(
        "'A -> B' = '1 /s'\n'A + B -> C' = '1 /s'",
        16,
        "wrong kind of unit for 2 reactants; expected one such as /(nM s)"
    )]
    [InlineData("'A -> B' = 1", 15, "has no unit")]
    [InlineData("'A -> B' = '1,5 /s'", 15, "comma")]
    [InlineData("'A -> B' = '-1 /s'", 15, "must not be negative")]
    [InlineData("'A -> B' = '1e308 /s'", 15, "above the limit")]
    [InlineData("'A <-> B' = '1 /s'", 15, "takes two rates")]
    [InlineData("'A -> B' = ['1 /s', '1 /s']", 15, "takes one rate")]
    [InlineData("'A -> B' = '1 /s'\n'A->B' = '2 /s'", 16, "given twice")]
    [InlineData("'A -> B' = 'kon'\n[constants]\nk_on = '1 /s'", 15, "the nearest is k_on")]
    [InlineData("'A -> B' = 'k'\n[constants]\nk = '1 nM/s'", 15, "k = 1 nM/s has the wrong kind of unit")]
    [InlineData("'A -> B' = 'k'\n[constants]\nk = '1 /s'\nK = '1 /s'", 18, "no reaction uses")]
    [InlineData("'A -> B' = '1 /s'\n[initial]\nb = 1", 17, "the nearest is B")]
    [InlineData("'A -> B' = '1 /s'\n[initial]\nB = -1", 17, "must not be negative")]
    [InlineData("'A -> B' = '1 /s'\n[report]\nB = 'A + B'", 17, "a species has this name")]
    [InlineData("'A -> B' = '1 /s'\n[design]\nfill = 0.8", 17, "belongs to the paper's circuit")]
    [InlineData("'A -> B' = '1 /s'\n[parameters]\nk = 1", 17, "is for an SBML file")]
    [InlineData("'C -> B' = '1 /s'", 12, "no species \"A\"")]
    public void A_fault_names_its_line(string tables, int line, string reason)
    {
        var fault = Assert.Throws<ScenarioException>(() => ScenarioFile.Parse(OwnLink.Reactions(tables)));
        Assert.Contains(reason, fault.Message, StringComparison.Ordinal);
        Assert.Equal($"line {line}", fault.Place);
    }

    [Fact]
    public void Any_text_gives_a_reaction_that_reads_back_or_a_reason()
    {
        string[] pieces =
        [
            "A",
            "B",
            "X*",
            "e1",
            "P~",
            "2",
            "0",
            "1000",
            "+",
            " + ",
            " ",
            "-",
            ">",
            "<",
            "->",
            "=",
            ".",
            "∅",
            "µ",
            "*",
            "\0",
            "\n",
            "\uD800",
            "٣",
            "\"",
        ];
        var random = new Random(1);
        string Side() =>
            string.Concat(random.GetItems(pieces.AsSpan(0, random.Next(2) == 0 ? 11 : pieces.Length), random.Next(4)));
        int read = 0;
        for (int i = 0; i < 10_000; i++)
        {
            try
            {
                Equation equation = Equation.Parse(Side() + (i % 2 == 0 ? "->" : "<->") + Side()),
                    again = Equation.Parse(equation.ToString());
                Assert.Equal(equation.Left.Order(), again.Left.Order());
                Assert.Equal(equation.Right.Order(), again.Right.Order());
                read++;
            }
            catch (FormatException fault)
            {
                Assert.Matches("^(this |a species |the number |\").*[a-z\\]0-9]$", fault.Message);
            }
        }

        Assert.InRange(read, 500, 9500);
    }

    [Fact]
    public void Any_rate_gives_a_scenario_that_reads_back_or_a_fault_at_its_line()
    {
        string[] numbers = ["1", "0.3", "0", "-2", "1e300", "1e-320", "1,5", "", "k"],
            units =
            ["/s", "/s", "/min", "/nM", "/uM", " nM", " um^3", "/molecule", " molecules", "^2", "(", " mol", "µ"];
        string[] reactions = ["-> A", "A -> X*", "2 A -> 0", "A + 2 e1 -> P~"];
        var random = new Random(2);
        int read = 0;
        for (int i = 0; i < 2_000; i++)
        {
            string toml = OwnLink.Reactions(
                $"'{reactions[i % 4]}' = "
                    + $"'{numbers[random.Next(numbers.Length)]}{string.Concat(random.GetItems(units, random.Next(4)))}'"
            );
            try
            {
                Scenario scenario = ScenarioFile.Parse(toml);
                string written = ScenarioFile.ToToml(scenario);
                Assert.False(SyntaxParser.Parse(written).HasErrors, written);
                Assert.Equal(
                    scenario.Receiver.Network!.Reactions,
                    ScenarioFile.Parse(written).Receiver.Network!.Reactions
                );
                read++;
            }
            catch (ScenarioException fault)
            {
                Assert.Equal("line 15", fault.Place);
            }
        }

        Assert.InRange(read, 30, 1_900);
    }

    [Fact]
    public void A_tuned_value_is_the_same_as_setting_its_key()
    {
        Scenario scenario = ScenarioFile.Load("paper-reactions");
        Dictionary<string, TunableValue> values = TunableValue.Of(scenario).ToDictionary(value => value.Key);
        Assert.Equal(
            (16, 4),
            (values.Values.Count(value => !value.IsAmount), values.Values.Count(value => value.IsAmount))
        );
        Assert.Equal(
            ScenarioFile.ToToml(ScenarioFile.Load("paper-reactions", "constants.a0=0.5/(nM s)", "initial.P~=7nM")),
            ScenarioFile.ToToml(values["initial.P~"].With(values["constants.a0"].With(scenario, 0.5), 7))
        );
    }
}
