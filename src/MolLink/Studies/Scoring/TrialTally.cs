using System.Globalization;
using System.Numerics;
using MolLink.Receivers;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>What a range of trials came to, in a form that can be saved.</summary>
/// <param name="First">The first trial.</param>
/// <param name="End">One past the last.</param>
/// <param name="Scores">
/// For each simulated detector, the whole numbers of <see cref="Score.Save"/>, with spaces between.
/// </param>
internal sealed record TrialTally(long First, long End, string[] Scores)
{
    /// <summary>See <see cref="ErrorRateResult.HeldBack"/>. Null, and so not saved, when there are none.</summary>
    public string[]? HeldBack { get; init; }

    /// <summary>
    /// Of trials of an SBML receiver: the <see cref="SbmlReceiver.Revision"/> that read its file. Null, and so not
    /// saved, for other trials and those of the first release.
    /// </summary>
    public int? SbmlRevision { get; init; }

    public static TrialTally Of(TrialRange trials, Score[] scores) =>
        new(
            trials.Start,
            trials.End,
            [
                .. scores.Select(score =>
                    string.Join(' ', score.Save().Select(number => number.ToString(CultureInfo.InvariantCulture)))
                ),
            ]
        );

    /// <summary>Fills scores that have seen no trial.</summary>
    public Score[] Into(Score[] empty)
    {
        try
        {
            foreach ((int index, Score score) in empty.Index())
            {
                var numbers = new Queue<BigInteger>(
                    Scores[index]
                        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(word => BigInteger.Parse(word, CultureInfo.InvariantCulture))
                );
                score.Load(numbers);
                ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.Count, 0);
            }

            return empty;
        }
        catch (Exception fault)
            when (fault
                    is FormatException
                        or InvalidOperationException
                        or OverflowException
                        or IndexOutOfRangeException
                        or ArgumentException
            )
        {
            throw new ScenarioException(null, "the saved tallies do not fit their scenario; the saved run is damaged");
        }
    }
}

/// <summary>The part of a run to do, what is already done of it, and who keeps what is done next.</summary>
/// <param name="Trials">All of the run, or one shard.</param>
/// <param name="Earlier">Ranges that follow on from its first trial.</param>
/// <param name="Keep">Is given, after each block, a way to get the tally so far.</param>
internal sealed record RunPart(TrialRange Trials, IReadOnlyList<TrialTally> Earlier, Action<Func<TrialTally>> Keep);
