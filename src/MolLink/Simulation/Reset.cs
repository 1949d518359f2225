using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Changes the counts at once, just after some of the recordings.</summary>
/// <param name="After">For each of the plan's times.</param>
/// <param name="Moves">
/// Each molecule of a species becomes one of each of some others. The network's reactions must be able to do the same,
/// so that its bounds hold.
/// </param>
internal sealed record Reset(bool[] After, (int From, int[] To)[] Moves)
{
    private (int Species, double Count)[] Restored { get; init; } = [];

    /// <summary>How many times in a trial all but the inputs go back to their initial counts.</summary>
    public int Restorations => Restored.Length == 0 ? 0 : After.Count(isDue => isDue);

    /// <summary>The species that it may change.</summary>
    public IEnumerable<int> Changed =>
        Moves.SelectMany(move => move.To.Append(move.From)).Union(Restored.Select(entry => entry.Species));

    /// <summary>
    /// Puts all but the inputs back to their initial counts, and so too the values that events have set. Input that
    /// was bound goes with its complex: reactions do not say what a complex is made of.
    /// </summary>
    public static Reset AllButInputs(bool[] after, Network network) =>
        new(after, [])
        {
            Restored =
            [
                .. Enumerable
                    .Range(0, network.Species.Count)
                    .Except(network.Inputs)
                    .Select(species => (species, network.Species[species].Initial)),
            ],
        };

    /// <summary>What <see cref="Apply"/> leaves of each species that it changes, from the counts before it.</summary>
    public IEnumerable<(int Species, Formula Value)> Assignments()
    {
        Dictionary<int, Formula> values = Changed.ToDictionary(
            species => species,
            Formula (species) => new Formula.Count(species)
        );
        foreach ((int from, int[] to) in Moves)
        {
            Array.ForEach(to, species => values[species] += values[from]);
            values[from] = 0;
        }

        foreach ((int species, double count) in Restored)
        {
            values[species] = count;
        }

        return Changed.Select(species => (species, values[species]));
    }

    public void Apply(double[] counts)
    {
        foreach ((int from, int[] to) in Moves)
        {
            Array.ForEach(to, species => counts[species] += counts[from]);
            counts[from] = 0;
        }

        foreach ((int species, double count) in Restored)
        {
            counts[species] = count;
        }
    }
}
