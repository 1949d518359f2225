using MolLink.Chemistry;

namespace MolLink.Simulation.Wide;

/// <summary>What each reaction changes, packed two bits a species, so that one select a reaction picks the whole change.</summary>
internal sealed class PackedChanges
{
    public PackedChanges(Reaction[] reactions, int wordBits)
    {
        // Species that seldom change go last, where a word that is mostly zero needs few selects.
        Fields =
        [
            .. reactions.SelectMany(reaction => reaction.Changes)
                .GroupBy(change => (change.Species, Size: Math.Abs(change.Count)))
                .OrderByDescending(uses => uses.Count())
                .Select((uses, place) => new Field(uses.Key.Species, uses.Key.Size, 2 * place / wordBits, 2 * place % wordBits)),
        ];
        Words = [.. Enumerable.Range(0, Fields[^1].Word + 1).Select(_ => new ulong[reactions.Length])];
        for (int index = 0; index < reactions.Length; index++)
        {
            foreach (Term change in reactions[index].Changes)
            {
                Field field = Fields.First(field => field.Species == change.Species && field.Size == Math.Abs(change.Count));
                Words[field.Word][index] |= (change.Count > 0 ? 0b01UL : 0b11UL) << (wordBits - 2 - field.Shift);
            }
        }
    }

    public Field[] Fields { get; }

    /// <summary>By word, then by reaction.</summary>
    public ulong[][] Words { get; }

    /// <summary>Two bits that say whether a species gains or loses <paramref name="Size"/> molecules. Shifted left by <paramref name="Shift"/> they read as 2.0, -2.0 or 0.</summary>
    internal sealed record Field(int Species, int Size, int Word, int Shift);
}
