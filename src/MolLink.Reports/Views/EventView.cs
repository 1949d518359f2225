using MolLink.Formats;
using MolLink.Formats.Sbml;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>Every event of one trial.</summary>
internal sealed class EventView(SbmlModel? model = null) : IView<EventList>
{
    public string Title => "Events of one trial";

    public Table Data(EventList result)
    {
        // A single symbol's list keeps its released columns.
        int[] interferers = [.. Enumerable.Range(1, result.IsStream ? result.Interferers : 0)];
        IEnumerable<string> counts = result.Observables.Select(observable => observable.Name);
        var table = new Table(
            "events",
            Table.Distinct(["symbol", "time", "reaction", .. counts, .. interferers.Select(LinkIds.InterfererSymbol)])
        );
        foreach (ListedEvent happened in result.Events)
        {
            table.Add([
                result.SymbolAt(happened.Time),
                happened.Time,
                happened.Name,
                .. happened.Counts.Select(count => (Cell)count),
                .. interferers.Select(sender => (Cell)result.SymbolAt(happened.Time, sender)),
            ]);
        }

        return table;
    }

    public IEnumerable<string> Summary(EventList result) =>
        [Invariant($"{result.Events.Count - 2:N0} events; each row has the counts just after its event.")];

    public IReadOnlyList<string> HeldBack(EventList result) => result.HeldBack;

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<EventList>> results)
    {
        EventList list = results[0].Result;
        Panel[] charts =
        [
            .. list
                .Observables.Take(12)
                .Select(
                    (observable, index) =>
                    {
                        ListedEvent[] steps =
                        [
                            .. list.Events.Where(
                                (happened, i) =>
                                    i == 0
                                    || i == list.Events.Count - 1
                                    || happened.Counts[index] != list.Events[i - 1].Counts[index]
                            ),
                        ];
                        var course = new Series(
                            null,
                            [.. steps.Select(step => step.Time)],
                            [.. steps.Select(step => step.Counts[index])]
                        )
                        {
                            Style = SeriesStyle.Step,
                        };
                        return new Chart(
                            model is null ? Captions.Time : ModelView.TimeOf(model),
                            model?.File.Species.Contains(observable.Name) == false
                                ? new Axis(observable.Name, null)
                                : new Axis(observable.Name, "molecules") { Min = 0 },
                            course
                        );
                    }
                ),
        ];
        yield return new FigureBlock(
            new Figure("events", charts),
            $"One trial of {results[0].Name(model?.Name ?? Sent(list))}."
        );
    }

    private static string Sent(EventList list) => list.IsStream ? "a stream" : Captions.Symbol(list.SymbolAt(0));
}
