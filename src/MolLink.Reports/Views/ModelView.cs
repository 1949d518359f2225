using MolLink.Chemistry;
using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>A simulation of an SBML model.</summary>
internal sealed class ModelView(SbmlModel model) : IView<SimulationResult>
{
    private readonly HashSet<string> fixedQuantities =
    [
        .. model.File.Quantities.Where(quantity => quantity.Value is Formula.Constant).Select(quantity => quantity.Id),
    ];

    public string Title => "Simulation";

    public static Axis TimeOf(SbmlModel model) =>
        new(
            "Time",
            model.TimeUnit switch
            {
                null => "model units",
                1 => "s",
                60 => "min",
                3600 => "h",
                86400 => "d",
                var seconds => Invariant($"{seconds:G6} s"),
            }
        );

    public Table Data(SimulationResult result) => CourseViews.Data(result);

    public Table Readable(SimulationResult result) => CourseViews.Readable(result, TimeOf(model), withSymbol: false);

    public IEnumerable<string> Summary(SimulationResult result) => [CourseViews.Summary(result, "")];

    public IReadOnlyList<string> HeldBack(SimulationResult result) => result.HeldBack;

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<SimulationResult>> results) =>
        CourseViews.Figures(results, Captions.MostCurves, TimeOf(model), AxisOf, (swept, _) =>
            swept.Label == "" ? null : swept.Label
        );

    // A constant is not worth a panel.
    private Axis? AxisOf(string quantity) =>
        fixedQuantities.Contains(quantity)
            ? null
            : new Axis(quantity, model.File.Species.Contains(quantity) ? "molecules" : null);
}
