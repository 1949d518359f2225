namespace MolLink.Tests.Analysis;

public sealed class AnalysisTests
{
    private const double Omega = 0.602214076;

    [Fact]
    public void The_steady_state_balances_the_rate_equations_and_no_gamma_beats_the_best()
    {
        var random = new Random(1);
        double Draw() => Math.Pow(10, (6 * random.NextDouble()) - 3);
        for (int round = 0; round < 200; round++)
        {
            (double a0, double d0, double g0, double gMinus, double level) = (Draw(), Draw(), Draw(), Draw(), Draw());
            double hM0 = (d0 + g0) / a0,
                higher = level * (2 + Draw()),
                best = FrontEndAnalysis.BestGamma(hM0, level, higher);
            FrontEndShares shares = FrontEndAnalysis.SteadyState(hM0, g0 / gMinus, level);
            (double free, double bound, double active) = (shares.Free, shares.Bound, shares.Active);

            Assert.Equal(1, free + bound + active, 1e-12);
            Assert.Equal(1, a0 * level * free / ((d0 + g0) * bound), 1e-12);
            Assert.Equal(1, g0 * bound / (gMinus * active), 1e-12);
            Assert.All([0.1, 0.9, 1.1, 10], factor =>
                Assert.True(
                    FrontEndAnalysis.Sensitivity(hM0, best, level, higher)
                        > FrontEndAnalysis.Sensitivity(hM0, factor * best, level, higher)
                )
            );
        }
    }

    [Fact]
    public void The_best_gamma_is_the_papers() =>
        Assert.Equal(28.6, FrontEndAnalysis.BestGamma(1000, 12 / Omega, 40 / Omega), 0.1);

    [Fact]
    public void The_prediction_is_the_function_that_the_design_rule_aims_at()
    {
        var link = new Link(ScenarioFile.Load("paper"));
        CircuitDesign design = link.Design(TestContext.Current.CancellationToken);
        var function = new ThresholdHyperbolic(link);
        double Aim(double k) =>
            design["rho"]
            * Math.Max(
                0,
                Math.Log(design["kappa1"] / design["kappa0"])
                    - (1000 * Omega * (design["kappa1"] - design["kappa0"]) / k)
            );

        // Rounding P_T moves the curve by half a molecule at most.
        Assert.All([0, 5, 12, 25, 40, 1000], k => Assert.Equal(Aim(k), function.Predict(k), 0.5));
        Assert.Equal(0, function.Predict(function.Threshold));
        Assert.InRange(function.Predict(function.Threshold + 0.01), 1e-9, 0.1);
    }

    [Fact]
    public void One_simulated_site_is_active_for_its_share_of_the_cycle()
    {
        string[] settings = ["X_T=1", "P_T=1", "a1=2/(nM s)", "d1=1/s", "k1=3/s", "a2=0.5/(nM s)", "d2=2/s", "k2=4/s"];
        var function = new ThresholdHyperbolic(
            new Link(ScenarioFile.Load("paper", settings.Select(setting => $"circuit.{setting}")))
        );
        double inY = (1 + 3) / (3 * 2 / Omega),
            inActive = (2 + 4) / (4 * 0.5 / Omega);

        SampleMean found = function.Simulate(1, 400, cancellation: TestContext.Current.CancellationToken);

        Assert.InRange(found.StandardError, 1e-4, 0.005);
        Assert.Equal(inActive / (inY + (1 / 3.0) + inActive + (1 / 4.0)), found.Mean, 4 * found.StandardError);
        Assert.Equal(0, function.Simulate(0, 2, cancellation: TestContext.Current.CancellationToken).Mean);
    }

    [Fact]
    public void Bad_values_are_named()
    {
        static string? Key(Func<object> call) => Assert.Throws<ScenarioException>(call).Key;
        var function = new ThresholdHyperbolic(new Link(ScenarioFile.Load("paper")));

        Assert.Equal("hM0", Key(() => FrontEndAnalysis.SteadyState(0, 1, 1)));
        Assert.Equal("level1", Key(() => FrontEndAnalysis.Sensitivity(1, 1, 1, double.NaN)));
        Assert.Equal("level0", Key(() => FrontEndAnalysis.BestGamma(1, 0, 1)));
        Assert.Equal("totalK", Key(() => function.Predict(-1)));
        Assert.Equal("trials", Key(() => function.Simulate(1, 1)));
        Assert.Equal("receiver.back_end", Key(() => new ThresholdHyperbolic(new Link(ScenarioFile.Load("one-voxel")))));
    }
}
