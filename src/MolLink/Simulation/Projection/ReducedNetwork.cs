using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>The part of a network on which its output depends. The rest would only multiply the states.</summary>
internal sealed class ReducedNetwork
{
    /// <param name="network">Without events.</param>
    /// <param name="output">What is wanted.</param>
    /// <param name="highestOutput">Outputs from this one up need not be told apart.</param>
    public ReducedNetwork(Network network, Observable output, double highestOutput)
    {
        HashSet<int> kept = [.. output.Species];
        bool Matters(Reaction reaction) =>
            reaction.Rate > 0 && reaction.Changes.Any(change => kept.Contains(change.Species));

        for (int before = 0; kept.Count > before; )
        {
            before = kept.Count;
            kept.UnionWith([.. network.Reactions.Where(Matters).SelectMany(reaction => reaction.SpeciesRead())]);
        }

        Output = output;
        Initial = network.InitialCounts();
        Kept = [.. kept.Order()];
        Reactions = [.. network.Reactions.Where(Matters)];
        Inputs = [.. network.Inputs];

        // A species that no reaction reads is never used up, so once it is high enough the output stays so.
        HashSet<int> read = [.. Reactions.SelectMany(reaction => reaction.SpeciesRead())];
        Ceilings = [.. Initial.Select((_, species) => read.Contains(species) ? double.MaxValue : highestOutput)];
    }

    public Observable Output { get; }

    /// <summary>The counts of all species at time 0.</summary>
    public double[] Initial { get; }

    /// <summary>The species that make up a state.</summary>
    public int[] Kept { get; }

    /// <summary>For each of the network's species, the count from which on all are one state.</summary>
    public double[] Ceilings { get; }

    public Reaction[] Reactions { get; }

    /// <inheritdoc cref="Network.Inputs"/>
    public int[] Inputs { get; }

    /// <summary>Whether its counts are whole and not huge, and its propensities depend on them alone.</summary>
    public bool IsPlainChain =>
        Kept.All(species => Initial[species] is >= 0 and <= 1e9 && double.IsInteger(Initial[species]))
        && Reactions.All(reaction => reaction.Law?.ReadsTime != true);
}
