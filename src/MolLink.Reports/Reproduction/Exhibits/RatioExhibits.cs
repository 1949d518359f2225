using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>Figures that set each approximation of the log-likelihood ratio against what it approximates.</summary>
internal static class RatioExhibits
{
    private static readonly int[] Symbols = [0, 1];
    private static readonly string[] Forms = ["published", "corrected"];
    private static readonly double[] EarlyAndLate = [200, 900];

    public static Finding Filtering(Lab lab)
    {
        List<Panel> panels = [];
        List<Check> checks = [];
        SimulationResult run = InOneVoxel(lab, "corrected");
        int[] settled = [.. Enumerable.Range(0, run.Times.Count).Where(time => run.Times[time] >= run.Times[^1] / 2)];
        foreach (int symbol in Symbols)
        {
            string exact = Invariant($"exact:J{symbol}");
            List<Series> curves = [run.FirstTrial("exact", symbol, exact)];
            Estimate size = Estimate.Root(
                run[symbol, exact].Traces.Select(trace => settled.Average(time => trace[time] * trace[time]))
            );
            foreach (string form in Forms)
            {
                CircuitDesign design = lab.Design(Setup.OneVoxel.With($"design.kappa={form}"));
                (double kappa, double total) = (design[Invariant($"kappa{symbol}")], design["X_T"]);
                double[][] closed =
                [
                    .. run[symbol, "X*"]
                        .Traces.Select(trace => trace.Select(active => kappa * (total - active)).ToArray()),
                ];
                curves.Add(new Series($"{form} κ", run.Times, closed[0]));
                Estimate error = Estimate.Root(
                    closed.Zip(run[symbol, exact].Traces, (a, b) =>
                        settled.Average(time => Math.Pow(a[time] - b[time], 2))
                    )
                );
                checks.Add(
                    error
                        .Over(size)
                        .AtMost(Estimate.Small, When(form, symbol), "the relative RMSE over the second half of the run")
                );
            }

            panels.Add(
                new Chart(Captions.Time, new Axis(Invariant($"J_{symbol}"), "molecules") { Min = 0 }, curves)
                {
                    Title = Captions.Symbol(symbol),
                }
            );
        }

        return new Finding(
            panels,
            "The posterior mean of XK in one trial, and its closed form κ (X_T − X*).",
            new Claim("The closed form for J_s is accurate after the transient.", checks)
        );
    }

    public static Finding OneVoxel(Lab lab)
    {
        List<Panel> panels = [];
        List<Check> kappa = [],
            rectified = [],
            silent = [];
        foreach (string form in Forms)
        {
            SimulationResult run = InOneVoxel(lab, form);
            foreach (int symbol in Symbols.Reverse())
            {
                Series[] curves =
                [
                    run.FirstTrial("exact", symbol, "exact"),
                    run.FirstTrial("kappa", symbol, "kappa"),
                    run.FirstTrial("rectified", symbol, "rectified"),
                    run.Rmse("RMSE of kappa", symbol, "kappa", "exact") with
                    {
                        Colour = 1,
                    },
                    run.Rmse("RMSE of rectified", symbol, "rectified", "exact") with
                    {
                        Colour = 2,
                    },
                ];
                panels.Add(
                    new Chart(Captions.Time, Plots.Ratio, curves) { Title = $"{Captions.Symbol(symbol)}, {form} κ" }
                );
                kappa.Add(Close(run, symbol, "kappa", "exact", Estimate.Small, When(form, symbol)));
            }

            rectified.Add(Close(run, 1, "rectified", "exact", Estimate.Small, $"kappa is {form}"));
            silent.Add(Silent(run, "rectified", $"kappa is {form}"));
        }

        return new Finding(
            panels,
            "Solid: one trial. Dashed: the RMSE against the exact ratio, with its 95% interval.",
            new Claim("In one voxel the kappa ratio is accurate.", kappa),
            new Claim("In one voxel the rectified ratio is accurate for symbol 1.", rectified),
            new Claim("The rectified ratio is almost zero for symbol 0.", silent)
        );
    }

