using MolLink.Experiments;
using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>A simulation, with the scenario that places its vesicles.</summary>
internal sealed record LinkSimulation(Scenario Scenario, SimulationResult Result);

internal sealed class SimulationView : IView<LinkSimulation>
{
    private const int MostTracesDrawn = 10, MostPanels = 12;

    public string Title => "Simulation";

    public Table Data(LinkSimulation simulation)
    {
        SimulationResult result = simulation.Result;
        int traces = result.Courses.Select(course => course.Traces.Count).FirstOrDefault();
        var table = new Table("simulate", ["symbol", "time", "quantity", "mean", "sd", .. Enumerable.Range(1, traces).Select(trace => Invariant($"trace{trace}"))]);
        foreach ((int symbol, int time, TimeCourse[] courses) in Rows(result))
        {
            foreach (TimeCourse course in courses)
            {
                table.Add([symbol, result.Times[time], course.Quantity, course.Mean[time], course.StandardDeviation[time], .. course.Traces.Select(trace => (Cell)trace[time])]);
            }
        }

        return table;
    }

    public Table Readable(LinkSimulation simulation)
    {
        SimulationResult result = simulation.Result;
        if (result.Courses.Any(course => course.Traces.Count > 0))
        {
            return Data(simulation);
        }

        var table = new Table("simulate", ["symbol", "time (s)", .. result.Courses.Select(course => course.Quantity).Distinct()]);
        foreach ((int symbol, int time, TimeCourse[] courses) in Rows(result))
        {
            table.Add([symbol, result.Times[time], .. courses.Select(course => (Cell)$"{((Cell)course.Mean[time]).ToString(4)} ± {((Cell)course.StandardDeviation[time]).ToString(2)}")]);
        }

        return table;
    }

    public IEnumerable<string> Summary(LinkSimulation simulation)
    {
        SimulationResult result = simulation.Result;
        string sent = result.Courses.Select(course => course.Symbol).Distinct().ToArray() is [var only] ? Captions.Symbol(only) : "each symbol";
        yield return $"Mean ± standard deviation over {Captions.Trials(result.Trials)} of {sent}{(result.Stop == StopReason.Cancelled ? "; the run was interrupted" : "")}.";
    }

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<LinkSimulation>> results)
    {
        var shown = Captions.AtMost(Captions.MostCurves / 2, results);
        string[] quantities = [.. shown.SelectMany(swept => swept.Result.Result.Courses).Select(course => course.Quantity).Distinct()];
        if (quantities.Length > 0)
        {
            string traces = shown[0].Result.Result.Courses.Any(course => course.Traces.Count > 0) ? " Thin lines are single trials." : "";
            string cut = quantities.Length > MostPanels ? Invariant($" The figure shows the first {MostPanels} quantities.") : "";
            yield return new FigureBlock(
                new Figure("simulate", [.. quantities.Take(MostPanels).Select(quantity => ChartOf(quantity, shown))]),
                $"Means over trials; a band spans one standard deviation each way.{traces}{cut}{Captions.Showing(shown.Length, results.Count)}");
        }

        if (results[0].Result.Result.Vesicles.Count > 0)
        {
            yield return VesicleMap.Of(results[0]);
        }
    }

    private static IEnumerable<(int Symbol, int Time, TimeCourse[] Courses)> Rows(SimulationResult result) =>
        result.Courses.GroupBy(course => course.Symbol, (symbol, courses) => (Symbol: symbol, Courses: courses.ToArray()))
            .SelectMany(group => Enumerable.Range(0, result.Times.Count).Select(time => (group.Symbol, time, group.Courses)));

    private static Chart ChartOf(string quantity, Swept<LinkSimulation>[] results)
    {
        bool isRatio = DetectorCatalog.Names.Contains(quantity);
        var curves = results.SelectMany(swept => swept.Result.Result.Courses.Where(course => course.Quantity == quantity).Select(course => (swept, swept.Result.Result.Times, course)));
        return new Chart(Captions.Time, new Axis(quantity, isRatio ? "log-likelihood ratio" : quantity == SimulationRun.Vesicles ? null : "molecules") { Min = isRatio ? null : 0 }, [.. curves.SelectMany((curve, colour) =>
        {
            (Swept<LinkSimulation> swept, IReadOnlyList<double> times, TimeCourse course) = curve;
            var band = new Band([.. course.Mean.Zip(course.StandardDeviation, (mean, sd) => mean - sd)], [.. course.Mean.Zip(course.StandardDeviation, (mean, sd) => mean + sd)]);
            return course.Traces.Take(MostTracesDrawn).Select(trace => new Series(null, times, trace) { Colour = colour, Dash = 0, Faint = true })
                .Append(new Series(swept.Name(Captions.Symbol(course.Symbol)), times, course.Mean) { Colour = colour, Band = band });
        })]);
    }
}
