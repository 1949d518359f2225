using MolLink.Chemistry;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// The κ ratio in X* and K alone: dL/dt = g_minus X* (log(κ_1 / κ_0) - H_M0 (κ_1 - κ_0) / [K]). At K = 0, 1 / K is
/// taken as 1.
/// </summary>
internal class ActiveOnlyDetector(
    FrontEnd x,
    double kappa0,
    double kappa1,
    string name = ActiveOnlyDetector.DetectorName,
    DetectorTraits? traits = null
) : Detector(name, traits ?? Traits)
{
    public const string DetectorName = "active-only";

    public static readonly DetectorTraits Traits = new(Evidence.Active | Evidence.FreeK);

    public sealed override Formula Integrand(Formula freeK, Formula active) =>
        active * Weight(Math.Log(kappa1 / kappa0) - (x.HM0 * x.Omega * (kappa1 - kappa0) / Formula.Max(freeK, 1)));

    public sealed override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        [Array.ConvertAll(seen.Integrals[this], integral => x.GMinus * integral)];

    protected virtual Formula Weight(Formula phi) => phi;
}
