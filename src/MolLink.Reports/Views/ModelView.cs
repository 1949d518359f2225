using MolLink.Experiments;
using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>A simulation of an SBML model.</summary>
internal sealed class ModelView(SbmlModel model) : IView<SimulationResult>
{
    public string Title => "Simulation";

    public static Axis TimeOf(SbmlModel model) => new("Time", model.TimeUnit switch
    {
        null => "model units",
        1 => "s",
        60 => "min",
        3600 => "h",
        86400 => "d",
        var seconds => Invariant($"{seconds:G6} s"),
    });

    public Table Data(SimulationResult result) => CourseViews.Data(result);

    public Table Readable(SimulationResult result) => CourseViews.Readable(result, TimeOf(model), withSymbol: false);

    public IEnumerable<string> Summary(SimulationResult result) => [CourseViews.Summary(result, "")];

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<SimulationResult>> results) => CourseViews.Figures(
        results, Captions.MostCurves, TimeOf(model), quantity => new Axis(quantity, model.File.Species.Contains(quantity) ? "molecules" : null), (swept, _) => swept.Label == "" ? null : swept.Label);
}
