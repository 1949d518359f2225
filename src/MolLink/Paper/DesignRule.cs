using static System.FormattableString;

namespace MolLink.Paper;

/// <summary>
/// The paper's way from two levels of K to every constant of the circuit. A constant that the scenario gives
/// stands, and later steps use it. A step runs when it is first needed, so one that cannot be met stops only what needs
/// it.
/// </summary>
internal sealed class DesignRule
{
    private const double PaperHM0 = 1000;

    private readonly Scenario scenario;
    private readonly CircuitConstants given;
    private readonly Func<int, double> channelLevel;
    private readonly Lazy<double[]> levels;
    private readonly Lazy<FrontEnd> frontEnd;
    private readonly Lazy<BackEnd> backEnd;

    /// <param name="scenario">The inputs.</param>
    /// <param name="channelLevel">The channel's own steady level for a symbol, in molecules.</param>
    public DesignRule(Scenario scenario, Func<int, double> channelLevel)
    {
        (this.scenario, given) = (scenario, scenario.Circuit);
        Omega = scenario.Omega;
        this.channelLevel = channelLevel;
        levels = new(CheckedLevels);
        frontEnd = new(DesignFrontEnd);
        backEnd = new(DesignBackEnd);
    }

    /// <summary>Ω, the receiver's molecules for each nM.</summary>
    public double Omega { get; }

    /// <summary>
    /// The design levels of symbols 0 and 1, in molecules. The output is flat below the circuit's own threshold, so
    /// that must lie between the lowest two.
    /// </summary>
    public IReadOnlyList<double> Levels => levels.Value;

    /// <summary>The molecules of X, which no level decides.</summary>
    public double XT => given.XT?.Count(Omega) ?? 60;

    public FrontEnd FrontEnd => frontEnd.Value;

    public BackEnd BackEnd => backEnd.Value;

    public double Kappa0 => Kappas(scenario.Design.Kappa).Kappa0;

    public double Kappa1 => Kappas(scenario.Design.Kappa).Kappa1;

    public (double Kappa0, double Kappa1) Kappas(KappaForm form) =>
        (FrontEnd.Kappa(form, Levels[0] / Omega), FrontEnd.Kappa(form, Levels[1] / Omega));

