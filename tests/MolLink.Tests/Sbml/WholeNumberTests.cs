using System.Globalization;
using MolLink.Chemistry;
using MolLink.Formats.Sbml;
using static MolLink.Tests.Sbml.Models;

namespace MolLink.Tests.Sbml;

/// <summary>Logarithms and roots that are whole numbers must not round to the next one.</summary>
public sealed class WholeNumberTests
{
    [Theory]
    [InlineData("(log A)", 1000, 3)]
    [InlineData("(log A)", 0.001, -3)]
    [InlineData("(log <logbase> 3 </logbase> A)", 243, 5)]
    [InlineData("(log <logbase> 5 </logbase> A)", 125, 3)]
    [InlineData("(log <logbase> 2 </logbase> A)", 536870912, 29)]
    [InlineData("(log <logbase> 0.1 </logbase> A)", 0.001, 3)]
    [InlineData("(log <logbase> A </logbase> 4913)", 17, 3)]
    [InlineData("(divide (ln A) (ln 10))", 1000, 3)]
    [InlineData("(root <degree> 3 </degree> A)", 1000, 10)]
    [InlineData("(root <degree> 5 </degree> A)", 3125, 5)]
    [InlineData("(root <degree> 3 </degree> (minus A))", 64, -4)]
    [InlineData("(power A (divide 2 3))", 1000, 100)]
    [InlineData("(divide A 0.1)", 0.3, 3)]
    public void A_whole_value_is_its_own_floor_and_ceiling(string formula, double a, double whole) =>
        Assert.All(["floor", "ceiling"], rounding =>
        {
            string rounded = $"({rounding} {formula})",
                constant = a.ToString(CultureInfo.InvariantCulture);
            (Formula value, double[] start) = Rule(rounded, a);

            Assert.Equal(whole, value.Evaluate(start));
            Assert.Equal(new Interval(whole, whole), Interval.Of(value, start, 0, 1));
            Assert.Equal(whole, Rule(rounded.Replace("A", constant, StringComparison.Ordinal), a).Value.Evaluate([]));
        });

    [Fact]
    public void The_neighbours_of_a_power_are_not_taken_for_it()
    {
        for (int radix = 2; radix <= 20; radix++)
        {
            for (long power = radix, exponent = 1; power <= 1e13; power *= radix, exponent++)
            {
                Assert.Equal(exponent, Arithmetic.Log.Of(power, radix));
                Assert.True(Arithmetic.Log.Of(power - 1, radix) < exponent);
                Assert.True(Arithmetic.Log.Of(power + 1, radix) > exponent);
            }
        }

        (Formula value, double[] start) = Rule("(floor (log A))", 999_999_999_999);
        Assert.Equal(11, value.Evaluate(start));
    }

    // A is a concentration, in moles, so that its value has come through every conversion.
    private static (Formula Value, double[] Start) Rule(string formula, double a)
    {
        string amount = FormattableString.Invariant($"initialConcentration='{a}'");
        string text = Model(
            Rules(Setter("assignmentRule", "p", formula)),
            amount,
            "substanceUnits='mole'",
            "<parameter id='p'/>"
        );
        SbmlFile file = Read(text, new() { Deterministic = true });
        return (file.Quantities.Single(quantity => quantity.Id == "p").Value, file.Network.InitialCounts());
    }
}
