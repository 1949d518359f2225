using System.Runtime.InteropServices;
using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// The states of a network that have been met so far, numbered in that order. The reactions out of a state are worked
/// out when it is first expanded, which adds the states that they lead to.
/// </summary>
internal sealed class StateSpace : IEqualityComparer<int>
{
    private readonly ReducedNetwork network;
    private readonly int width;
    private readonly List<int> counts = [];
    private readonly List<Exits> exits = [];
    private readonly List<Jump> jumps = [];
    private readonly HashSet<int> known;

    // By state, and then by input from the second on.
    private readonly List<int> afterFurtherArrivals = [];

    public StateSpace(ReducedNetwork network)
    {
        this.network = network;
        width = network.Kept.Length;
        known = new HashSet<int>(this);
    }

    public int Count => exits.Count;

    /// <summary>The memory that the states and their jumps take, roughly.</summary>
    public long Bytes => (Count * (100L + (sizeof(int) * (width + FurtherInputs)))) + (16L * jumps.Count);

    /// <summary>By state. Those of a state that is not expanded are empty.</summary>
    public ReadOnlySpan<Exits> AllExits => CollectionsMarshal.AsSpan(exits);

    public ReadOnlySpan<Jump> AllJumps => CollectionsMarshal.AsSpan(jumps);

    private int FurtherInputs => network.Inputs.Length - 1;

    /// <summary>Where an arrival at an input other than the first leads from an expanded state.</summary>
    public int AfterFurtherArrival(int state, int input) => afterFurtherArrivals[(state * FurtherInputs) + input - 1];

    /// <summary>The number of the state with these counts of all species. It is added if it is new.</summary>
    public int IndexOf(ReadOnlySpan<double> state)
    {
        foreach (int species in network.Kept)
        {
            counts.Add(checked((int)Math.Min(state[species], network.Ceilings[species])));
        }

        if (known.TryGetValue(Count, out int earlier))
        {
            CollectionsMarshal.SetCount(counts, Count * width);
            return earlier;
        }

        known.Add(Count);
        exits.Add(default);
        CollectionsMarshal.SetCount(afterFurtherArrivals, Count * FurtherInputs);
        return Count - 1;
    }

    /// <summary>The counts of all species. Those that were left out are 0.</summary>
    public double[] CountsOf(int state)
    {
        double[] all = new double[network.Ceilings.Length];
        ReadOnlySpan<int> own = Stored(state);
        for (int place = 0; place < width; place++)
        {
            all[network.Kept[place]] = own[place];
        }

        return all;
    }

    /// <returns>The sum of its propensities, which is not a number if a law gives none there.</returns>
    public double Expand(int state)
    {
        double[] here = CountsOf(state);
        int first = jumps.Count;
        double total = 0;
        foreach (Reaction reaction in network.Reactions.Where(reaction => reaction.CanFire(here)))
        {
            double propensity = reaction.Law?.Evaluate(here) ?? reaction.Ways(here);
            if (propensity != 0)
            {
                jumps.Add(new Jump(After(here, reaction.Changes), propensity));
                total += propensity > 0 ? propensity : double.NaN;
            }
        }

        int afterArrival = After(here, [new Term(network.Inputs[0], 1)]);
        for (int input = 1; input < network.Inputs.Length; input++)
        {
            int target = After(here, [new Term(network.Inputs[input], 1)]);
            afterFurtherArrivals[(state * FurtherInputs) + input - 1] = target;
        }

        exits[state] = new Exits(true, first, jumps.Count, afterArrival, total);
        return total;
    }

    bool IEqualityComparer<int>.Equals(int one, int other) => Stored(one).SequenceEqual(Stored(other));

    int IEqualityComparer<int>.GetHashCode(int state)
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(Stored(state)));
        return hash.ToHashCode();
    }

    private ReadOnlySpan<int> Stored(int state) => CollectionsMarshal.AsSpan(counts).Slice(state * width, width);

    private int After(double[] before, ReadOnlySpan<Term> changes)
    {
        double[] after = [.. before];
        foreach (Term change in changes)
        {
            after[change.Species] += change.Count;
        }

        return IndexOf(after);
    }

    /// <summary>A reaction out of a state.</summary>
    internal readonly record struct Jump(int Target, double Propensity);

    /// <summary>The ways out of a state: a range of <see cref="AllJumps"/>, and the first input's arrival.</summary>
    internal readonly record struct Exits(bool IsExpanded, int First, int End, int AfterArrival, double Propensity);
}
