using System.Runtime.CompilerServices;
using MolLink.Paper;

namespace MolLink;

/// <summary>The shares of the X sites in each state, which add up to 1.</summary>
public readonly record struct FrontEndShares
{
    internal FrontEndShares(double free, double bound, double active) => (Free, Bound, Active) = (free, bound, active);

    /// <summary>[X] / [X]_T.</summary>
    public double Free { get; }

    /// <summary>[XK] / [X]_T.</summary>
    public double Bound { get; }

    /// <summary>[X*] / [X]_T.</summary>
    public double Active { get; }
}

/// <summary>
/// The steady state of the front-end's rate equations, as in C. T. Chou, arXiv:2405.12026. H_M0 and the levels of free
/// K are in one unit, such as nM. A value that is negative or not finite throws a <see cref="ScenarioException"/>, as
/// does an H_M0 of 0.
/// </summary>
public static class FrontEndAnalysis
{
    /// <summary>Where the X sites settle when free K is held at a level.</summary>
    public static FrontEndShares SteadyState(double hM0, double gamma, double level)
    {
        double whole = Positive(hM0) + ((1 + NotNegative(gamma)) * NotNegative(level));
        return new FrontEndShares(hM0 / whole, level / whole, FrontEnd.ActiveShare(hM0, gamma, level));
    }

    /// <summary>Q / [X]_T: how much more of X is active at symbol 1's level than at symbol 0's.</summary>
    public static double Sensitivity(double hM0, double gamma, double level0, double level1) =>
        SteadyState(hM0, gamma, NotNegative(level1)).Active - SteadyState(hM0, gamma, NotNegative(level0)).Active;

    /// <summary>The γ that makes Q largest, 1 / sqrt(ξ_0 ξ_1). Both levels must be above 0.</summary>
    public static double BestGamma(double hM0, double level0, double level1) =>
        FrontEnd.BestGamma(Positive(hM0), Positive(level0), Positive(level1));

    private static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < double.PositiveInfinity
            ? value
            : throw new ScenarioException(name, "must be finite and above 0");

    private static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and < double.PositiveInfinity
            ? value
            : throw new ScenarioException(name, "must be finite and at least 0");
}
