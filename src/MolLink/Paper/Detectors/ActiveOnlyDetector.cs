using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Paper;

/// <summary>
/// The κ ratio in X* and K alone. Against symbol 0, and anew in each slot: dL_s/dt = g_minus X* φ_s(K).
/// </summary>
internal sealed class ActiveOnlyDetector(FrontEnd x, double[] kappas, Alphabet alphabet)
    : LikelihoodDetector(DetectorName, Traits, alphabet)
{
    public const string DetectorName = "active-only";

    public static readonly DetectorTraits Traits = new(
        new Needs { Integrated = [EnzymaticReceiver.FreeKName, EnzymaticReceiver.ActiveName] },
        DetectorValue.Likelihood
    );

    /// <summary>φ(K) = log(κ_1 / κ_0) - H_M0 (κ_1 - κ_0) / [K]. At K = 0, 1 / K is taken as 1.</summary>
    public static Formula Phi(FrontEnd x, double kappa0, double kappa1, Formula freeK) =>
        Math.Log(kappa1 / kappa0) - (x.HM0 * x.Omega * (kappa1 - kappa0) / Formula.Max(freeK, 1));

    public override IReadOnlyList<Formula> Integrands(IReadOnlyList<Formula> counts)
    {
        (Formula freeK, Formula active) = (counts[0], counts[1]);
        return [.. kappas.Skip(1).Select(kappa => active * Phi(x, kappas[0], kappa, freeK))];
    }

    public override double[][] Series(Recording recording, CancellationToken cancellation)
    {
        double[][] integrals = Array.ConvertAll(recording.Integrals, recording.Timeline.SinceSlotStart);
        double[] LogRatios(double _, int time) => [0, .. integrals.Select(integral => x.GMinus * integral[time])];
        return SeriesOf(recording.Times, [.. recording.Times.Select(LogRatios)]);
    }
}
