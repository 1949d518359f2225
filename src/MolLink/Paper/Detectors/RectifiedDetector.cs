using MolLink.Chemistry;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// What the circuit is designed to compute: the <see cref="ActiveOnlyDetector"/>'s ratio with φ cut off at 0, since a
/// count cannot be negative. A stream's slots are read as the circuit's are.
/// </summary>
internal sealed class RectifiedDetector(FrontEnd x, double kappa0, double kappa1, StreamSettings? stream)
    : Detector(DetectorName, Traits)
{
    public const string DetectorName = "rectified";

    public static readonly DetectorTraits Traits = ActiveOnlyDetector.Traits with { Value = DetectorValue.Level };

    public override IReadOnlyList<Formula> Integrands(IReadOnlyList<Formula> counts)
    {
        (Formula freeK, Formula active) = (counts[0], counts[1]);
        return [active * Formula.Max(ActiveOnlyDetector.Phi(x, kappa0, kappa1, freeK), 0)];
    }

    public override double[][] Series(Recording recording, CancellationToken cancellation)
    {
        double[] total = Array.ConvertAll(recording.Integrals[0], integral => x.GMinus * integral);
        bool startsAnew = stream is { IdealReset: true } or { Decide: SlotReading.Rise };
        return [startsAnew ? recording.Timeline.SinceSlotStart(total) : total];
    }
}
