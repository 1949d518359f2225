using MolLink.Formats.Sbml;
using static MolLink.Tests.Sbml.Models;

namespace MolLink.Tests.Sbml;

/// <summary>A states a unit of substance, and B, which it becomes, states none.</summary>
public sealed class MixedUnitTests
{
    private const double Avogadro = 6.02214076e23;

    [Theory]
    [InlineData(2, "mole", Avogadro)]
    [InlineData(2, "item", 1)]
    [InlineData(3, "mole", Avogadro)]
    [InlineData(3, "mmol", Avogadro / 1000)]
    [InlineData(3, "item", 1)]
    public void Species_of_one_reaction_share_a_scale(int level, string unit, double molecules) =>
        Assert.All([1e-20, 1], amount =>
        {
            SbmlFile file = Load(level, unit, amount);

            Assert.Equal(1, file.Start("A") / (amount * molecules), 1e-12);
            Assert.Equal(1, file.Start("B") / (amount * molecules), 1e-12);
            Assert.DoesNotContain(file.Notices, notice => notice.Contains("as it stands", StringComparison.Ordinal));
        });

    [Fact]
    public void A_reaction_between_two_units_is_pointed_out()
    {
        SbmlFile file = Load(2, "mmol", 1);

        Assert.Equal(1000, file.Start("B") / file.Start("A"), 1e-9);
        Assert.Contains(file.Notices, notice =>
            notice.StartsWith("r changes A and B, whose units of substance are as 1 to 1000.", StringComparison.Ordinal)
        );
    }

    private static SbmlFile Load(int level, string unit, double amount)
    {
        string millimole =
            "<listOfUnitDefinitions><unitDefinition id='mmol'><listOfUnits>"
            + "<unit kind='mole' scale='-3'/></listOfUnits></unitDefinition></listOfUnitDefinitions>";
        string text = Model(millimole + Reaction("A"), $"initialAmount='1' substanceUnits='{unit}'", units: "")
            .Replace("level=\"3\"", FormattableString.Invariant($"level=\"{level}\""), StringComparison.Ordinal);
        Dictionary<string, double> values = new() { ["A"] = amount, ["B"] = amount };
        return Read(text, new() { Deterministic = true, Values = values });
    }
}
