using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>Figures of the design, which need no channel.</summary>
internal static class DesignExhibits
{
    public static Finding Sensitivity(Lab lab)
    {
        CircuitDesign design = lab.Design(Setup.Paper);
        double omega = Setup.Paper.Open().Model(lab.Cancellation).Rule.Omega,
            level0 = design["design_level0"] / omega,
            level1 = design["design_level1"] / omega,
            hM0 = design["H_M0"];
        double Q(double h, double gamma) => design["X_T"] * FrontEndAnalysis.Sensitivity(h, gamma, level0, level1);
        double Best(double h) => Q(h, FrontEndAnalysis.BestGamma(h, level0, level1));
        double[] constants = Decades(0, 5),
            gammas = Decades(0, 3),
            best = [.. constants.Select(Best)],
            byGamma = [.. gammas.Select(gamma => Q(hM0, gamma))];
        var axis = new Axis("Sensitivity Q", "molecules") { Min = 0 };
        return new Finding(
            [
                new Chart(new Axis("H_M0", "nM") { Log = true }, axis, new Series(null, constants, best))
                {
                    Title = "At the best γ",
                },
                new Chart(
                    new Axis("γ") { Log = true },
                    axis,
                    new Series("Q", gammas, byGamma),
                    new Series("γ_opt", [design["gamma"]], [Best(hM0)]) { Style = SeriesStyle.Points }
                )
                {
                    Title = Invariant($"H_M0 = {hM0} nM"),
                },
            ],
            "The difference between the two symbols' steady counts of X*, from the rate equations.",
            new Claim(
                "Q at the best gamma rises with H_M0.",
                Check.Exact(
                    "H_M0 is from 1 to 100,000 nM",
                    best.Zip(best.Skip(1)).All(pair => pair.Second > pair.First),
                    Invariant($"Q goes from {best[0]:G4} to {best[^1]:G4} molecules")
                )
            ),
            new Claim(
                "Q gains little once H_M0 is far above the level of K.",
                Check.Exact(
                    Invariant($"H_M0 is {hM0} nM"),
                    Best(hM0) >= (1 - Estimate.Small) * best[^1],
                    Invariant($"Q is {Best(hM0):G4}, against {best[^1]:G4} at 100,000 nM")
                )
            ),
            new Claim(
                "The formula for gamma gives the largest Q.",
                Check.Exact(
                    Invariant($"H_M0 is {hM0} nM"),
                    Best(hM0) >= byGamma.Max(),
                    Invariant($"γ = {design["gamma"]:G3} gives {Best(hM0):G6}, and the best of ")
                        + Invariant($"{gammas.Length} others {byGamma.Max():G6}")
                )
            )
        );
    }

    public static Finding Layout(Lab lab)
    {
        return new Finding(
            [Map(Setup.Paper), Map(Setup.SmallMedium)],
            "Each medium from above, with the chance that a vesicle ever enters the receiver."
        );

        HeatMap Map(Setup setup)
        {
            Scenario scenario = setup.Open().Scenario;
            (Voxel size, Voxel from, Voxel to) = (
                scenario.Medium.Voxels,
                scenario.Transmitter.Voxel,
                scenario.Receiver.Voxel
            );
            return new HeatMap("x (voxel)", "y (voxel)", new double[size.X, size.Y], null)
            {
                Title = Invariant(
                    $"{size.X}×{size.Y}×{size.Z} voxels; {100 * lab.Design(setup)["hit_probability"]:0.#}% arrive"
                ),
                Marks =
                [
                    new(from.X, from.Y, Invariant($"transmitter, z = {from.Z}")),
                    new(to.X, to.Y, Invariant($"receiver, z = {to.Z}")),
                ],
            };
        }
    }

    public static Finding YSite(Lab lab)
    {
        (string When, Setup Setup)[] circuits =
        [
            ("the constants are the design rule's", Setup.Paper),
            ("the constants are the printed ones", Setup.Printed),
        ];
        double[] counts = [.. Enumerable.Range(1, 20).Select(step => 4.0 * step)],
            fine = [.. Enumerable.Range(0, 161).Select(step => step / 2.0)];
        List<Panel> panels = [];
        List<Check> shape = [],
            limit = [];
        foreach ((string when, Setup setup) in circuits)
        {
            CircuitDesign design = lab.Design(setup);
            var function = new ThresholdHyperbolic(setup.Open());
            Estimate[] simulated =
            [
                .. counts.Select(count =>
                    Estimate.Of(function.Simulate((int)count, lab.Effort.Realisations, lab.Seed, lab.Cancellation))
                ),
            ];
            Series predicted = new("predicted", fine, [.. fine.Select(function.Predict)]),
                points = Plots.Banded("simulated", counts, simulated) with { Style = SeriesStyle.Points };
            panels.Add(
                new Chart(new Axis("Total K", "molecules"), new Axis("Y*", "molecules"), predicted, points)
                {
                    Title = setup == Setup.Paper ? "The rule's constants" : "The printed constants",
                }
            );
            Estimate[] gaps = [.. simulated.Zip(counts, (y, count) => Distance(y, function.Predict(count)))];
            shape.Add(
                new Estimate(gaps.Max(gap => gap.Value), gaps.Max(gap => gap.Low), gaps.Max(gap => gap.High))
                    .Over(design["X_T"])
                    .AtMost(Estimate.Small, when, "the largest gap, as a share of Y_T,")
            );
            DesignValue fastest = design.Values.Where(value => value.Name is ['a', _]).MaxBy(value => value.Value)!;
            limit.Add(
                Check.Exact(
                    when,
                    fastest.Value <= CircuitDesign.DiffusionLimit,
                    Invariant($"the fastest is {fastest.Name} = {fastest.Value:G4} {fastest.Unit}, and the ")
                        + Invariant($"limit {CircuitDesign.DiffusionLimit}")
                )
            );
        }

        CircuitDesign rule = lab.Design(Setup.Paper);
        (string Name, double Value)[] printed =
        [
            ("gamma", 28.6),
            ("a1", 0.015),
            ("P_T", 10),
            ("k2", 0.785),
            ("a2", 4.8424),
        ];
        return new Finding(
            panels,
            "The steady count of Y* for the Y site alone, with 95% intervals. The class "
                + "ThresholdHyperbolic of the library gives both curves.",
            new Claim("The Y site computes the threshold-hyperbolic function.", shape),
            new Claim("Every binding rate is within the diffusion limit.", limit),
            new Claim(
                "The design rule gives the printed constants.",
                [
                    .. printed.Select(constant =>
                        Check.Exact(
                            $"the constant is {constant.Name}",
                            Math.Abs((rule[constant.Name] / constant.Value) - 1) <= Estimate.Small,
                            Invariant($"the rule gives {rule[constant.Name]:G4}, and the paper {constant.Value}")
                        )
                    ),
                ]
            )
        );
    }

    private static Estimate Distance(Estimate from, double to) =>
        new(
            Math.Abs(from.Value - to),
            Math.Max(0, Math.Max(from.Low - to, to - from.High)),
            Math.Max(from.High - to, to - from.Low)
        );

    private static double[] Decades(int first, int last) =>
        [.. Enumerable.Range(0, (20 * (last - first)) + 1).Select(step => Math.Pow(10, first + (step / 20.0)))];
}
