using MolLink.Formats;
using MolLink.Formats.Toml;

namespace MolLink.Reports;

/// <summary>How one kind of result is shown.</summary>
internal interface IView<TResult>
{
    string Title { get; }

    /// <summary>Every number in full, in the documented columns.</summary>
    Table Data(TResult result);

    /// <summary>Rounded and arranged for a person.</summary>
    Table Readable(TResult result) => Data(result);

    /// <summary>What a terminal shows in place of <see cref="Readable"/>, where that is too long to take in.</summary>
    Table Brief(TResult result) => Readable(result);

    /// <summary>What the results come to. On a terminal it ends the output.</summary>
    IEnumerable<Passage> Answer(IReadOnlyList<Swept<TResult>> results) => [];

    /// <summary>Tables that are saved beside <see cref="Data"/>, each under its own name.</summary>
    IEnumerable<Table> MoreData(TResult result) => [];

    /// <summary>Titled tables that follow <see cref="Readable"/>.</summary>
    IEnumerable<TableBlock> MoreReadable(TResult result) => [];

    /// <summary>What was run and why it ended, in sentences.</summary>
    IEnumerable<string> Summary(TResult result) => [];

    /// <inheritdoc cref="SimulationResult.HeldBack"/>
    IReadOnlyList<string> HeldBack(TResult result) => [];

    IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<TResult>> results) => [];
}

/// <summary>Sentences on one point of a sweep. The label is empty if they hold for the whole run.</summary>
internal sealed record Passage(string Label, IReadOnlyList<string> Sentences);

/// <summary>The result at one point of a sweep. A run without a sweep has one point, with no values.</summary>
internal sealed record Swept<TResult>(SweepPoint Point, TResult Result)
{
    /// <summary>Such as "H_M0 = 333 nM"; empty without a sweep.</summary>
    public string Label =>
        string.Join(
            ", ",
            Point.Values.Select(value => $"{ScenarioKey.LeafOf(value.Key)} = {value.Text.Trim('"', '\'')}")
        );

    /// <summary>A name, followed by the label when there is one.</summary>
    public string Name(string name) => Label == "" ? name : $"{name}, {Label}";
}
