using MolLink.Detection;
using MolLink.Paper;
using MolLink.Studies;
using MolLink.Tests.Support;
using static MolLink.Tests.Detection.Paths;

namespace MolLink.Tests.Detection;

public sealed class ApproximateDetectorTests
{
    private static readonly Link Paper = new(ScenarioFile.Load("paper", "decision.until=500s", "decision.every=100s"));

    [Fact]
    public void Beside_the_whole_circuit_they_match_the_reference() =>
        Reference.AssertCourses(
            "paper-circuit.csv",
            new Link(ScenarioFile.Load("paper")).Simulate(
                new()
                {
                    Trials = 1500,
                    Traces = 1500,
                    Detectors = ["kappa", "rectified"],
                },
                Token
            ),
            "kappa",
            "rectified"
        );

    [Theory]
    [InlineData("kappa-published", 0.013017, 0.049108)]
    [InlineData("kappa-corrected", 0.019537, 0.062285)]
    [InlineData("active-only", 0.013017, 0.049108)]
    [InlineData("rectified", 0.013017, 0.049108)]
    public void The_kernel_gives_the_papers_formula_on_the_events_of_a_trial(
        string detector,
        double kappa0,
        double kappa1
    )
    {
        const double GMinus = 8 / 28.6668,
            HM0 = 602.214;
        IReadOnlyList<ListedEvent> events = Paper.Events(1, 0);
        double logRatio = Math.Log(kappa1 / kappa0),
            expected = 0,
            size = 0;
        foreach ((ListedEvent before, ListedEvent after) in events.Zip(events.Skip(1)))
        {
            double span = after.Time - before.Time,
                active = before.Counts[2],
                phi = logRatio - (HM0 * (kappa1 - kappa0) / Math.Max(1, before.Counts[0]));
            double term = detector switch
            {
                "active-only" => GMinus * active * phi * span,
                "rectified" => GMinus * active * Math.Max(0, phi) * span,
                _ => (after.Counts[2] > active ? logRatio : 0) - (8 * (60 - active) * (kappa1 - kappa0) * span),
            };
            (expected, size) = (expected + term, size + Math.Abs(term));
        }

        // The constants above have five digits.
        Assert.Equal(
            expected,
            Paper
                .Simulate(
                    new()
                    {
                        Trials = 1,
                        Symbol = 1,
                        Detectors = [detector],
                    },
                    Token
                )[1, detector]
                .Mean[^1],
            3e-4 * size
        );
    }

    [Fact]
    public void Poisson_solves_its_equations()
    {
        Link link = FrontEnd("paper", "decision.until=150s decision.every=150s");
        FrontEnd x = link.Model(Token).Rule.FrontEnd;
        Recording seen = link.Path(1, 0);
        (double LogLikelihood, double XK) Euler(int symbol)
        {
            double k = 0,
                xk = 0,
                active = 0,
                time = 0,
                sum = 0;
            foreach (Jump jump in seen.Path.Append(new Jump(150, false)))
            {
                for (double h; (h = Math.Min(1e-4, jump.Time - time)) > 0; time += h)
                {
                    double b = x.A0 / x.Omega * k * (60 - active - xk);
                    (k, xk, sum) = (
                        k
                            + (
                                h
                                * (link.Model(Token).Channel.Rate(symbol).At(time) - (x.Degradation * k) - b + (8 * xk))
                            ),
                        xk + (h * (b - (16 * xk))),
                        sum - (h * 8 * xk)
                    );
                }

                (k, active, sum) = jump.IsUp ? (k + 1, active + 1, sum + Math.Log(xk)) : (k, active - 1, sum);
            }

            return (sum, xk);
        }

        (var zero, var one) = (Euler(0), Euler(1));
        double[][] courses = link.Detector<Detector>("poisson").Series(seen, Token);

        Assert.True(seen.Path.Count > 50);
        AssertClose(
            [one.LogLikelihood - zero.LogLikelihood, zero.XK, one.XK],
            courses.Select(course => course[^1]),
            1e-3
        );
    }

    [Fact]
    public void No_detector_changes_what_another_sees()
    {
        string[] all = [.. DetectorCatalog.Names];
        SimulationResult together = Paper.Simulate(new() { Trials = 3, Detectors = all }, Token);
        SimulationResult front = FrontEnd("paper", "decision.until=500s decision.every=100s")
            .Simulate(new() { Trials = 3, Detectors = ["exact", "limit"] }, Token);

        Assert.All(all, name => Assert.Equal(
                together[1, name].Mean,
                Paper
                    .Simulate(
                        new()
                        {
                            Trials = 3,
                            Symbol = 1,
                            Detectors = [name],
                        },
                        Token
                    )[1, name]
                    .Mean
            ));
        Assert.Equal(together[1, "exact"].Mean, front[1, "exact"].Mean);
        Assert.Equal(together[1, "limit"].Mean, front[1, "limit"].Mean);
    }

    [Fact]
    public void The_threshold_applies_to_the_circuit_and_to_rectified_alone()
    {
        ErrorRateResult result = Paper.ErrorRates(
            new() { Trials = 4, Detectors = [.. DetectorCatalog.Names] },
            cancellation: Token
        );

        Assert.Equal(
            ["circuit", "rectified"],
            result.Rates.Where(rate => rate.Threshold > 0).Select(rate => rate.Detector).Distinct()
        );
    }
}
