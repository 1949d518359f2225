using MolLink.Chemistry;

namespace MolLink.Studies;

/// <summary>
/// A receiver's network with two more species for each kind of reaction that is followed: a catalyst, whose amount is
/// the factor on its rate, and a count of its firings. So a trial can be tilted on any simulator.
/// </summary>
internal sealed class TiltedNetwork
{
    private readonly int firstCounter,
        firstCatalyst;
    private readonly double[] lowest;

    /// <param name="kinds">Of the receiver.</param>
    /// <param name="followed">The kinds of reaction to count and to tilt.</param>
    /// <param name="tilts">All that trials may take.</param>
    public TiltedNetwork(EventKinds kinds, int[] followed, IReadOnlyList<Tilt> tilts)
    {
        Followed = followed;
        Network counting = followed.Aggregate(kinds.Network, (network, kind) => network.Counting(kinds.Groups[kind]));
        firstCounter = kinds.Network.Species.Count;
        firstCatalyst = counting.Species.Count;

        // A catalyst of 1 stands for the lowest factor, and its initial amount for the highest. The simulator then
        // chooses its precision for the whole range.
        lowest = [.. followed.Select(kind => tilts.Select(tilt => tilt.Trees[kind].Lowest).Append(1).Min())];
        IEnumerable<Species> catalysts = followed.Select(
            (kind, place) => new Species("tilt", HighestFactor(tilts, kind) / lowest[place]) { IsCount = false }
        );
        Reaction[] reactions = [.. counting.Reactions];
        foreach ((int place, int kind) in followed.Index())
        {
            Array.ForEach(kinds.Groups[kind], index => reactions[index] = Catalysed(reactions[index], place));
        }

        Network = counting with { Species = [.. counting.Species, .. catalysts], Reactions = reactions };
    }

    public Network Network { get; }

    public int[] Followed { get; }

    public int[] Catalysts => [.. Enumerable.Range(firstCatalyst, Followed.Length)];

    public static double HighestFactor(IEnumerable<Tilt> tilts, int kind) =>
        tilts.Select(tilt => tilt.Trees[kind].Highest).Append(1).Max();

    /// <summary>How often the kind at this place of <see cref="Followed"/> has fired.</summary>
    public double Firings(ReadOnlySpan<double> counts, int place) => counts[firstCounter + place];

    public void SetFactor(Span<double> counts, int place, double factor) =>
        counts[firstCatalyst + place] = factor / lowest[place];

    private Reaction Catalysed(Reaction reaction, int place)
    {
        var catalyst = new Term(firstCatalyst + place, 1);
        if (reaction.Law is { } law)
        {
            return reaction with { Law = law * (lowest[place] * (Formula)new Formula.Count(catalyst.Species)) };
        }

        double rate = reaction.Rate * lowest[place];
        return new Reaction(reaction.Name, [catalyst, .. reaction.Reactants], [.. reaction.Products, catalyst], rate);
    }
}
