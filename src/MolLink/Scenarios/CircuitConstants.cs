namespace MolLink;

/// <summary>
/// Constants of the three cycles. What is given stands; the paper's values and its design rule fill in the rest.
/// </summary>
public sealed record CircuitConstants
{
    /// <summary><c>X_T</c>. Molecules of X-Y.</summary>
    public Amount? XT { get; init; }

    /// <summary><c>a0</c>. X + K → XK, in /(nM s).</summary>
    public double? A0 { get; init; }

    /// <summary><c>d0</c>. XK → X + K, in /s.</summary>
    public double? D0 { get; init; }

    /// <summary><c>g0</c>. XK → X* + K, in /s.</summary>
    public double? G0 { get; init; }

    /// <summary><c>g_minus</c>. X* → X, in /s.</summary>
    public double? GMinus { get; init; }

    /// <summary><c>a1</c>. Y + K → YK, in /(nM s).</summary>
    public double? A1 { get; init; }

    /// <summary><c>d1</c>. YK → Y + K, in /s.</summary>
    public double? D1 { get; init; }

    /// <summary><c>k1</c>. YK → Y* + K, in /s.</summary>
    public double? K1 { get; init; }

    /// <summary><c>a2</c>. Y* + P → Y*P, in /(nM s).</summary>
    public double? A2 { get; init; }

    /// <summary><c>d2</c>. Y*P → Y* + P, in /s.</summary>
    public double? D2 { get; init; }

    /// <summary><c>k2</c>. Y*P → Y + P, in /s.</summary>
    public double? K2 { get; init; }

    /// <summary><c>P_T</c>. All P.</summary>
    public Amount? PT { get; init; }

    /// <summary><c>a3</c>. J + X*-Y* → JX*-Y*, in /(nM s).</summary>
    public double? A3 { get; init; }

    /// <summary><c>d3</c>. JX*-Y* → J + X*-Y*, in /s.</summary>
    public double? D3 { get; init; }

    /// <summary><c>k3</c>. JX*-Y* → J* + X*-Y*, in /s.</summary>
    public double? K3 { get; init; }

    /// <summary><c>a4</c>. J* + P~ → J*P~, in /(nM s).</summary>
    public double? A4 { get; init; }

    /// <summary><c>d4</c>. J*P~ → J* + P~, in /s.</summary>
    public double? D4 { get; init; }

    /// <summary><c>k4</c>. J*P~ → J + P~, in /s.</summary>
    public double? K4 { get; init; }

    /// <summary><c>J_T</c>. All J.</summary>
    public Amount? JT { get; init; }

    /// <summary><c>P_tilde_T</c>. All P~.</summary>
    public Amount? PTildeT { get; init; }

    /// <summary><c>output_scale</c>. The log-likelihood ratio that one molecule of J* stands for.</summary>
    public double? OutputScale { get; init; }
}
