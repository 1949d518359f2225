using MolLink.Chemistry;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// What the circuit is designed to compute: the form in X* and K with its bracket cut off at 0, since a count cannot be
/// negative.
/// </summary>
internal sealed class RectifiedDetector(FrontEnd x, double kappa0, double kappa1)
    : ActiveOnlyDetector(x, kappa0, kappa1, DetectorName, Traits)
{
    public new const string DetectorName = "rectified";

    public static new readonly DetectorTraits Traits = ActiveOnlyDetector.Traits with { HasThreshold = true };

    protected override Formula Weight(Formula phi) => Formula.Max(phi, 0);
}
