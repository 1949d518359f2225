using MolLink.Detection;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>The trials of an error-rate run, a block at a time. Threads may share one.</summary>
internal interface IScoredTrials
{
    /// <summary>All that were asked for.</summary>
    Detector[] Detectors { get; }

    /// <summary>Those that need trials, in the order of their scores. The others have a closed form.</summary>
    Detector[] Scored { get; }

    /// <summary>At how many times a score has an error rate.</summary>
    int DecisionTimes { get; }

    /// <summary>Describes the simulator, if there is one.</summary>
    string? Engine { get; }

    /// <summary>For each symbol, when nothing else ends the run.</summary>
    long UsualTrials { get; }

    int LargestBlock { get; }

    /// <summary>Whether <see cref="Load"/> ran trials again. See <see cref="WeightedScore.IsOutdated"/>.</summary>
    bool HasRepeatedTrials => false;

    /// <inheritdoc cref="IRareSampler.WasCutShort"/>
    bool TuningWasCutShort => false;

    /// <summary>Simulates the eye diagram of a stream's receiver; null for anything else.</summary>
    Func<EyeDiagram>? Eye => null;

    /// <summary>Must come before the first block. It can take long, so it is not among a run's first checks.</summary>
    /// <param name="limit">For solving and tuning. Null for none.</param>
    /// <param name="cancellation">Throws.</param>
    void PrepareSamplers(TimeSpan? limit, CancellationToken cancellation) { }

    Score[] NewScores();

    /// <summary>The scores of trials that were saved.</summary>
    Score[] Load(TrialTally saved, CancellationToken cancellation) => saved.Into(NewScores());

    Score[] Run(TrialRange range, CancellationToken cancellation);
}
