namespace MolLink;

/// <summary>The inputs of the paper's design rule.</summary>
public sealed record DesignInputs
{
    /// <summary>
    /// The free K that the circuit is designed for, for each symbol or for the first two, which are all that the rule
    /// uses. Without it: the channel's own steady levels.
    /// </summary>
    public IReadOnlyList<Amount>? Levels { get; init; }

    /// <summary>H_M0, in nM. Without it: what <see cref="CircuitConstants.A0"/> implies, or else 1000.</summary>
    public double? HM0 { get; init; }

    /// <summary>
    /// γ = g0 / g_minus. Without it: what <see cref="CircuitConstants.GMinus"/> implies, or else the most sensitive.
    /// </summary>
    public double? Gamma { get; init; }

    /// <summary>Which formula gives κ_s.</summary>
    public KappaForm Kappa { get; init; }

    /// <summary>ρ log(κ_1 / κ_0) as a share of X_T.</summary>
    public double Fill { get; init; } = 0.8;
}

/// <summary>Which formula gives κ_s, the share of inactive X that is bound to K.</summary>
public enum KappaForm
{
    /// <summary>As printed in the paper.</summary>
    Published,

    /// <summary>K_s / (H_M0 + K_s), which leaves out the printed term whose unit does not fit.</summary>
    Corrected,
}
