using MolLink.Formats.Csv;
using MolLink.Formats.Sbml;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>What was sent in a trace, for a bound that is told all but the symbol that it decides.</summary>
internal sealed class TraceMessage
{
    /// <summary>The column of our symbols.</summary>
    public const string Own = "symbol";

    // A spreadsheet or pandas may save a whole number with a decimal.
    private static readonly string[] WholeEndings = ["", ".0", ",0"];

    private readonly RecordedTrace trace;
    private readonly LinkModel link;

    public TraceMessage(RecordedTrace trace, LinkModel link)
    {
        (this.trace, this.link) = (trace, link);
        Message = new([.. link.Alphabets.Select((_, sender) => SymbolsOf(sender))]);
    }

    /// <summary>Of no use if there is a <see cref="Lack"/>.</summary>
    public Message Message { get; }

    /// <summary>Why some symbol is not known, or null if all are.</summary>
    public string? Lack { get; private set; }

    private byte[] SymbolsOf(int sender)
    {
        // A single symbol of ours is what is decided, and is not read.
        if (sender == 0 && !link.Slots.IsStream)
        {
            return [0];
        }

        string name = sender == 0 ? Own : LinkIds.InterfererSymbol(sender);
        byte[] symbols = link.Messages.Common(0)[sender];
        int? column = sender == 0 ? trace.Columns.Label(name) : trace.Columns.LateLabel(name);
        if (column is not null)
        {
            Read(column.Value, link.Alphabets[sender], symbols);
        }

        int unknown = Array.IndexOf(symbols, Message.Unknown);
        if (unknown >= 0)
        {
            Lack ??= column is null
                ? $"the trace has no column {name}"
                : Invariant($"no row gives the {name} of slot {unknown + 1}");
        }

        return symbols;
    }

    private void Read(int column, Alphabet alphabet, byte[] symbols)
    {
        (NumericCsv csv, Slots slots) = (trace.Columns.Csv, link.Slots);
        Dictionary<string, byte> known = Enumerable
            .Range(0, alphabet.Count)
            .SelectMany(symbol => WholeEndings, (symbol, end) => (Invariant($"{symbol}{end}"), (byte)symbol))
            .ToDictionary();
        bool[] isRead = new bool[slots.Count];
        foreach ((int row, string cell) in csv.Texts(column).Index())
        {
            double time = trace.Times[row];
            int slot = slots.At(time);

            // A row on an edge may have the symbol of either slot.
            if (cell == "" || time > slots.End || (isRead[slot] && slots.EndsAt(time)))
            {
                continue;
            }

            if (!known.TryGetValue(cell, out byte symbol))
            {
                Lack ??=
                    Invariant($"{csv.Quoted(row, column)} at line {trace.LineOf(row)} is not a symbol ")
                    + Invariant($"from 0 to {alphabet.Count - 1}");
                return;
            }

            if (isRead[slot] && symbols[slot] != symbol)
            {
                Lack ??= Invariant($"{csv.NameOf(column)} changes within slot {slot + 1}, at line {trace.LineOf(row)}");
                return;
            }

            symbols[slot] = symbol;
            isRead[slot] = true;
        }
    }
}
