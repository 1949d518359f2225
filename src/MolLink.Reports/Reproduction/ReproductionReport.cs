using MolLink.Formats;
using MolLink.Formats.Toml;
using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>The verdicts of a run, as a table and as a page.</summary>
internal static class ReproductionReport
{
    private static readonly string[] Assumed =
    [
        "The paper does not give χ, ρ, or the degradation of K in the transmitter and the receiver. Ours "
            + "are marked \"assumed\" in the scenarios below. They set the time axis, so the printed curves "
            + "cannot be matched point by point.",
        "The one-voxel medium has a Poisson transmitter, and K degrades at 10 /s in it, so that K is "
            + "steady and turns over fast, as κ assumes.",
        "The 6×6×3 medium has its receiver at (4,5,2), with the degradation that gives symbol 1 a level of "
            + "40 molecules, and is run to 700 s.",
        "The Poisson transmitter decides within 30 s, when almost nothing has crossed the paper's medium. "
            + "It is given 10 µm²/s, a degradation of 1 /s and the best threshold.",
        "The two other values of γ are 10 and 80. The perturbed transmitter sends 40 and 100 mRNA; the "
            + "perturbed Poisson transmitter changes its rates by the same factors.",
        "The other transmitters halve r_K, halve r_v, send 36 and 120 mRNA, or stop after 450 s. For these "
            + "and for the other positions, the receiver's degradation is solved for a level of 40 molecules.",
    ];

    private static readonly string[] Departures =
    [
        "The design rule, with fill = 0.8, returns the printed γ, a1 and P_T. It does not return the "
            + "printed k2 and a2, which also break the paper's own H_M2 = P_T / 80. We use the rule's. See "
            + "threshold-hyperbolic.",
        "20 and 120 mRNA cannot give 12 and 40 molecules, since every step is linear. We send 20 and 120 "
            + "to a circuit designed for 12 and 40. The Poisson transmitter does give 12 and 40. See traces.",
        "The threshold of 200 exceeds the 185 molecules of J. We read it as a log-likelihood ratio, which "
            + "is J* times output_scale.",
        "The printed κ adds g0 (X_T − X*) / Ω, a rate, to concentrations. The corrected κ drops that term, "
            + "and both are shown. The circuit is designed with the printed one. See filtering and ratios.",
        "κ assumes that K is at steady state and turns over fast. In the 10×10×4 medium neither holds. "
            + "medium.start = \"steady\" removes the first fault only. See slow-medium.",
        "The integrator is said to stay far from saturation, but J is finite. See saturation.",
        "Whether a larger H_M0 lowers the error rate depends on the decision time and the threshold, so "
            + "both the fixed and the best threshold are shown. See ber-hm0.",
        "The alternative set-ups are only sketched, so their values are assumed, as listed above.",
        "Slips: k0 is g0; g1 and g2 are k1 and k2; E* is X*; the receiver is once at (7,2,3) and once at "
            + "(7,3,2). We use (7,2,3).",
    ];

    public static Table Verdicts(IEnumerable<Reproduced> figures)
    {
        var table = new Table("verdicts", "figure", "claim", "verdict", "evidence");
        foreach (Reproduced figure in figures)
        {
            foreach (Claim claim in figure.Finding.Claims)
            {
                table.Add(figure.Exhibit.Name, claim.Text, claim.Verdict, string.Join(' ', claim.Checks));
            }
        }

        return table;
    }

    /// <param name="figures">Those that are done.</param>
    /// <param name="lab">What ran them.</param>
    /// <param name="commandLine">Joins words for a shell.</param>
    public static Report Of(IReadOnlyList<Reproduced> figures, Lab lab, Func<IEnumerable<string>, string> commandLine)
    {
        Block[] rough =
            lab.Effort == Effort.Full
                ? []
                :
                [
                    new Warning(
                        "This is a rough run with few trials. It leaves more claims undecided, and can "
                            + "miss a small failure."
                    ),
                ];
        string method =
            "Each verdict is computed from this run's numbers and their 95% intervals, and is "
            + "undecided where they allow either answer. One error rate is below another only "
            + "where their intervals do not meet; intervals are for one time each, so a single "
            + "stray time can be chance. "
            + "The paper's words are not numbers, so we read \"accurate\", \"few\" and \"almost "
            + Invariant($"zero\" as within {100 * Estimate.Small:0}%, \"fairly close\" and \"far from\" as ")
            + Invariant($"{100 * Estimate.Moderate:0}%, and a \"small\" error rate as {Ranking.SmallRate} or ")
            + "less at some decision time. "
            + "A verdict is about the scenarios below, with their assumed values.";
        string[] verdicts =
        [
            .. figures.SelectMany(figure =>
                figure.Finding.Claims.Select(claim => $"{claim.Text} ({figure.Exhibit.Name}) Verdict: {claim.Verdict}.")
            ),
        ];
        IEnumerable<string> scenarios = figures.SelectMany(Scenarios).Distinct();
        return new Report(
            "Reproduction of C. T. Chou, arXiv:2405.12026",
            [
                new Section(
                    "Verdicts",
                    [
                        .. rough,
                        new Paragraph(method),
                        .. verdicts.Length == 0 ? Array.Empty<Block>() : [new Bullets(verdicts)],
                    ]
                ),
                new Section("What we assumed", new Bullets(Assumed)),
                new Section("What the paper leaves open or gets wrong", new Bullets(Departures)),
                .. figures.Select(figure => SectionOf(figure, commandLine)),
                new Section(
                    "The scenarios",
                    [
                        .. scenarios.SelectMany(name =>
                            new Block[]
                            {
                                new Paragraph($"To copy it: mollink new {name} > {name}.toml"),
                                new Preformatted(BuiltInScenarios.Text(name)),
                            }
                        ),
                    ]
                ),
            ]
        )
        {
            Subtitle =
                Invariant($"MolLink {Product.Version}, seed {lab.Seed}. Trials of each symbol: ")
                + Invariant($"{lab.Effort.ErrorRates:N0} for an error rate ({lab.Effort.Filters:N0} with exact ")
                + Invariant($"or poisson), {lab.Effort.Realisations:N0} for a mean or an RMSE."),
        };
    }

    private static IEnumerable<string> Scenarios(Reproduced figure) =>
        figure.Commands.Select(words => words[2]).Distinct();

    private static Section SectionOf(Reproduced figure, Func<IEnumerable<string>, string> commandLine) =>
        new(
            $"{figure.Exhibit.Title} ({figure.Exhibit.Name})",
            [
                new FigureBlock(figure.Figure, figure.Finding.Caption),
                .. figure.Finding.Claims.SelectMany(claim =>
                    new Block[]
                    {
                        new Paragraph($"{claim.Text} Verdict: {claim.Verdict}."),
                        new Bullets([.. claim.Checks.Select(check => check.ToString())]),
                    }
                ),
                new Paragraph(
                    "From "
                        + $"{string.Join(" and ", Scenarios(figure).Select(name => $"scenarios/{name}.toml"))}. "
                        + $"The points are in {figure.Exhibit.Name}.csv. The runs behind them:"
                ),
                new Preformatted(string.Join('\n', figure.Commands.Select(commandLine))),
            ]
        );
}
