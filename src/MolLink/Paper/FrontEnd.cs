namespace MolLink.Paper;

/// <summary>
/// The cycle X + K ⇌ XK → X* + K, X* → X, and the degradation of free K. Counts are molecules; the rest is in nM and s.
/// </summary>
internal sealed record FrontEnd(
    double Omega,
    double XT,
    double A0,
    double D0,
    double G0,
    double GMinus,
    double Degradation
)
{
    /// <summary>Of K that is bound to a site.</summary>
    public double BoundDegradation { get; init; }

    /// <summary>H_M0, the Michaelis-Menten constant.</summary>
    public double HM0 => (D0 + G0) / A0;

    public double Gamma => G0 / GMinus;

    /// <summary>The rate at which one X binds one K.</summary>
    public double Binding => A0 / Omega;

    /// <summary>γ_opt = 1 / sqrt(ξ_0 ξ_1), for levels in nM.</summary>
    public static double BestGamma(double hM0, double level0, double level1) =>
        1 / Math.Sqrt(Xi(hM0, level0) * Xi(hM0, level1));

    /// <summary>ξ_s = [K]_s / (H_M0 + [K]_s).</summary>
    public static double Xi(double hM0, double level) => level / (hM0 + level);

    /// <summary>The share of X sites that are X* at steady state, for a level in nM.</summary>
    public static double ActiveShare(double hM0, double gamma, double level) =>
        gamma * level / (hM0 + ((1 + gamma) * level));

    /// <summary>κ_s, for a level in nM.</summary>
    public double Kappa(KappaForm form, double level) =>
        form == KappaForm.Corrected
            ? Xi(HM0, level)
            : level / ((G0 * XT * (1 - ActiveShare(HM0, Gamma, level)) / Omega) + level + HM0);
}

/// <summary>
/// The threshold-hyperbolic cycle of the Y site, and the integrator. Totals are molecules; the rest is in nM and s.
/// </summary>
internal sealed record BackEnd(
    double A1,
    double D1,
    double K1,
    double A2,
    double D2,
    double K2,
    double PT,
    double A3,
    double D3,
    double K3,
    double A4,
    double D4,
    double K4,
    double JT,
    double PTildeT
);
