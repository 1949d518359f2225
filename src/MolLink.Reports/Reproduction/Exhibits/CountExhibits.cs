using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>Figures of molecule counts in the receiver.</summary>
internal static class CountExhibits
{
    private static readonly int[] Symbols = [0, 1];
    private static readonly Axis Active = new("X*", "molecules") { Min = 0 };

    public static Finding Traces(Lab lab)
    {
        SimulationResult run = lab.Simulate(Setup.Paper.With("decision.every=2s"));
        CircuitDesign design = lab.Design(Setup.Paper);
        Series[] curves =
        [
            .. Symbols.SelectMany(symbol =>
                new[]
                {
                    run.FirstTrial($"{Captions.Symbol(symbol)}, one trial", symbol, "X*") with
                    {
                        Colour = symbol,
                        Faint = true,
                    },
                    run.Mean($"{Captions.Symbol(symbol)}, mean", symbol, "X*") with
                    {
                        Colour = symbol,
                    },
                }
            ),
        ];
        return new Finding(
            [new Chart(Captions.Time, Active, curves)],
            "The count of X*: one trial, and the mean with its 95% interval.",
            new Claim("20 and 120 mRNA give steady levels of 12 and 40 molecules of K.", [.. Symbols.Select(Level)])
        );

        Check Level(int symbol)
        {
            (double found, double claimed) = (
                design[Invariant($"level{symbol}")],
                design[Invariant($"design_level{symbol}")]
            );
            return Check.Exact(
                $"{Captions.Symbol(symbol)} is sent",
                Math.Abs((found / claimed) - 1) <= Estimate.Small,
                Invariant($"the level is {found:G3}, against ")
                    + Invariant($"{claimed}{(symbol == 1 ? ", which the assumed degradation was chosen to give" : "")}")
            );
        }
    }

    public static Finding Jumps(Lab lab)
    {
        EventList trial = lab.Events(Setup.OneVoxel.With("decision.until=2s"));
        int active = trial.Observables.Index().Single(entry => entry.Item.Name == "X*").Index;
        (double Time, double Count)[] all =
        [
            .. trial.Events.Select(happened => (happened.Time, happened.Counts[active])),
        ];
        (double Time, double Count)[] path =
        [
            .. all.Where(
                (point, index) => index == 0 || index == all.Length - 1 || point.Count != all[index - 1].Count
            ),
        ];
        double[] rises =
        [
            .. path.Skip(1).Where((point, before) => point.Count > path[before].Count).Select(point => point.Time),
        ];
        Axis time = Captions.Time with { Min = 0, Max = path[^1].Time };
        return new Finding(
            [
                new Chart(
                    time,
                    Active,
                    new Series(null, [.. path.Select(point => point.Time)], [.. path.Select(point => point.Count)])
                    {
                        Style = SeriesStyle.Step,
                    }
                ),
                new Chart(
                    time,
                    new Axis("Positive jump of X*") { Min = 0, Max = 2 },
                    new Series(null, rises, [.. rises.Select(_ => 1.0)]) { Style = SeriesStyle.Stems }
                ),
            ],
            "One trial of symbol 1. Each stem is an impulse of the positive part of dX*/dt."
        )
        {
            Columns = 1,
        };
    }

    public static Finding Sequestration(Lab lab)
    {
        (string Title, SimulationResult Run)[] runs =
        [
            ("H_M0 is 1000 nM", lab.Simulate(Setup.Paper.With("decision.every=2s"))),
            ("H_M0 is 100 nM", lab.Simulate(Setup.Paper.With("design.H_M0=100nM"))),
        ];
        SimulationResult paper = runs[0].Run;
        return new Finding(
            [
                .. runs.Select(each => new Chart(
                    Captions.Time,
                    new Axis("Count", "molecules"),
                    [
                        .. Symbols.SelectMany(symbol =>
                            new[]
                            {
                                each.Run.Mean($"free K, {Captions.Symbol(symbol)}", symbol, "K") with
                                {
                                    Colour = symbol,
                                },
                                each.Run.Mean($"XK, {Captions.Symbol(symbol)}", symbol, "XK") with
                                {
                                    Colour = symbol,
                                    Style = SeriesStyle.Dashed,
                                },
                            }
                        ),
                    ]
                )
                {
                    Title = each.Title,
                }),
            ],
            "Mean counts of free K and of XK, with 95% intervals.",
            new Claim(
                "With a large H_M0, little K is held as XK.",
                [
                    .. Symbols.Select(symbol =>
                        paper
                            .Last(symbol, "XK")
                            .Over(paper.Last(symbol, "K"))
                            .AtMost(
                                Estimate.Small,
                                $"{Captions.Symbol(symbol)} is sent",
                                "XK over free K, at 1000 nM and the last time,"
                            )
                    ),
                ]
            )
        );
    }

    public static Finding Saturation(Lab lab)
    {
        double total = lab.Design(Setup.Printed)["J_T"];
        (string Name, SimulationResult Run)[] runs =
        [
            ("the paper's medium", lab.Simulate(Setup.Printed)),
            ("a medium of 10 µm²/s", lab.Simulate(Setup.Printed.With("medium.diffusion=10um^2/s"))),
        ];
        return new Finding(
            [
                new Chart(
                    Captions.Time,
                    new Axis("J*", "molecules") { Min = 0, Max = 1.1 * total },
                    [.. runs.Select(each => each.Run.Mean(each.Name, 1, "J*"))]
                )
                {
                    ReferenceLines = [new(total, "all of J")],
                },
            ],
            "The mean count of J* for symbol 1 with the printed constants, with 95% intervals.",
            new Claim(
                "The integrator stays far from saturation.",
                [
                    .. runs.Select(each =>
                        each.Run.Last(1, "J*")
                            .Over(total)
                            .AtMost(
                                Estimate.Moderate,
                                $"it is in {each.Name}",
                                Invariant($"the share of J used by {each.Run.Times[^1]} s")
                            )
                    ),
                ]
            )
        );
    }
}
