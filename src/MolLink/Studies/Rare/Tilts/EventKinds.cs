using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Simulation;
using MolLink.Simulation.Wide;

namespace MolLink.Studies;

/// <summary>
/// What a tilt can change in a receiver, and what it can look at. The first kind of event is the arrivals. Each other
/// is a group of reactions that share a rate constant.
/// </summary>
internal sealed class EventKinds
{
    public const int Arrivals = 0;

    // Each group costs a count, an integral and its probes. Each feature costs a pass over the trials in every fit.
    private const int MostGroups = 160,
        MostFeatures = 32;

    // All that the detector reads.
    private readonly Observable read;

    public EventKinds(IReceiver receiver, TiltedReading reading)
    {
        Network = reading.Network;
        read = new Observable("read", [.. reading.Read.SelectMany(count => count.Species).Distinct()]);
        IReadOnlyList<Reaction> reactions = Network.Reactions;
        var reduced = new ReducedNetwork(Network, read, double.MaxValue);
        bool Matters(Reaction reaction) =>
            Network.Events.Count > 0
                ? reaction is { Rate: > 0, Changes.Length: > 0 }
                : reduced.Reactions.Contains(reaction);
        object ConstantOf(int index) =>
            (receiver.Rates.Count == reactions.Count ? receiver.Rates[index].Name : null) ?? (object)index;

        // A weight needs the integral of the propensity, which is not kept for a law that depends on time.
        int[] mattering = [.. Enumerable.Range(0, reactions.Count).Where(index => Matters(reactions[index]))];
        IEnumerable<int[]> groups = mattering
            .Where(index => reactions[index].Law?.ReadsTime != true)
            .GroupBy(ConstantOf, (_, same) => same.ToArray());
        Groups =
        [
            [],
            .. groups.Take(MostGroups),
        ];
        IsComplete = Groups.Sum(group => group.Length) == mattering.Length;

        IEnumerable<int> seen = Network.Events.Count > 0 ? Enumerable.Range(0, Network.Species.Count) : reduced.Kept;
        IEnumerable<Observable> features = receiver
            .Observables.Where(sum => sum.Species.Length > 1)
            .Concat(seen.Select(species => new Observable(Network.Species[species].Name, [species])));
        Features =
        [
            .. reading.Read.Concat(features).DistinctBy(sum => string.Join(',', sum.Species)).Take(MostFeatures),
        ];
    }

    public Network Network { get; }

    /// <summary>The reactions of each kind.</summary>
    public int[][] Groups { get; }

    public int Count => Groups.Length;

    /// <summary>Whether every reaction on which the detector's value depends can be tilted.</summary>
    public bool IsComplete { get; }

    /// <summary>The counts on which a factor may depend. The first are those that the detector reads.</summary>
    public Observable[] Features { get; }

    public IEnumerable<Reaction> ReactionsOf(int kind) => Groups[kind].Select(index => Network.Reactions[index]);

    /// <summary>Its index among <see cref="Features"/>, or -1.</summary>
    public int FeatureOf(int species) => Array.FindIndex(Features, sum => sum.Species is [var one] && one == species);

    /// <summary>The total propensity of a group, without a tilt.</summary>
    public Formula PropensityOf(int kind) => ReactionsOf(kind).Select(PropensityOf).Aggregate((a, b) => a + b);

    /// <summary>The kinds that undo some of what this one does.</summary>
    public int[] Undoing(int kind)
    {
        HashSet<(int, bool)> reversed = [.. ChangesOf(kind).Select(term => (term.Species, term.Count < 0))];
        bool Undoes(int other) => ChangesOf(other).Any(term => reversed.Contains((term.Species, term.Count > 0)));
        return [.. Enumerable.Range(1, Count - 1).Where(other => other != kind && Undoes(other))];
    }

    /// <summary>The other kinds that use up what this one needs.</summary>
    public int[] Competing(int kind) => Changing(kind, -1);

    /// <summary>The other kinds that make what this one needs.</summary>
    public int[] Supplying(int kind) => Changing(kind, 1);

    /// <summary>Whether, with no arrival, anything that the detector reads can ever be above 0.</summary>
    public bool MakesOutputUnprompted()
    {
        HashSet<int> present =
        [
            .. Enumerable.Range(0, Network.Species.Count).Where(species => Network.Species[species].Initial != 0),
            .. Network.Events.SelectMany(happening => happening.Assignments).Select(assigned => assigned.Species),
        ];
        bool CanFire(Reaction reaction) =>
            reaction.Rate > 0
            && (reaction.Law is not null || reaction.Reactants.All(term => present.Contains(term.Species)));

        for (int before = -1; present.Count > before; )
        {
            before = present.Count;
            IEnumerable<Term> made = Network.Reactions.Where(CanFire).SelectMany(reaction => reaction.Products);
            present.UnionWith([.. made.Select(term => term.Species)]);
        }

        return present.Overlaps(read.Species);
    }

    private int[] Changing(int kind, int sign)
    {
        HashSet<int> needed = [.. ReactionsOf(kind).SelectMany(reaction => reaction.SpeciesRead())];
        bool Matters(Term change) => Math.Sign(change.Count) == sign && needed.Contains(change.Species);
        return [.. Enumerable.Range(0, Count).Where(other => other != kind && ChangesOf(other).Any(Matters))];
    }

    private IEnumerable<Term> ChangesOf(int kind) =>
        kind == Arrivals
            ? Network.Inputs.Select(input => new Term(input, 1))
            : ReactionsOf(kind).SelectMany(reaction => reaction.Changes);

    private Formula PropensityOf(Reaction reaction)
    {
        if (reaction.Law is not { } law)
        {
            return reaction.WaysAsFormula();
        }

        // A choice and not a product, since the law may be undefined where the reaction cannot fire.
        return WideLaw.Of(reaction, Network) ?? Formula.If(reaction.Gated(1), law, 0);
    }
}
