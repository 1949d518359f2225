namespace MolLink.Signals;

/// <summary>What each sender sends in each slot of one trial. Sender 0 is ours, and the rest are interferers.</summary>
/// <param name="bySender">By sender, and then by slot.</param>
internal sealed class Message(byte[][] bySender)
{
    /// <summary>Stands for a symbol that is left to chance. A rate is then averaged over it, by the priors.</summary>
    public const byte Unknown = byte.MaxValue;

    public int Senders => bySender.Length;

    /// <summary>Our symbols, by slot.</summary>
    public byte[] Own => bySender[0];

    /// <summary>One sender's symbols, by slot.</summary>
    public byte[] this[int sender] => bySender[sender];

    /// <summary>A message of one slot, from a symbol for each sender.</summary>
    public static Message OfOneSlot(params IEnumerable<int> symbols) =>
        new([.. symbols.Select(symbol => new[] { (byte)symbol })]);

    /// <summary>A copy with one symbol changed.</summary>
    public Message With(int sender, int slot, int symbol)
    {
        byte[][] changed = [.. bySender];
        changed[sender] = [.. bySender[sender]];
        changed[sender][slot] = (byte)symbol;
        return new(changed);
    }

    /// <summary>Each sender's symbol in a slot, and then in each slot before it.</summary>
    public IEnumerable<int[]> LatestFirst(int slot)
    {
        for (int at = slot; at >= 0; at--)
        {
            yield return [.. bySender.Select(symbols => (int)symbols[at])];
        }
    }
}
