using MolLink.Chemistry;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// The paper's closed form, which takes J_s(t) for κ_s (X_T - X*):
/// dL/dt = [dX*/dt]₊ log(κ_1 / κ_0) - g0 (X_T - X*) (κ_1 - κ_0).
/// </summary>
internal sealed class KappaDetector(string name, FrontEnd x, double kappa0, double kappa1) : Detector(name, Traits)
{
    public const string DetectorName = "kappa";

    public static readonly DetectorTraits Traits = new(Evidence.Activations | Evidence.Active);

    public override Formula Integrand(Formula freeK, Formula active) => x.XT - active;

    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        [
            [
                .. seen.Activations.Zip(seen.Integrals[this], (activations, inactive) =>
                    (activations * Math.Log(kappa1 / kappa0)) - (x.G0 * (kappa1 - kappa0) * inactive)
                ),
            ],
        ];
}
