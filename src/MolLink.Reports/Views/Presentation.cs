using System.Globalization;
using MolLink.Formats;
using MolLink.Formats.Toml;

namespace MolLink.Reports;

/// <summary>The results of a command, over all points of its sweep, ready to print or save.</summary>
internal sealed class Presentation<TResult>(IView<TResult> view, IReadOnlyList<Swept<TResult>> results)
{
    private Table? data;
    private FigureBlock[]? figures;

    /// <summary>What a swept key without a dot is a part of, in the name of its column.</summary>
    public string PlainKeys { get; init; } = "scenario";

    /// <summary>With a leading column for each swept key, and a last one if any reaction was held back.</summary>
    public Table Data => data ??= Joined([.. results.Select(swept => AtPoint(view.Data(swept.Result), swept))]);

    public IEnumerable<Table> MoreData =>
        results
            .SelectMany(swept => view.MoreData(swept.Result).Select(table => AtPoint(table, swept)))
            .GroupBy(table => table.Name, (_, tables) => Table.Concat(tables));

    public IEnumerable<TableBlock> Readable => Blocks(view.Readable);

    /// <inheritdoc cref="IView{TResult}.Brief"/>
    public IEnumerable<TableBlock> Brief => Blocks(view.Brief);

    /// <summary>Whether <see cref="Brief"/> leaves rows out.</summary>
    public bool IsAbridged =>
        results.Any(swept => view.Brief(swept.Result).Rows.Count < view.Readable(swept.Result).Rows.Count);

    public IEnumerable<Passage> Answer => view.Answer(results);

    public IReadOnlyList<FigureBlock> Figures => figures ??= [.. view.Figures(results)];

    /// <param name="subject">The name of the scenario or model.</param>
    /// <param name="warnings">What to know before reading the results.</param>
    /// <param name="appendix">Sections after the results.</param>
    public Report ToReport(string subject, IEnumerable<string> warnings, params IEnumerable<Section> appendix)
    {
        string[] summary = [.. results.SelectMany(swept => Labelled(swept.Label, view.Summary(swept.Result)))];
        string[] answer = [.. Answer.SelectMany(passage => Labelled(passage.Label, passage.Sentences))];
        Block[] blocks =
        [
            .. Prose(summary),
            .. warnings.Distinct().Select(text => new Warning(text)),
            .. Prose(answer),
            .. Figures,
            .. Readable,
        ];
        return new Report($"{view.Title}: {subject}", [new Section("Results", blocks), .. appendix])
        {
            Subtitle = $"MolLink {Product.Version}",
        };
    }

    private static IEnumerable<string> Labelled(string label, IEnumerable<string> lines) =>
        lines.Select(line => label == "" ? line : $"{label}: {line}");

    private static Block[] Prose(string[] lines) =>
        lines.Length > 2 ? [new Bullets(lines)] : [.. lines.Select(line => new Paragraph(line))];

    private IEnumerable<TableBlock> Blocks(Func<TResult, Table> table) =>
        results.SelectMany(swept =>
            view.MoreReadable(swept.Result)
                .Prepend(new TableBlock(table(swept.Result), swept.Label == "" ? null : swept.Label))
        );

    private Table Joined(Table[] parts)
    {
        Table whole = Table.Concat(parts);
        string[] heldBack = [.. results.Select(swept => string.Join(", ", view.HeldBack(swept.Result)))];
        if (heldBack.All(names => names == ""))
        {
            return whole;
        }

        var marked = new Table(whole.Name, Table.Distinct([.. whole.Columns, "held_back"]));
        IEnumerable<string> marks = parts.Zip(heldBack).SelectMany(part => part.First.Rows.Select(_ => part.Second));
        foreach ((IReadOnlyList<Cell> row, string names) in whole.Rows.Zip(marks))
        {
            marked.Add([.. row, names == "" ? Cell.Empty : names]);
        }

        return marked;
    }

    private Table AtPoint(Table table, Swept<TResult> swept) =>
        table.Prepend([.. swept.Point.Values.Select(value => (ColumnOf(value), CellOf(value)))]);

    // A key above the first table, such as name, could be taken for a column of the result.
    private string ColumnOf(SweptValue value) =>
        value.Key.Contains('.', StringComparison.Ordinal) ? value.Key : $"{PlainKeys}.{value.Key}";

    // A value with a unit stays as it was typed, so that the column can be pasted back into --set.
    private static Cell CellOf(SweptValue value) =>
        double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Math.Abs(number) < 1e15
            ? number
            : value.Text.Trim('"', '\'');
}
