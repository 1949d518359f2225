using MolLink.Paper;
using MolLink.Tests.Channel;
using MolLink.Tests.Experiments;

namespace MolLink.Tests.Detection;

/// <summary>The approximate detectors with three levels, and on streams, against their formulas by hand.</summary>
public class ManySymbolTests
{
    // The transmitter is in the receiver, so within a slot arrivals come at the symbol's constant rate.
    private const string Levels =
        "transmitter.release=[4/s,8/s,16/s] transmitter.priors=[0.5,0.3,0.2] receiver.degradation=2/s "
        + "design.H_M0=50nM circuit.X_T=10 decision.until=3s decision.every=3s";

    private const string Stream = "stream.period=3s stream.symbols=[2,0] stream.memory=1";
    private const double Period = 3;

    private static readonly double[] Releases = [4, 8, 16],
        Priors = [0.5, 0.3, 0.2];

    [Theory]
    [InlineData("")]
    [InlineData(Stream)]
    public void Each_gives_the_posterior_of_its_formula(string settings)
    {
        var link = new Link(Links.Load($"{Levels} {settings}", "one-voxel"));
        FrontEnd x = link.Model(Runs.Token).Rule.FrontEnd;
        int? only = link.Scenario.Stream is null ? 1 : null;
        string[] detectors = ["poisson", "kappa", "active-only", "rectified", "limit"];
        SimulationResult result = link.Run(
            new()
            {
                Trials = 1,
                Traces = 1,
                Symbol = only,
                Detectors = detectors,
            }
        );
        IReadOnlyList<TrialEvent> events = link.Events(new() { Symbol = only }, Runs.Token).Events;
        double start = result.Times[^1] - Period;
        double Last(string quantity) => result[only ?? -1, quantity].Traces[0][^1];
        void AssertPosterior(string detector, Func<int, double> logLikelihood, double tolerance)
        {
            double[] weights = [.. Priors.Select((prior, symbol) => prior * Math.Exp(logLikelihood(symbol)))];
            Assert.All(weights.Index(), weight =>
                Links.AssertClose(weight.Item / weights.Sum(), Last($"{detector}:P{weight.Index}"), tolerance)
            );
            Assert.Equal(Array.IndexOf(weights, weights.Max()), Last(detector));
        }

        (TrialEvent Before, TrialEvent After)[] steps =
        [
            .. events.Zip(events.Skip(1)).Where(step => step.Second.Time > start),
        ];
        double Integral(Func<TrialEvent, double> value) =>
            steps.Sum(step => value(step.Before) * (step.After.Time - Math.Max(start, step.Before.Time)));
        double Kappa(int symbol) => Releases[symbol] / 2 / ((Releases[symbol] / 2) + (x.HM0 * x.Omega));
        double Phi(int symbol, TrialEvent at) =>
            Math.Log(Kappa(symbol) / Kappa(0)) - (x.HM0 * x.Omega * (Kappa(symbol) - Kappa(0)) / Math.Max(at["K"], 1));

        int rises = steps.Count(step => step.After["X*"] > step.Before["X*"]),
            arrivals = steps.Count(step => step.After.Name == "arrival");
        Assert.True(rises > 3);
        AssertPosterior("limit", symbol => (arrivals * Math.Log(Releases[symbol])) - (Releases[symbol] * Period), 1e-9);
        AssertPosterior(
            "kappa",
            symbol => (rises * Math.Log(Kappa(symbol))) - (x.G0 * Kappa(symbol) * Integral(at => x.XT - at["X*"])),
            1e-3
        );
        AssertPosterior("active-only", symbol => x.GMinus * Integral(at => at["X*"] * Phi(symbol, at)), 1e-3);
        AssertPosterior("poisson", symbol => PoissonByEuler(x, events, symbol), 3e-3);

        // Without a reset it keeps its total, as the circuit does.
        double total = events
            .Zip(events.Skip(1), (before, after) =>
                before["X*"] * Math.Max(0, Phi(1, before)) * (after.Time - before.Time)
            )
            .Sum();
        Links.AssertClose(x.GMinus * total, Last("rectified"), 1e-4);
    }

    [Fact]
    public void Their_errors_on_a_stream_are_those_of_their_traces()
    {
        var link = new Link(Links.Load($"{Levels} stream.period=3s stream.length=4", "one-voxel"));
        string[] detectors = ["kappa", "active-only"];
        SimulationResult traces = link.Run(
            new()
            {
                Trials = 30,
                Traces = 30,
                Detectors = detectors,
            }
        );
        ErrorRateResult rates = link.Ber(new() { Trials = 30, Detectors = detectors });
        Assert.All(detectors, detector =>
        {
            int wrong = traces[-1, detector]
                .Traces.Zip(traces[-1, "sent"].Traces, (decided, sent) => decided.Zip(sent).Skip(1))
                .Sum(slots => slots.Count(slot => slot.First != slot.Second));
            Assert.InRange(wrong, 1, 119);
            Assert.Equal(wrong / 120.0, rates[detector].Single().Ser, 1e-12);
        });
    }

    /// <summary>
    /// The log-likelihood of the last slot's symbol, summed over that of the slot before if there is one.
    /// </summary>
    private static double PoissonByEuler(FrontEnd x, IReadOnlyList<TrialEvent> events, int last)
    {
        double Follow(params int[] symbols)
        {
            double k = 0,
                xk = 0,
                time = 0,
                sum = 0;
            foreach ((TrialEvent before, TrialEvent after) in events.Zip(events.Skip(1)))
            {
                while (time < after.Time)
                {
                    double h = Math.Min(2e-5, after.Time - time);
                    double release = Releases[symbols[Math.Min((int)(time / Period), symbols.Length - 1)]];
                    double binding = x.A0 / x.Omega * k * (x.XT - before["X*"] - xk);
                    sum -= h * x.G0 * xk;
                    k += h * (release - (x.Degradation * k) - binding + (x.D0 * xk));
                    xk += h * (binding - ((x.D0 + x.G0) * xk));
                    time += h;
                }

                if (after["X*"] > before["X*"])
                {
                    sum += Math.Log(xk);
                    k++;
                }
            }

            return sum;
        }

        return events[^1].Time == Period
            ? Follow(last)
            : Math.Log(Priors.Select((prior, first) => prior * Math.Exp(Follow(first, last))).Sum());
    }
}
