using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>The trials of one round, which all its candidates share. Each slot of each trial is one decision.</summary>
internal sealed record EvaluationTrials
{
    /// <summary>A trial's index holds its round above this many bits.</summary>
    private const int TrialBits = 24;

    public required TrialSetup Setup { get; init; }

    /// <summary>A decision is made at the end of each.</summary>
    public required Slots Slots { get; init; }

    public required (RandomKey ReactionKey, Func<IArrivals> Arrivals)[] Inputs { get; init; }

    /// <summary>See <see cref="SimulationPlan.ExpectedArrivals"/>.</summary>
    public required double MostArrivals { get; init; }

    /// <summary>One trial in so many has its reactions estimated.</summary>
    public required int MeteredEvery { get; init; }

    /// <summary>The random numbers that choose the round's candidates.</summary>
    public required RandomKey CandidateKey { get; init; }

    /// <summary>How often each symbol is sent.</summary>
    public required IReadOnlyList<double> Priors { get; init; }

    /// <summary>By transmitter, symbol and decision: the share of that symbol's decisions that it stands for.</summary>
    public required double[][][] Weights { get; init; }

    /// <summary>Parts the decisions into sets whose outputs have about the same law.</summary>
    public required int[][] Groups { get; init; }

    /// <summary>Each decision's number of arrivals, where that was chosen and not left to chance.</summary>
    public long[]? ChosenCounts { get; init; }

    public bool IsStratified => ChosenCounts is not null;

    public int Decisions => Inputs.Length * Slots.Count;

    /// <summary>Rounds share no random numbers.</summary>
    public static long FirstIndex(int round) => (long)round << TrialBits;
}
