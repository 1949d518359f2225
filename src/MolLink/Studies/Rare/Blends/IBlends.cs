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

    /// <summary>For the errors of a stratum in one slot of a message. At least one.</summary>
    Blend[] For(Message sent, int slot, ErrorStratum stratum);

    /// <summary>
    /// The logarithm of how much likelier each blend makes a trial than the message sent does: by blend, and then by
    /// the times of <see cref="RareTask.Times"/>.
    /// </summary>
    double[][] LogRatios(Transmission sent, Recording recording, Blend[] blends, CancellationToken cancellation);
}
