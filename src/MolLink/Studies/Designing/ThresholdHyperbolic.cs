using MolLink.Chemistry;
using MolLink.Numerics;
using MolLink.Paper;
using MolLink.Simulation;

namespace MolLink;

/// <summary>The mean of independent trials.</summary>
public readonly record struct SampleMean
{
    internal SampleMean(double mean, double standardError) => (Mean, StandardError) = (mean, standardError);

    /// <summary>Their mean.</summary>
    public double Mean { get; }

    /// <summary>Its standard error.</summary>
    public double StandardError { get; }

    internal static SampleMean Of(IReadOnlyCollection<double> values)
    {
        Moments moments = default;
        foreach (double value in values)
        {
            moments.Add(value);
        }

        return new SampleMean(moments.Mean, moments.StandardDeviation / Math.Sqrt(values.Count));
    }
}

/// <summary>
/// The steady count of Y* against the total count of K, for the Y site of a link's circuit on its own.
/// </summary>
public sealed class ThresholdHyperbolic
{
    private const int Samples = 100,
        SettlingTurnovers = 20,
        MostTrials = 100_000;

    private readonly BackEnd y;
    private readonly double omega,
        total,
        h0,
        h1;

    /// <summary>Designs the link's circuit.</summary>
    /// <exception cref="ScenarioException">The receiver has no Y site that cycles, or cannot be designed.</exception>
    public ThresholdHyperbolic(Link link)
    {
        DesignRule rule = link.Scenario.Receiver.BackEnd
            ? link.Model(default).Rule
            : throw new ScenarioException("receiver.back_end", "a receiver without its back-end has no Y site");
        (y, omega, total) = (rule.BackEnd, rule.Omega, rule.FrontEnd.XT);
        if (!(y.A1 > 0 && y.K1 > 0 && y.A2 > 0 && y.K2 > 0 && y.PT > 0))
        {
            throw new ScenarioException(
                "circuit",
                "the Y site cycles only when a1, k1, a2, k2 and P_T are all above 0"
            );
        }

        h0 = total - ((1 + (y.K2 / y.K1)) * y.PT);
        h1 = y.K2 / y.K1 * y.PT * (y.D1 + y.K1) / y.A1;
    }

    /// <summary>The count of K up to which the prediction is 0: h_1 Ω / h_0. Infinite if it is 0 throughout.</summary>
    public double Threshold => h0 > 0 ? h1 * omega / h0 : double.PositiveInfinity;

    /// <summary>The paper's closed form, [h_0 − h_1 Ω / K_T]₊.</summary>
    /// <param name="totalK">K_T, in molecules.</param>
    public double Predict(double totalK) =>
        totalK >= 0
            ? totalK > Threshold
                ? h0 - (h1 * omega / totalK)
                : 0
            : throw new ScenarioException(nameof(totalK), "must be at least 0");

    /// <summary>
    /// Simulates the cycle exactly. Each trial settles for 20 turnovers of all the sites, and is then averaged for as
    /// long again.
    /// </summary>
    /// <param name="totalK">K_T, in molecules, none of which degrades.</param>
    /// <param name="trials">From 2 to 100,000.</param>
    /// <param name="seed">Chooses the random numbers.</param>
    /// <param name="cancellation">Throws when cancelled.</param>
    public SampleMean Simulate(int totalK, int trials = 100, ulong seed = 1, CancellationToken cancellation = default)
    {
        if (trials is < 2 or > MostTrials)
        {
            throw new ScenarioException(nameof(trials), "must be from 2 to 100,000");
        }

        NetworkBuilder cycle = new NetworkBuilder()
            .Start("Y", total)
            .Start("K", totalK)
            .Start("P", y.PT)
            .React(["Y", "K"], ["YK"], y.A1 / omega)
            .React(["YK"], ["Y", "K"], y.D1)
            .React(["YK"], ["Y*", "K"], y.K1)
            .React(["Y*", "P"], ["Y*P"], y.A2 / omega)
            .React(["Y*P"], ["Y*", "P"], y.D2)
            .React(["Y*P"], ["Y", "P"], y.K2);
        double settled =
            SettlingTurnovers * (Turnover(y.A1, y.D1, y.K1, Math.Max(1, totalK)) + Turnover(y.A2, y.D2, y.K2, y.PT));
        double[] times = [.. Enumerable.Range(0, Samples).Select(sample => settled * (1 + ((double)sample / Samples)))];
        Average[] runs =
        [
            .. Enumerable
                .Range(0, trials)
                .Select(trial => new Average(new RandomKey(seed, trial), cycle.IndexOf("Y*"))),
        ];
        ISimulator.For(new SimulationPlan(cycle.Build(), times)).Run(runs, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return SampleMean.Of([.. runs.Select(run => run.Sum / Samples)]);
    }

    // The time that one arm takes to convert every site, at its Michaelis-Menten rate.
    private double Turnover(double binding, double unbinding, double catalysis, double enzymes) =>
        (total + (omega * (unbinding + catalysis) / binding)) / (catalysis * Math.Min(enzymes, Math.Max(1, total)));

    private sealed class Average(RandomKey key, int species) : Trial(key)
    {
        public double Sum { get; private set; }

        public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals) =>
            Sum += counts[species];
    }
}
