using System.Globalization;
using MolLink.Formats.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MolLink.Formats.Toml;

/// <summary>A key with its full dotted name. Without a value it is the header of a table.</summary>
internal sealed record TomlItem(string Key, TomlValue? Value, string Place);

/// <summary>Flattens TOML into keys, values and places. It knows nothing of scenarios.</summary>
internal sealed class TomlReader
{
    private const int LongestKey = 2 * Limits.EquationLength;

    private readonly List<TomlItem> items = [];
    private readonly Func<int, string> place;

    private TomlReader(Func<int, string> place) => this.place = place;

    /// <param name="text">With lines that end in LF.</param>
    /// <param name="place">Names a line, counted from 1, in a message.</param>
    public static IReadOnlyList<TomlItem> Read(string text, Func<int, string> place)
    {
        var document = SyntaxParser.Parse(new TomlTidier(text, place).Tidy(), sourceName: null, validate: false);
        if (document.HasErrors)
        {
            throw Invalid(
                text,
                document
                    .Diagnostics.Where(fault => fault.Kind == DiagnosticMessageKind.Error)
                    .MinBy(fault => fault.Span.Start.Offset)!,
                place
            );
        }

        var reader = new TomlReader(place);
        foreach (var pair in document.KeyValues)
        {
            reader.Add("", pair);
        }

        foreach (var table in document.Tables)
        {
            reader.Add(table);
        }

        return reader.items;
    }

    private static ScenarioException Invalid(string text, DiagnosticMessage fault, Func<int, string> place)
    {
        string[] lines = text.TrimEnd().Split('\n');
        int line = Math.Clamp(fault.Span.Start.Line, 0, lines.Length - 1);
        string typed = lines[line].Trim();
        return new(null, $"cannot read `{Spelling.Excerpt(typed)}`: {Fix()}", place(line + 1));

        string Fix()
        {
            if (text.AsSpan().TrimStart().StartsWith('<'))
            {
                return "a scenario is TOML, and this is XML. "
                    + "Run an SBML model with simulate, or name it in a scenario as receiver.sbml";
            }

            if (typed.Contains('\\', StringComparison.Ordinal))
            {
                return "inside double quotes, write a backslash as \\\\";
            }

            if (typed.StartsWith('['))
            {
                return "a table starts with its name in brackets, alone on a line, such as [medium]";
            }

            if (
                typed.Split('=') is [var key, _, ..]
                && key.AsSpan().IndexOfAny("*~+>") >= 0
                && !TomlTidier.IsQuote(key[0])
            )
            {
                return "put a reaction, or a name such as X*, in quotes, as in \"A + B -> C\" = \"k\"";
            }

            return "a line holds one key = value, such as until = \"300 s\" or voxel = [2, 3, 2], "
                + "and a comment starts with #";
        }
    }

    private static string Name(BareKeyOrStringValueSyntax? part) =>
        (part is StringValueSyntax quoted ? quoted.Value : (part as BareKeySyntax)?.Key?.Text) ?? "";

    private string Name(KeySyntax key)
    {
        string name = string.Join('.', key.DotKeys.Select(part => Name(part.Key)).Prepend(Name(key.Key)));
        if (name.Length > LongestKey)
        {
            throw new ScenarioException(Spelling.Excerpt(name), "this is too long for a key", Place(key));
        }

        return name;
    }

    private void Add(TableSyntaxBase table)
    {
        string name = Name(table.Name!);
        if (table is TableArraySyntax)
        {
            throw new ScenarioException(
                null,
                $"write [{Spelling.Excerpt(name)}] with single brackets",
                Place(table.Name!)
            );
        }

        items.Add(new(name, null, Place(table.Name!)));
        foreach (var pair in table.Items)
        {
            Add(name + ".", pair);
        }
    }

    private void Add(string prefix, KeyValueSyntax pair)
    {
        string key = prefix + Name(pair.Key!);
        items.Add(new(key, pair.Value is InlineTableSyntax ? null : Value(pair.Value), Place(pair.Key!)));
        if (pair.Value is InlineTableSyntax table)
        {
            foreach (var item in table.Items)
            {
                Add(key + ".", item.KeyValue!);
            }
        }
    }

    private static TomlValue Value(ValueSyntax? value) =>
        value switch
        {
            StringValueSyntax text => new(text.Value ?? ""),
            IntegerValueSyntax integer => new(integer.Value.ToString(CultureInfo.InvariantCulture)),
            ArraySyntax list => new("", [.. list.Items.Select(item => Value(item.Value))]),
            _ => new(value?.ToString() ?? ""),
        };

    private string Place(SyntaxNode node) => place(node.Span.Start.Line + 1);
}
