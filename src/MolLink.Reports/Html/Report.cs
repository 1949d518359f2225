using MolLink.Formats;

namespace MolLink.Reports;

/// <summary>A document for a person to read. All its text is plain text, never markup.</summary>
internal sealed record Report(string Title, params IReadOnlyList<Section> Sections)
{
    public string? Subtitle { get; init; }
}

internal sealed record Section(string Heading, params IReadOnlyList<Block> Blocks);

internal abstract record Block;

internal sealed record Paragraph(string Text) : Block;

internal sealed record Bullets(params IReadOnlyList<string> Items) : Block;

internal sealed record Warning(string Text) : Block;

/// <summary>Text shown as it is, such as a scenario or a command.</summary>
internal sealed record Preformatted(string Text) : Block;

/// <summary>A table; a long one is folded, and only its first rows are shown.</summary>
internal sealed record TableBlock(Table Table, string? Caption = null) : Block;

internal sealed record FigureBlock(Figure Figure, string Caption) : Block;
