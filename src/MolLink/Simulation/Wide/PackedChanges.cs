using System.Numerics;
using MolLink.Chemistry;

namespace MolLink.Simulation.Wide;

/// <summary>
/// What each reaction changes, packed into words, so that one look-up gives the whole change. Where vectors can be
/// tables, a field numbers the ways in which a class of species can change. Elsewhere two bits say whether one species
/// gains or loses.
/// </summary>
internal sealed class PackedChanges
{
    private readonly VectorEmitter code;
    private readonly Reaction[] reactions;
    private readonly List<(int Species, Func<Vec[], Vec, Vec> Add)> updates = [];
    private readonly Dictionary<(int Word, int Shift), Vec> shifted = [];
    private int bitsUsed;

    public PackedChanges(VectorEmitter code, Reaction[] reactions)
    {
        (this.code, this.reactions) = (code, reactions);
        Dictionary<int, int[]> left = reactions
            .SelectMany(reaction => reaction.Changes)
            .Select(change => change.Species)
            .Distinct()
            .ToDictionary(
                species => species,
                species => Array.ConvertAll(reactions, reaction => ChangeOf(reaction, species))
            );
        while (left.Count > 0)
        {
            // Species that change in the same reactions add few ways to a class.
            List<int> members = [];
            int[] wayOf = new int[reactions.Length];
            while (code.TableSize > 0 && Nearest(wayOf, left) is (int species, int[] ways))
            {
                members.Add(species);
                left.Remove(species);
                wayOf = ways;
            }

            if (members.Count > 0)
            {
                PackClass(members, wayOf);
            }
            else
            {
                PackSigns(left.Keys.First());
                left.Remove(left.Keys.First());
            }
        }
    }

    /// <summary>By word, then by reaction. Words of 0 change nothing.</summary>
    public List<ulong[]> Words { get; } = [];

    public void Apply(Vec[] words)
    {
        foreach ((int species, Func<Vec[], Vec, Vec> add) in updates)
        {
            code.Store(KernelLayout.CountSlot(species), add(words, code.Slot(KernelLayout.CountSlot(species))));
        }
    }

    private static int ChangeOf(Reaction reaction, int species) =>
        Array.Find(reaction.Changes, change => change.Species == species).Count;

    /// <summary>
    /// The species that splits a class's ways least, and the number of each reaction's way with it; null if none leaves
    /// them few enough. Way 0 is no change.
    /// </summary>
    private (int Species, int[] Ways)? Nearest(int[] wayOf, Dictionary<int, int[]> candidates)
    {
        (int Species, int[] Ways)? best = null;
        int fewest = code.TableSize + 1;
        foreach ((int species, int[] changes) in candidates)
        {
            List<long> seen = [0];
            int[] ways = new int[wayOf.Length];
            for (int reaction = 0; reaction < ways.Length && seen.Count < fewest; reaction++)
            {
                long way = ((long)changes[reaction] << 8) | (uint)wayOf[reaction];
                if ((ways[reaction] = seen.IndexOf(way)) < 0)
                {
                    ways[reaction] = seen.Count;
                    seen.Add(way);
                }
            }

            (best, fewest) = seen.Count < fewest ? ((species, ways), seen.Count) : (best, fewest);
        }

        return best;
    }

    private void PackClass(List<int> members, int[] wayOf)
    {
        (int word, int shift) = Pack(BitOperations.Log2((uint)code.TableSize), reaction => (ulong)wayOf[reaction]);
        foreach (int species in members)
        {
            ulong[] table = new ulong[code.TableSize];
            for (int reaction = 0; reaction < reactions.Length; reaction++)
            {
                table[wayOf[reaction]] = code.BitsOf(2 * ChangeOf(reactions[reaction], species));
            }

            updates.Add((species, (words, count) => code.Table(table, Shifted(words, word, shift)) + count));
        }
    }

    private Vec Shifted(Vec[] words, int word, int shift)
    {
        if (shift == 0)
        {
            return words[word];
        }

        if (!shifted.TryGetValue((word, shift), out Vec? known))
        {
            known = code.Let(words[word] >>> shift);
            shifted[(word, shift)] = known;
        }

        return known;
    }

    /// <summary>Moved to the top of a number, the two bits read as 2.0, -2.0 or 0.</summary>
    private void PackSigns(int species)
    {
        foreach (
            int size in reactions
                .Select(reaction => Math.Abs(ChangeOf(reaction, species)))
                .Where(size => size > 0)
                .Distinct()
        )
        {
            (int word, int shift) = Pack(2, reaction => ChangeOf(reactions[reaction], species) switch
                {
                    var change when change == size => 0b01UL,
                    var change when change == -size => 0b11UL,
                    _ => 0,
                });
            Vec TwiceTheSign(Vec[] words) =>
                (words[word] << (code.LaneBits - 2 - shift)) & code.Bits(3UL << (code.LaneBits - 2));
            updates.Add(
                (species, (words, count) =>
                    size == 1
                        ? TwiceTheSign(words) + count
                        : code.MultiplyAdd(TwiceTheSign(words), code.Constant(size), count)
                )
            );
        }
    }

    private (int Word, int Shift) Pack(int bits, Func<int, ulong> field)
    {
        if (Words.Count == 0 || bitsUsed + bits > code.LaneBits)
        {
            Words.Add(new ulong[reactions.Length]);
            bitsUsed = 0;
        }

        for (int reaction = 0; reaction < reactions.Length; reaction++)
        {
            Words[^1][reaction] |= field(reaction) << bitsUsed;
        }

        bitsUsed += bits;
        return (Words.Count - 1, bitsUsed - bits);
    }
}
