using System.Globalization;
using MolLink.Tests.Support;

namespace MolLink.Tests.Receivers;

/// <summary>Exports of streams, and of links with interferers.</summary>
public sealed class ExportLinkTests : IDisposable
{
    // Every arrival reaches the receiver at once, and L turns into P at 2 /s.
    private static readonly string Reporter = OwnLink.Toml(
        """
        input = "L"
        output = "P"
        degradation = "1 /s"
        [reactions]
        "L -> P" = "2 /s"
        """
    );

    private static readonly string[] Stream = ["stream.period=1s", "stream.symbols=[1,0,1]", "stream.reset=ideal"],
        Interferer = ["interferers.voxels=[[1,1,1]]", "interferers.release=[[1/s,2/s,9/s]]"];

    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 5, "medium.start=steady")]
    [InlineData(4, 0, "interferers.voxels=[[1,1,1]]", "interferers.release=[[1/s,2/s,9/s]]")]
    public void Each_slot_of_a_stream_ends_with_the_poisson_count_of_its_closed_form(
        double others,
        double freeAtStart,
        params string[] settings
    )
    {
        const int Trials = 200;
        string file = Export([.. Stream, .. settings]);
        var solved = Simulate(file, "--until 3 --every 1 --deterministic");
        var sampled = Simulate(file, $"--until 3 --every 1 --trials {Trials}");

        double free = freeAtStart;
        foreach ((int slot, int symbol) in Enumerable.Index([1, 0, 1]))
        {
            (double made, free) = AfterOneSecond((5 * symbol) + others, free);
            Assert.Equal(made, solved[("slot_output", slot + 1)], 1e-5 * made);
            Assert.Equal(made, sampled[("slot_output", slot + 1)], Reference.StandardErrors * Math.Sqrt(made / Trials));
            Assert.Equal(free, solved[("L", slot + 1)], 1e-5 * free);
            Assert.Equal((0, symbol), (sampled[("P", slot + 1)], sampled[("sent", slot + 1)]));
        }
    }

    [Theory]
    [InlineData("", 5 + 4)]
    [InlineData("--set interferer1_symbol=0", 5 + 1)]
    [InlineData("--set interferer1_symbol=2 --set symbol=0", 0 + 9)]
    public void A_parameter_chooses_an_interferers_symbol_or_its_mean(string choice, double rate)
    {
        var solved = Simulate(Export(Interferer), $"--until 1 --every 1 --deterministic {choice}");

        Assert.Equal(AfterOneSecond(rate, 0).Made, solved[("P", 1)], 1e-5);
    }

    [Theory]
    [InlineData("stream", 20, "slot_output", "stream.symbols=[1] stream.length=2 stream.period=10s")]
    [InlineData("interferer", 30, "J_star", "medium.start=steady")]
    [NeedsPython("libsbml")]
    public void An_export_is_valid_and_has_the_rate_equations_of_its_link(
        string name,
        int end,
        string id,
        string settings
    )
    {
        const string Faults = """
            import sys, libsbml
            document = libsbml.readSBMLFromFile(sys.argv[1])
            document.checkConsistency()
            print([document.getError(i).getMessage() for i in range(document.getNumErrors())])
            """;
        var link = new Link(ScenarioFile.Load(name, settings.Split(' ')));
        string file = scratch.Write("export.xml", link.ToSbml(cancellation: Token));
        SimulationResult expected = link.SolveRateEquations(cancellation: Token);

        var solved = Simulate(file, $"--until {end} --every {end} --deterministic");

        Assert.Equal("[]\n", Python.Run("libsbml", Faults, file));
        foreach ((string quantity, string exported) in new[] { ("K", "K"), ("X*", "X_star"), ("J*", id) })
        {
            double value = expected.Courses.Last(course => course.Quantity == quantity).Mean[^1];
            Assert.Equal(value, solved[(exported, end)], 1e-4 * (1 + value));
        }
    }

    [Fact]
    public void An_export_reads_back_as_its_receiver_without_the_stream_and_the_reset()
    {
        string scenario = ReadingBack([.. Stream, .. Interferer]);

        SimulationResult result = new Link(ScenarioFile.Load(scenario)).SolveRateEquations(1, Token);

        (double first, double free) = AfterOneSecond(5, 0);
        Assert.Equal(first + AfterOneSecond(5, free).Made, result[1, "P"].Mean[^1], 1e-5);
    }

    [Fact]
    public void A_receiver_cannot_choose_an_interferers_symbol()
    {
        string scenario = ReadingBack(Interferer);

        Assert.Contains(
            "the scenario's channel takes the place of this",
            Command.Refusal("design --set parameters.interferer1_symbol=0", scenario),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("--symbol 1", "a stream sends many symbols")]
    [InlineData("--set stream.length=1001", "1,001 slots, and the limit is 1,000")]
    [InlineData("--set stream.length=200", "pieces, and the limit is 3,000; about")]
    public void A_stream_that_cannot_be_exported_is_refused(string words, string message) =>
        Assert.Contains(
            message,
            Command.Refusal($"export stream --set stream.symbols=[1,0] {words}"),
            StringComparison.Ordinal
        );

    /// <summary>L is lost at 3 /s in all, and two thirds of what is lost becomes P.</summary>
    private static (double Made, double Free) AfterOneSecond(double rate, double free)
    {
        double left = (rate / 3) + ((free - (rate / 3)) * Math.Exp(-3));
        return (2 * (free + rate - left) / 3, left);
    }

    private static Dictionary<(string Id, double Time), double> Simulate(string file, string options) =>
        Command
            .Ok($"simulate {options} --format csv", file)
            .Rows.ToDictionary(row => (row["quantity"], Number(row["time"])), row => Number(row["mean"]));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The file of a scenario whose receiver is an export.</summary>
    private string ReadingBack(string[] settings)
    {
        string file = Path.GetFileName(Export(settings));
        return scratch.Write("own.toml", OwnLink.Toml($"input = 'L'\noutput = 'P'\nsbml = '{file}'"));
    }

    private string Export(string[] settings)
    {
        string[] options = [.. settings.SelectMany(setting => new[] { "--set", setting })];
        return scratch.Write(
            "export.xml",
            Command.Ok("export", [scratch.Write("link.toml", Reporter), .. options]).Out
        );
    }
}
