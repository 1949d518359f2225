using System.Globalization;
using System.Xml.Linq;
using MolLink.Tests.Support;

namespace MolLink.Tests.Receivers;

public sealed class ExportTests : IDisposable
{
    // Prints every complaint, and then the arrival rate at each time by libSBML's own evaluator.
    private const string Judge = """
        import sys, libsbml
        document = libsbml.readSBMLFromFile(sys.argv[1])
        document.checkConsistency()
        print(repr([document.getError(i).getMessage() for i in range(document.getNumErrors())]))
        model = document.getModel()
        rate = model.getRuleByVariable("arrival_rate").getMath().deepCopy()
        libsbml.SBMLTransforms.replaceFD(rate, model.getListOfFunctionDefinitions())
        def clocks(node):
            return [node] if node.getType() == libsbml.AST_NAME_TIME else [c for i in range(node.getNumChildren()) for c in clocks(node.getChild(i))]
        found = clocks(rate)
        for time in sys.argv[2:]:
            for clock in found:
                clock.setValue(float(time))
            print(repr(libsbml.SBMLTransforms.evaluateASTNode(rate, model)))
        """;

    private const string Awkward = """
        '-> A' = 'omega'
        '-> time' = '2 nM/s'
        '2 A + X* <-> X_star' = ['0.001 /(nM^2 s)', 'A']
        'A + symbol -> 2 µ' = '1e-7 /(molecule s)'
        'µ -> λ + mollink_arrival' = 'omega'
        [constants]
        omega = '1 /s'
        A = '2 /min'
        [initial]
        'X*' = 20
        [report]
        '<b>&"=1+1' = 'A + 2 X_star'
        '2' = 'time'
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("paper", 1, "decision.every=3s")]
    [InlineData("ligand-receptor", 0, "transmitter.duration=100s")]
    [InlineData("one-voxel", 1, "transmitter.duration=7.5s")]
    [InlineData("paper-reactions", 1, "transmitter.duration=200s", "medium.start=steady")]
    [NeedsPython("libsbml")]
    public void LibSBML_finds_no_fault_and_the_channels_rate(string name, int symbol, params string[] settings)
    {
        string file = scratch.Write(
            "export.xml",
            Command
                .Ok($"export {name} --symbol {symbol}", [.. settings.SelectMany(setting => new[] { "--set", setting })])
                .Out
        );
        ChannelPoint[] points =
        [
            .. new Link(ScenarioFile.Load(name, settings))
                .Channel(TestContext.Current.CancellationToken)
                .Where(point => point.Symbol == symbol && point.Time > 0),
        ];
        string[] lines = Python
            .Run("libsbml", Judge, [file, .. points.Select(point => point.Time.ToString(CultureInfo.InvariantCulture))])
            .Split('\n');
        Assert.Equal("[]", lines[0]);
        double peak = points.Max(point => point.ArrivalRate);
        Assert.All(points.Index(), point =>
            Assert.Equal(
                point.Item.ArrivalRate,
                double.Parse(lines[point.Index + 1], CultureInfo.InvariantCulture),
                1e-6 * peak
            )
        );
        Assert.InRange(File.ReadAllText(file).Split("<piece>").Length, 3, 60);
    }

    [Theory]
    [InlineData("paper", "K X* J*", "K X_star J_star", "medium.start=empty")]
    [InlineData("ligand-receptor", "L C P", "L C P", "medium.start=steady")]
    public void An_export_has_the_statistics_of_its_scenario(string name, string quantities, string ids, string setting)
    {
        const int Trials = 400;
        var link = new Link(
            ScenarioFile.Load(name, setting, "transmitter.duration=100s", "decision.until=200s", "decision.every=50s")
        );
        string file = scratch.Write("export.xml", link.ToSbml(1, TestContext.Current.CancellationToken));
        SimulationResult expected = link.Simulate(
            new() { Trials = Trials, Seed = 2 },
            TestContext.Current.CancellationToken
        );
        foreach (int symbol in new[] { 0, 1 })
        {
            var rows = Command
                .Ok($"simulate --until 200 --every 50 --trials {Trials} --set symbol={symbol} --format csv", file)
                .Rows;
            foreach (
                ((string quantity, string id), int time) in quantities
                    .Split(' ')
                    .Zip(ids.Split(' '))
                    .SelectMany(pair => new[] { (pair, 2), (pair, 4) })
            )
            {
                var row = rows.Single(row => row["quantity"] == id && row["time"] == $"{50 * time}");
                Reference.AssertSameCounts(
                    (expected[symbol, quantity].Mean[time], expected[symbol, quantity].StandardDeviation[time], Trials),
                    (
                        double.Parse(row["mean"], CultureInfo.InvariantCulture),
                        double.Parse(row["sd"], CultureInfo.InvariantCulture),
                        Trials
                    )
                );
            }
        }
    }

    [Fact]
    [NeedsPython("libsbml")]
    public void Awkward_names_and_every_unit_stay_valid()
    {
        string sbml = new Link(
            ScenarioFile.Parse(OwnLink.Reactions(Awkward)) with
            {
                Name = "</model>\0\uD800",
            }
        ).ToSbml(1, TestContext.Current.CancellationToken);
        Assert.Equal("[]\n", Python.Run("libsbml", Judge, scratch.Write("export.xml", sbml)));
        Assert.Contains(
            "<b>&\"=1+1",
            XDocument.Parse(sbml).Descendants().Attributes("name").Select(name => name.Value)
        );
    }
}