    public static Finding SlowMedium(Lab lab)
    {
        Setup frontEnd = Setup.Paper.With("receiver.back_end=false");
        string[] detectors = ["exact", "kappa-published", "kappa-corrected"];

        // A steady start has no rise to wait for, and its exact filter costs far more for each second.
        (string Start, SimulationResult Run)[] runs =
        [
            ("empty", lab.Simulate(frontEnd.With("decision.until=300s"), detectors)),
            (
                "steady",
                lab.Simulate(frontEnd.With("medium.start=steady", "decision.until=60s", "decision.every=2s"), detectors)
            ),
        ];
        return new Finding(
            [
                .. runs.Select(each => new Chart(
                    Captions.Time,
                    Plots.Ratio,
                    [.. detectors.Select(detector => each.Run.Mean(detector, 1, detector))]
                )
                {
                    Title = $"The medium starts {each.Start}",
                }),
            ],
            "Mean ratios for symbol 1 in the 10×10×4 medium, for the front-end alone. The paper could not "
                + "compute the exact one here.",
            new Claim(
                "The kappa ratio can stand for the exact one in the large medium.",
                [
                    .. runs.SelectMany(each =>
                        Forms.Select(form =>
                            Close(
                                each.Run,
                                1,
                                $"kappa-{form}",
                                "exact",
                                Estimate.Small,
                                $"the medium starts {each.Start} and kappa is {form}"
                            )
                        )
                    ),
                ]
            )
        );
    }

    public static Finding Circuit(Lab lab)
    {
        string[] detectors = ["circuit", "kappa"];
        (string Start, SimulationResult Run)[] runs =
        [
            ("empty", lab.Simulate(Setup.Paper, detectors)),
            ("steady", lab.Simulate(Setup.Paper.With("medium.start=steady"), detectors)),
        ];
        return new Finding(
            [
                .. runs.Select(each => new Chart(
                    Captions.Time,
                    Plots.Ratio,
                    each.Run.FirstTrial("kappa, symbol 1", 1, "kappa"),
                    each.Run.FirstTrial("circuit, symbol 1", 1, "circuit"),
                    each.Run.Rmse("RMSE, symbol 1", 1, "circuit", "kappa"),
                    each.Run.FirstTrial("circuit, symbol 0", 0, "circuit")
                )
                {
                    Title = $"The medium starts {each.Start}",
                }),
            ],
            "One trial of the circuit's output and of the κ ratio, and the RMSE between them with its 95% interval.",
            new Claim(
                "For symbol 1 the circuit's output comes fairly close to the kappa ratio.",
                [
                    .. runs.SelectMany(each =>
                        EarlyAndLate.Select(time =>
                            Close(
                                each.Run,
                                1,
                                "circuit",
                                "kappa",
                                Estimate.Moderate,
                                Invariant($"the medium starts {each.Start} and t is {time} s"),
                                time
                            )
                        )
                    ),
                ]
            ),
            new Claim(
                "For symbol 0 the circuit's output is almost zero.",
                [.. runs.Select(each => Silent(each.Run, "circuit", $"the medium starts {each.Start}"))]
            )
        );
    }

    private static SimulationResult InOneVoxel(Lab lab, string form) =>
        lab.Simulate(
            Setup.OneVoxel.With($"design.kappa={form}", "decision.until=30s", "decision.every=0.1s"),
            "exact",
            "kappa",
            "rectified"
        );

    private static string When(string form, int symbol) => $"kappa is {form} and {Captions.Symbol(symbol)} is sent";

    private static Check Close(
        SimulationResult run,
        int symbol,
        string detector,
        string reference,
        double bound,
        string when,
        double until = double.PositiveInfinity
    )
    {
        int time = run.Times.Count(each => each <= until) - 1;
        (TimeCourse found, TimeCourse wanted) = (run[symbol, detector], run[symbol, reference]);
        Estimate error = Estimate.Rmse(found, wanted, time);
        string means =
            Invariant($"at {run.Times[time]} s the means are {found.Mean[time]:0.#} ({detector}) and ")
            + Invariant($"{wanted.Mean[time]:0.#} ({reference})");
        return error
            .Over(Estimate.Size(wanted, time))
            .AtMost(bound, when, Invariant($"{means}, and the RMSE of {error.Value:0.#}, relative to {reference},"));
    }

    private static Check Silent(SimulationResult run, string detector, string when) =>
        Estimate
            .Size(run[0, detector], ^1)
            .Over(Estimate.Size(run[1, detector], ^1))
            .AtMost(Estimate.Small, when, "its last value, as a share of symbol 1's,");
}
