using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Chooses the blends that make a detector err, and weighs a trial against them. Threads may share one.
/// </summary>
internal interface IBlends
{
    /// <summary>Whether every way to err that matters lies along its blends.</summary>
    bool IsComplete { get; }

    /// <inheritdoc cref="IRareSampler.MostErrors"/>
    double MostErrors => 1;

    /// <summary>With a weight of at most <see cref="MessageMixture.LargestWeight"/>.</summary>
    DrawnMessage DrawMessage(TrialId trial, ErrorStratum stratum);

    /// <summary>For the errors of a stratum in one slot of a message. At least one.</summary>
    /// <param name="sent">The message.</param>
    /// <param name="slot">That is scored.</param>
    /// <param name="stratum">Whose errors are wanted.</param>
    /// <param name="errs">Whether a recording would be one of them. Null while the thresholds are being chosen.</param>
    Blend[] For(Message sent, int slot, ErrorStratum stratum, Func<Recording, bool>? errs);

    /// <summary>
    /// The logarithm of how much likelier each blend makes a trial than the message sent does: by blend in any
    /// order, and then by the times of <see cref="RareTask.Times"/>.
    /// </summary>
    double[][] LogRatios(Transmission sent, Recording recording, Blend[] blends, CancellationToken cancellation);
}
