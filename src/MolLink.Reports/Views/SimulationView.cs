using MolLink.Formats;
using MolLink.Studies;

namespace MolLink.Reports;

/// <summary>A simulation, with the scenario that places its vesicles.</summary>
internal sealed record LinkSimulation(Scenario Scenario, SimulationResult Result);

internal sealed class SimulationView : IView<LinkSimulation>
{
    public string Title => "Simulation";

    public Table Data(LinkSimulation simulation) => CourseViews.Data(simulation.Result);

    public Table Readable(LinkSimulation simulation) =>
        CourseViews.Readable(simulation.Result, Captions.Time, withSymbol: simulation.Scenario.Stream is null);

    public IEnumerable<string> Summary(LinkSimulation simulation)
    {
        string sent =
            simulation.Scenario.Stream is { } stream ? StreamViews.Described(stream)
            : simulation.Result.Courses.Select(course => course.Symbol).Distinct().ToArray() is [var only]
                ? Captions.Symbol(only)
            : "each symbol";
        yield return CourseViews.Summary(simulation.Result, $" of {sent}");
    }

    public IReadOnlyList<string> HeldBack(LinkSimulation result) => result.Result.HeldBack;

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<LinkSimulation>> results)
    {
        Swept<SimulationResult>[] courses =
        [
            .. results.Select(swept => new Swept<SimulationResult>(swept.Point, swept.Result.Result)),
        ];
        IEnumerable<FigureBlock> figures = CourseViews.Figures(
            courses,
            Captions.MostCurves / 2,
            Captions.Time,
            quantity => AxisOf(quantity, results[0].Result.Scenario),
            (swept, course) => swept.Name(Captions.Symbol(course.Symbol))
        );
        return results[0].Result.Result.Vesicles.Count > 0 ? figures.Append(VesicleMap.Of(results[0])) : figures;
    }

    private static Axis AxisOf(string quantity, Scenario scenario)
    {
        if (DetectorCatalog.GivesPosterior(quantity, scenario))
        {
            bool isChance = quantity.Contains(':', StringComparison.Ordinal);
            return new(quantity, isChance ? "posterior chance" : "symbol decided") { Min = 0 };
        }

        if (DetectorCatalog.GivesRatio(quantity, scenario))
        {
            return new(quantity, "log-likelihood ratio");
        }

        bool isSymbol = scenario.Stream is not null && quantity == SimulationRun.Sent;
        return new(quantity, isSymbol || quantity == SimulationRun.Vesicles ? null : "molecules") { Min = 0 };
    }
}
