using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>Sets of trials that share no random numbers.</summary>
internal enum TrialSet
{
    Scored,

    /// <summary>Chooses the best threshold.</summary>
    Training,

    /// <summary>Tunes the sampling of rare errors.</summary>
    Tuning = 8,
}

/// <summary>
/// Names one trial. Its arrivals have a stream of their own, so every receiver can be given the same ones.
/// </summary>
internal readonly record struct TrialId(ulong Seed, long Index, int Symbol, TrialSet Set = TrialSet.Scored)
{
    public RandomKey ArrivalKey => Key(0);

    public RandomKey ReactionKey => Key(1);

    /// <summary>Chooses the symbols of a stream.</summary>
    public RandomKey SymbolKey => Key(6);

    /// <summary>Chooses the interferers' symbols.</summary>
    public RandomKey InterfererKey => Key(2);

    /// <summary>Seeds the interferers' arrivals.</summary>
    public RandomKey InterferenceKey => Key(3);

    /// <summary>Chooses among the ways to sample a rare error.</summary>
    public RandomKey MixtureKey => Key(8);

    public RandomKey ThinningKey => Key(9);

    /// <summary>
    /// Trials of a range, the last symbol first: it is usually the slowest, and the quick ones then fill the idle
    /// lanes.
    /// </summary>
    public static TrialId[] Of(
        TrialRange range,
        ulong seed,
        IEnumerable<int> symbols,
        TrialSet set = TrialSet.Scored
    ) =>
        [
            .. symbols
                .Reverse()
                .SelectMany(symbol =>
                    Enumerable
                        .Range(0, (int)range.Count)
                        .Select(offset => new TrialId(seed, range.Start + offset, symbol, set))
                ),
        ];

    private RandomKey Key(int stream) => new(Seed, Index, (ushort)((Symbol << 8) | ((int)Set << 4) | stream));
}
