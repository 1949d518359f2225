using System.Globalization;
using MolLink.Formats.Sbml;
using MolLink.Simulation;
using MolLink.Simulation.Wide;
using MolLink.Tests.Support;

namespace MolLink.Tests.Sbml;

/// <summary>The Discrete Stochastic Models Test Suite, and real models. docs/sbml.md states the criteria.</summary>
public class PublishedModelTests
{
    private const int Runs = 10_000;

    [Theory]
    [InlineData("l2")]
    [InlineData("l3")]
    [NeedsShared("sbml/dsmts")]
    public void Every_case_of_the_stochastic_suite_passes(string level)
    {
        string[] cases = Directory.GetDirectories(Outside.Shared("sbml/dsmts"));
        Assert.NotEmpty(cases);
        Assert.All(cases, folder =>
        {
            SbmlModel model = SbmlModel.Load(Directory.GetFiles(folder, $"*-sbml-{level}*.xml").Single());
            string[] misses = [.. Misses(model, folder, 1)];
            Assert.Empty(misses.Length == 0 ? [] : misses.Intersect(Misses(model, folder, 2)));
        });
    }

    [Theory]
    [InlineData("futile-cycle-BIOMD487.xml", null, "")]
    [InlineData("gene-expression-bionetgen.xml", null, "")]
    [InlineData("huang-ferrell-BIOMD009.xml", null, "")]
    [InlineData("egfr-celldesigner-BIOMD394.xml", null, "")]
    [InlineData("markevich-elementary-BIOMD026.xml", "3.01e17 molecules", "--amounts counts")]
    [InlineData("markevich-elementary-BIOMD026.xml", "3.01e17 molecules", "--volume 1fL")]
    [InlineData("toggle-copasi-BIOMD507.xml", "molecules", "--amounts counts")]
    [NeedsShared("sbml/models")]
    public void A_real_model_runs_or_says_what_to_try(string file, string? reason, string advice)
    {
        string path = Outside.Shared($"sbml/models/{file}");
        if (reason is not null)
        {
            string message = Command.Refusal("simulate", path);
            Assert.All(advice.Split(' ').Append(reason), part =>
                Assert.Contains(part, message, StringComparison.Ordinal)
            );
        }

        Assert.All(["--trials 2", "--deterministic"], how =>
            Assert.All(Command.Ok($"simulate --until 1 --format csv {how} {advice}", path).Rows, row =>
                Assert.True(double.IsFinite(double.Parse(row["mean"], CultureInfo.InvariantCulture)), row["quantity"])
            )
        );
    }

    // The papers give periods of about 150 min and 24 h.
    [Theory]
    [InlineData("repressilator-BIOMD012.xml", "PX", 1500, 100, 220)]
    [InlineData("vilar-BIOMD035.xml", "R", 240, 20, 30)]
    [NeedsShared("sbml/models")]
    public void An_oscillator_keeps_its_period(
        string file,
        string quantity,
        double until,
        double shortest,
        double longest
    ) => Assert.All([false, true], deterministic =>
        {
            SbmlModel model = SbmlModel.Load(
                Outside.Shared($"sbml/models/{file}"),
                new() { Deterministic = deterministic }
            );
            IReadOnlyList<double> course = model
                .Simulate(until, until / 1000, new() { Trials = 1 }, TestContext.Current.CancellationToken)[0, quantity]
                .Mean;
            (double mean, int peaks, bool isHigh) = (course.Average(), 0, false);
            foreach (double value in course)
            {
                peaks += !isHigh && value > 1.3 * mean ? 1 : 0;
                isHigh = value > (isHigh ? 0.5 : 1.3) * mean;
            }

            Assert.InRange(until / peaks, shortest, longest);
        });

    [Fact]
    public void The_benchmarks_model_runs_as_mass_action() =>
        Assert.IsType<WideSimulator>(
            ISimulator.For(new SimulationPlan(SbmlFile.Load(Reference.PathOf("bench/well-mixed.xml")).Network, [0, 1]))
        );

    private static List<string> Misses(SbmlModel model, string folder, ulong seed)
    {
        string[][] table =
        [
            .. File.ReadLines(Directory.GetFiles(folder, "*-results.csv").Single())
                .Where(line => line.Trim().Length > 0)
                .Select(line => line.Split(',', StringSplitOptions.TrimEntries)),
        ];
        double[] Column(string name) =>
            [
                .. table
                    .Skip(1)
                    .Select(row => double.Parse(row[Array.IndexOf(table[0], name)], CultureInfo.InvariantCulture)),
            ];
        double[] times = Column(table[0][0]);
        SimulationResult result = model.Simulate(
            times[^1],
            times[1],
            new() { Trials = Runs, Seed = seed },
            TestContext.Current.CancellationToken
        );
        List<string> misses = [];
        foreach (
            string id in table[0]
                .Where(name => name.EndsWith("-mean", StringComparison.Ordinal))
                .Select(name => name[..^5])
        )
        {
            foreach ((int i, (double mu, double sigma)) in Column($"{id}-mean").Zip(Column($"{id}-sd")).Index())
            {
                (double mean, double sd) = (result[0, id].Mean[i], result[0, id].StandardDeviation[i]);
                double z = Math.Sqrt(Runs) * (mean - mu) / sigma,
                    y = Math.Sqrt(Runs / 2.0) * ((sd * sd / (sigma * sigma)) - 1);
                Assert.True(
                    sigma == 0 ? mean == mu && sd == 0 : Math.Abs(z) < 5,
                    $"{id} at {times[i]}: {mean} ± {sd}, not {mu} ± {sigma}"
                );
                bool isSkewed = folder.EndsWith("00003", StringComparison.Ordinal) && sigma > mu;
                misses.AddRange(sigma > 0 && Math.Abs(z) > 3 ? [$"mean of {id} at {times[i]}"] : []);
                misses.AddRange(sigma > 0 && Math.Abs(y) > 5 && !isSkewed ? [$"variance of {id} at {times[i]}"] : []);
            }
        }

        return misses;
    }
}