    /// <summary>κ_s of every symbol. One that <c>design.levels</c> leaves out has the channel's own level.</summary>
    public double[] KappasOf(int symbols, KappaForm form)
    {
        double[] all = [.. Levels, .. Enumerable.Range(2, symbols - 2).Select(LevelOf)];
        if (!double.IsFinite(all[^1]) || all.Zip(all.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw new ScenarioException(
                "design.levels",
                Invariant($"a detector in kappa needs a finite level for each of the {symbols} symbols, ")
                    + "each above the one before; give them all here"
            );
        }

        return Array.ConvertAll(all, level => FrontEnd.Kappa(form, level / Omega));
    }

    /// <summary>ρ, which scales the threshold-hyperbolic function to a count of Y*.</summary>
    public double Rho =>
        Kappa1 > Kappa0
            ? scenario.Design.Fill * FrontEnd.XT / Math.Log(Kappa1 / Kappa0)
            : throw new ScenarioException(
                "design.levels",
                "both levels give the same kappa, so the circuit cannot tell them apart. Move them apart, "
                    + "or raise design.H_M0."
            );

    /// <summary>The log-likelihood ratio that one J* stands for.</summary>
    public double OutputScale
    {
        get
        {
            double kM3 = (BackEnd.D3 + BackEnd.K3) / BackEnd.A3;
            double scale = given.OutputScale
                ?? (FrontEnd.GMinus * FrontEnd.XT / (Rho * BackEnd.K3 * (BackEnd.JT / Omega) / kM3));
            return scale is > 0 and < double.PositiveInfinity
                ? scale
                : throw new ScenarioException(
                    "circuit.output_scale",
                    "the rule cannot give it while one of g_minus, a3, k3 and J_T is 0. Make them "
                        + "positive, or give output_scale."
                );
        }
    }

    private double LevelOf(int symbol)
    {
        if (scenario.Design.Levels is not { } asked || symbol >= asked.Count)
        {
            return channelLevel(symbol);
        }

        return asked[symbol].IsConcentration ? asked[symbol].Count(Omega) : asked[symbol].Value;
    }

    private double[] CheckedLevels()
    {
        double[] molecules = [LevelOf(0), LevelOf(1)];
        if (molecules is [> 0, < double.PositiveInfinity] && molecules[0] < molecules[1])
        {
            return molecules;
        }

        if (molecules is [0, > 0 and < double.PositiveInfinity])
        {
            throw new ScenarioException(
                "design.levels",
                "the design rule needs two finite levels above 0, since it takes the logarithm "
                    + "of their ratio, and symbol 0 is silent. For on-off keying, design for a low "
                    + Invariant($"level in its place, such as design.levels = [{molecules[1] / 10:G3}, ")
                    + Invariant($"{molecules[1]:G3}].")
            );
        }

        string found = Invariant($"{molecules[0]:G4} and {molecules[1]:G4} molecules")
            .Replace("Infinity", "infinitely many", StringComparison.Ordinal);
        throw new ScenarioException(
            "design.levels",
            "the design rule needs two finite levels above 0, with symbol 1's the higher. "
                + (
                    scenario.Design.Levels is null
                        ? $"The channel's own are {found}{(molecules[1] == 0 ? ": nothing arrives" : "")}. "
                            + "Give design.levels, such as [12, 40], or change the link."
                        : $"These are {found}; change them."
                )
        );
    }

    // Step 1.
    private FrontEnd DesignFrontEnd()
    {
        double d0 = given.D0 ?? 8,
            g0 = Positive("g0", given.G0 ?? 8);
        double a0 = Positive("a0", given.A0 ?? ((d0 + g0) / (scenario.Design.HM0 ?? PaperHM0)));
        double gMinus = given.GMinus
            ?? (
                g0 / (scenario.Design.Gamma ?? FrontEnd.BestGamma((d0 + g0) / a0, Levels[0] / Omega, Levels[1] / Omega))
            );
        return new FrontEnd(Omega, XT, a0, d0, g0, Positive("g_minus", gMinus), scenario.Receiver.Degradation)
        {
            BoundDegradation = scenario.Receiver.BoundDegradation,
        };
    }

    // Steps 3 and 4, with the paper's integrator.
    private BackEnd DesignBackEnd()
    {
        double k1 = given.K1 ?? 5,
            d1 = given.D1 ?? k1,
            xT = FrontEnd.XT,
            fill = scenario.Design.Fill;
        double a1 = given.A1 ?? ((d1 + k1) / (10 * Levels[1] / Omega));

        // r = (k2 / k1) P_T, which sets the threshold.
        double R() => Rho * FrontEnd.HM0 * (Kappa1 - Kappa0) * a1 / (d1 + Positive("k1", k1));
        double pT = given.PT?.Count(Omega) ?? Math.Round(xT - (fill * xT) - R(), MidpointRounding.AwayFromZero);
        if (!(pT >= 1) && (given.PT is null || given.K2 is null || given.A2 is null))
        {
            throw given.PT is null
                ? new ScenarioException(
                    "design.fill",
                    Invariant($"the design rule gives P_T = {pT + 0:G6}, and needs at least 1. Lower ")
                        + Invariant($"design.fill (now {fill}), raise circuit.X_T (now {xT}), or give ")
                        + "circuit.P_T."
                )
                : new ScenarioException(
                    "circuit.P_T",
                    "the design rule needs at least one molecule of P. Raise P_T, or give k2 and a2 as well."
                );
        }

        double k2 = given.K2 ?? (k1 * R() / pT),
            d2 = given.D2 ?? k2;
        return new BackEnd(
            a1,
            d1,
            k1,
            given.A2 ?? ((d2 + k2) / (pT / (80 * Omega))),
            d2,
            k2,
            pT,
            given.A3 ?? 1.2e-4,
            given.D3 ?? 100,
            given.K3 ?? 100,
            given.A4 ?? 1.2e-6,
            given.D4 ?? 1,
            given.K4 ?? 1,
            (given.JT ?? Amount.Nanomolar(308)).Count(Omega),
            (given.PTildeT ?? Amount.Nanomolar(50)).Count(Omega)
        );
    }

    private static double Positive(string name, double value) =>
        value > 0
            ? value
            : throw new ScenarioException($"circuit.{name}", "must be above 0, or the design rule divides by zero.");
}
