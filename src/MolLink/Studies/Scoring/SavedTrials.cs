using MolLink.Receivers;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Turns scores into tallies and back. Trials that may be of another model are run again.</summary>
/// <param name="trials">What is run.</param>
/// <param name="work">Runs them, and keeps what was held back.</param>
/// <param name="readsSbml">Whether they simulate a receiver from an SBML file.</param>
internal sealed class SavedTrials(ScoredTrials trials, TrialBlocks work, bool readsSbml)
{
    /// <summary>Whether any were run again for their model.</summary>
    public bool HadOutdatedModel { get; private set; }

    /// <summary>Whether any were run again for their sampler. See <see cref="WeightedScore.IsOutdated"/>.</summary>
    public bool HadOutdatedSampler { get; private set; }

    public TrialTally Tally(TrialRange range, Score[] scores) =>
        TrialTally.Of(range, scores) with
        {
            HeldBack = work.HeldBack.Names is [_, ..] some ? some : null,
            SbmlRevision = readsSbml ? SbmlReceiver.Revision : null,
        };

    /// <summary>It throws when cancelled, so that the saved tally stays until all its trials are replaced.</summary>
    public Score[] Load(TrialTally saved, CancellationToken cancellation)
    {
        if (readsSbml && saved.SbmlRevision != SbmlReceiver.Revision)
        {
            HadOutdatedModel = true;
            return Repeat(new TrialRange(saved.First, saved.End), cancellation);
        }

        work.HeldBack.Add(saved.HeldBack ?? []);
        Score[] scores = saved.Into(trials.NewScores());
        if (!scores.Any(score => score is WeightedScore { IsOutdated: true }))
        {
            return scores;
        }

        HadOutdatedSampler = true;
        return Repeat(new TrialRange(saved.First, saved.End), cancellation);
    }

    private Score[] Repeat(TrialRange range, CancellationToken cancellation)
    {
        using var stage = Stage.Begin("running the saved trials again");
        Score[] scores = trials.NewScores();
        IEnumerable<TrialRange> blocks = range.TaperedBlocks(trials.LargestBlock);
        foreach ((TrialRange block, Score[] more) in work.Run(blocks, trials.Run, cancellation))
        {
            Score.AddEach(scores, more);
            stage.Report((double)(block.End - range.Start) / range.Count);
        }

        cancellation.ThrowIfCancellationRequested();
        return scores;
    }
}
