using MolLink.Tests.Support;

namespace MolLink.Tests.Receivers;

public sealed class SbmlReceiverTests : IDisposable
{
    // In nM and minutes, in one litre. E only modifies, and makes P until an event at one second stops it.
    private const string Model = """
        <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">
        <listOfUnitDefinitions>
          <unitDefinition id="time"><listOfUnits><unit kind="second" multiplier="60"/></listOfUnits></unitDefinition>
          <unitDefinition id="substance"><listOfUnits><unit kind="mole" scale="-9"/></listOfUnits></unitDefinition>
        </listOfUnitDefinitions>
        <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
        <listOfSpecies>
          <species id="E" compartment="cell" initialConcentration="16.6"/><species id="P" compartment="cell" initialConcentration="0"/>
          <species id="ATP" compartment="cell" initialConcentration="1" boundaryCondition="true"/>
        </listOfSpecies>
        <listOfParameters><parameter id="k" value="120" constant="false"/></listOfParameters>
        <listOfReactions><reaction id="make" reversible="false">
          <listOfProducts><speciesReference species="P"/></listOfProducts><listOfModifiers><modifierSpeciesReference species="E"/></listOfModifiers>
          <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k</ci><ci>E</ci></apply></math></kineticLaw>
        </reaction></listOfReactions>
        <listOfEvents><event id="stop">
          <trigger><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/>
            <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol><cn type="rational">1<sep/>60</cn></apply></math></trigger>
          <listOfEventAssignments><eventAssignment variable="k"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math></eventAssignment></listOfEventAssignments>
        </event></listOfEvents>
        </model></sbml>
        """;

    private readonly Scratch scratch = new();
    private readonly string scenario;

    public SbmlReceiverTests()
    {
        scratch.Write("my model.xml", Model);
        scenario = scratch.Write(
            "link.toml",
            OwnLink.Toml("sbml = 'my model.xml'\ninput = 'E'\noutput = 'P'\nscale_to_voxel = true")
        );
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_model_runs_in_seconds_and_in_the_receivers_volume()
    {
        // 10 E, and 5 more each second, make P at 2 /s for one second.
        OwnLink.AssertMean(25, Run(scenario), "P");
        OwnLink.AssertMean(3.5, Run(scenario, "parameters.k=60", "initial.E=1"), "P");
    }

    [Fact]
    [NeedsPython("libsbml")]
    public void A_models_export_is_valid_and_the_same_receiver()
    {
        string export = scratch.Write("export.xml", Command.Ok("export", scenario).Out);
        OwnLink.AssertMean(25, Run(scenario, $"receiver.sbml={export}", "receiver.scale_to_voxel=false"), "P");
        Assert.Equal(
            "0\n",
            Python.Run(
                "libsbml",
                "import sys, libsbml; d = libsbml.readSBML(sys.argv[1]); d.checkConsistency(); "
                    + "print(d.getNumErrors() and d.getErrorLog().toString())",
                export
            )
        );
    }

    [Theory]
    [InlineData("default", 0.5)]
    [InlineData("0.5/s", 0.5)]
    [InlineData("2/s", 2)]
    public void An_exports_arrivals_and_degradation_count_once(string given, double degradation)
    {
        string original = OwnLink.Reactions("'A -> A + X*' = '1 /s'\n[report]\n'both*' = 'A + X*'");
        scratch.Write(
            "export.xml",
            new Link(ScenarioFile.Parse(original, "receiver.degradation=0.5/s")).ToSbml(
                1,
                TestContext.Current.CancellationToken
            )
        );
        SimulationResult result = Run(
            scratch.Write("again.toml", OwnLink.Toml("sbml = 'export.xml'\ninput = 'A'\noutput = 'both_star'")),
            $"receiver.degradation={given}"
        );
        OwnLink.AssertMean(5 / degradation * (1 - Math.Exp(-2 * degradation)), result, "A");
        Assert.Equal(result[1, "A"].Mean[^1] + result[1, "X_star"].Mean[^1], result[1, "both_star"].Mean[^1], 1e-9);
    }

    [Fact]
    public void The_output_folder_alone_repeats_the_run()
    {
        string first = Command.Ok("ber --trials 50 --format csv", scenario, "--out", scratch["out"]).Out;
        File.Delete(scratch["my model.xml"]);
        Directory.Move(scratch["out"], scratch["moved"]);
        Assert.Equal(first, Command.Ok("ber --format csv", scratch["moved/resolved.toml"]).Out);
    }

    [Theory]
    [InlineData("receiver.scale_to_voxel=false", "link.toml:12: receiver.sbml: ", "receiver.scale_to_voxel = true")]
    [InlineData("receiver.sbml=absent.xml", "receiver.sbml: ", "absent.xml")]
    [InlineData("receiver.input=ATP", "receiver.input: ", "on the boundary")]
    [InlineData("receiver.output=p", "receiver.output: ", "the nearest is P")]
    [InlineData("parameters.kk=1", "parameters.kk: ", "the nearest is k")]
    [InlineData("constants.k=1/s", "link.toml:12: ", "not both")]
    public void A_fault_names_its_key(string setting, string place, string reason)
    {
        string message = Command.Refusal("ber --set", setting, scenario);
        Assert.Contains(place, message, StringComparison.Ordinal);
        Assert.Contains(reason, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("substanceUnits='item'", new string[0])]
    [InlineData("", new[] { "receiver.sbml: the model states no unit of substance" })]
    public void Counts_are_warned_of_only_where_they_are_assumed(string units, string[] expected)
    {
        scratch.Write(
            "counts.xml",
            $"""
            <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
            <model id="m" timeUnits="second" {units}>
            <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
            <listOfSpecies>
              <species id="E" compartment="c" initialAmount="5" hasOnlySubstanceUnits="true"/>
              <species id="P" compartment="c" initialAmount="0" hasOnlySubstanceUnits="true"/>
            </listOfSpecies>
            <listOfReactions><reaction id="make" reversible="false">
              <listOfReactants><speciesReference species="E" stoichiometry="1"/></listOfReactants>
              <listOfProducts><speciesReference species="P" stoichiometry="1"/></listOfProducts>
              <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>E</ci></math></kineticLaw>
            </reaction></listOfReactions>
            </model></sbml>
            """
        );
        string path = scratch.Write("counts.toml", OwnLink.Toml("sbml = 'counts.xml'\ninput = 'E'\noutput = 'P'"));

        Assert.Equal(expected, new Link(ScenarioFile.Load(path)).Notices.Select(notice => notice.Split(',')[0]));
    }

    private static SimulationResult Run(string path, params string[] settings) =>
        new Link(ScenarioFile.Load(path, settings)).Simulate(
            new() { Trials = 3_000, Symbol = 1 },
            TestContext.Current.CancellationToken
        );
}
