namespace MolLink;

/// <summary>What a circuit constant measures, and so its unit.</summary>
internal enum ConstantKind
{
    /// <summary>In /s.</summary>
    Rate,

    /// <summary>In /(nM s).</summary>
    Binding,

    /// <summary>In molecules or nM.</summary>
    Amount,

    /// <summary>Without a unit.</summary>
    Number,
}

/// <summary>
/// A key of <c>[circuit]</c>, for code that treats all constants alike. Values that are not amounts travel as
/// <see cref="Amount.Value"/>.
/// </summary>
internal sealed record CircuitKey(
    string Name,
    ConstantKind Kind,
    Func<CircuitConstants, Amount?> Get,
    Func<CircuitConstants, Amount?, CircuitConstants> With
)
{
    public static IReadOnlyList<CircuitKey> All { get; } =
    [
        new("X_T", ConstantKind.Amount, c => c.XT, (c, v) => c with { XT = v }),
        new("a0", ConstantKind.Binding, c => Plain(c.A0), (c, v) => c with { A0 = v?.Value }),
        new("d0", ConstantKind.Rate, c => Plain(c.D0), (c, v) => c with { D0 = v?.Value }),
        new("g0", ConstantKind.Rate, c => Plain(c.G0), (c, v) => c with { G0 = v?.Value }),
        new("g_minus", ConstantKind.Rate, c => Plain(c.GMinus), (c, v) => c with { GMinus = v?.Value }),
        new("a1", ConstantKind.Binding, c => Plain(c.A1), (c, v) => c with { A1 = v?.Value }),
        new("d1", ConstantKind.Rate, c => Plain(c.D1), (c, v) => c with { D1 = v?.Value }),
        new("k1", ConstantKind.Rate, c => Plain(c.K1), (c, v) => c with { K1 = v?.Value }),
        new("a2", ConstantKind.Binding, c => Plain(c.A2), (c, v) => c with { A2 = v?.Value }),
        new("d2", ConstantKind.Rate, c => Plain(c.D2), (c, v) => c with { D2 = v?.Value }),
        new("k2", ConstantKind.Rate, c => Plain(c.K2), (c, v) => c with { K2 = v?.Value }),
        new("P_T", ConstantKind.Amount, c => c.PT, (c, v) => c with { PT = v }),
        new("a3", ConstantKind.Binding, c => Plain(c.A3), (c, v) => c with { A3 = v?.Value }),
        new("d3", ConstantKind.Rate, c => Plain(c.D3), (c, v) => c with { D3 = v?.Value }),
        new("k3", ConstantKind.Rate, c => Plain(c.K3), (c, v) => c with { K3 = v?.Value }),
        new("a4", ConstantKind.Binding, c => Plain(c.A4), (c, v) => c with { A4 = v?.Value }),
        new("d4", ConstantKind.Rate, c => Plain(c.D4), (c, v) => c with { D4 = v?.Value }),
        new("k4", ConstantKind.Rate, c => Plain(c.K4), (c, v) => c with { K4 = v?.Value }),
        new("J_T", ConstantKind.Amount, c => c.JT, (c, v) => c with { JT = v }),
        new("P_tilde_T", ConstantKind.Amount, c => c.PTildeT, (c, v) => c with { PTildeT = v }),
        new(
            "output_scale",
            ConstantKind.Number,
            c => Plain(c.OutputScale),
            (c, v) => c with { OutputScale = v?.Value }
        ),
    ];

    private static Amount? Plain(double? value) => value is { } given ? Amount.Molecules(given) : null;
}
