using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>The paper's two error-rate figures, for one of its three links.</summary>
/// <param name="Link">Its scenario, whose own H_M0 is 1000 nM and whose γ is the best.</param>
/// <param name="Place">Its name in a claim.</param>
/// <param name="LowerHM0">The two other values of H_M0, in nM, falling.</param>
/// <param name="Perturbation">The setting that doubles symbol 0 and takes a sixth off symbol 1.</param>
internal sealed record ErrorRateExhibits(Setup Link, string Place, int[] LowerHM0, string Perturbation)
{
    public const string Caption = "The circuit's error rate, with 95% intervals. A downward marker is an upper bound.";

    private const string PerturbedMrna = "transmitter.mrna=[40,100]";

    private static readonly int[] OtherGammas = [10, 80];

    /// <summary>Choosing the threshold doubles the trials, so these runs end sooner.</summary>
    public static Setup BestThreshold { get; } = Setup.Paper.With("decision.threshold=best", "decision.until=600s");

    public static ErrorRateExhibits Main { get; } =
        new(Setup.Paper, "In the paper's medium", [333, 100], PerturbedMrna);

    public static ErrorRateExhibits Small { get; } =
        new(Setup.SmallMedium, "In the 6x6x3 medium", [333, 100], PerturbedMrna);

    public static ErrorRateExhibits Poisson { get; } =
        new(
            Setup.PoissonTransmitter,
            "With the Poisson transmitter",
            [100, 10],
            "transmitter.release=[\"150.56/s\",\"209.11/s\"]"
        );

    public Finding AgainstHM0(Lab lab)
    {
        List<Panel> panels = [];
        List<Check> order = [];
        foreach (Setup setup in Link == Setup.Paper ? [Link, BestThreshold] : new[] { Link })
        {
            IReadOnlyList<ErrorRate>[] curves =
            [
                lab.Circuit(setup),
                .. LowerHM0.Select(hM0 => lab.Circuit(setup.With(Invariant($"design.H_M0={hM0}nM")))),
            ];
            Series[] series =
            [
                .. LowerHM0
                    .Prepend(1000)
                    .Zip(curves, (hM0, curve) => ErrorRateFigures.AgainstTime(Invariant($"H_M0 = {hM0} nM"), curve)),
            ];
            panels.Add(ErrorRateFigures.Chart(series) with { Title = $"The threshold is {ThresholdOf(setup)}" });
            order.AddRange(
                Ranking.Order(
                    $"the threshold is {ThresholdOf(setup)}",
                    (curves[0], curves[1]),
                    (curves[1], curves[2]),
                    (curves[0], curves[2])
                )
            );
        }

        return new Finding(
            panels,
            Caption,
            new Claim($"{Place}, a larger H_M0 gives a lower error rate at a given time.", order),
            new Claim(
                $"{Place}, the error rate becomes small.",
                Ranking.BecomesSmall("H_M0 is 1000 nM", lab.Circuit(Link))
            )
        );
    }

    public Finding AgainstGamma(Lab lab)
    {
        string[] labels =
        [
            Invariant($"γ = {lab.Design(Link)["gamma"]:G3} (optimal)"),
            .. OtherGammas.Select(gamma => Invariant($"γ = {gamma}")),
        ];
        Setup[] setups = [Link, .. OtherGammas.Select(gamma => Link.With(Invariant($"design.gamma={gamma}")))];

        // The circuit must not be designed anew for the perturbed levels.
        IReadOnlyList<ErrorRate>[] sent = [.. setups.Select(lab.Circuit)],
            perturbed = [.. setups.Select(setup => lab.Circuit(setup.With(Perturbation, "design.levels=[12,40]")))];
        Chart Panel(string title, IReadOnlyList<ErrorRate>[] curves) =>
            ErrorRateFigures.Chart([.. labels.Zip(curves, ErrorRateFigures.AgainstTime)]) with
            {
                Title = title,
            };
        return new Finding(
            [Panel("The transmitter as designed", sent), Panel("The perturbed transmitter", perturbed)],
            $"{Caption} The threshold is {ThresholdOf(Link)}, in both panels.",
            new Claim(
                $"{Place}, the optimal gamma gives a lower error rate than others.",
                [
                    .. OtherGammas.SelectMany(
                        (gamma, other) => Ranking.Order(Invariant($"the other is {gamma}"), (sent[0], sent[other + 1]))
                    ),
                ]
            ),
            new Claim(
                $"{Place}, the circuit still demodulates a perturbed transmitter.",
                [
                    .. OtherGammas
                        .Select(gamma => Invariant($"gamma is {gamma}"))
                        .Prepend("gamma is optimal")
                        .Zip(perturbed, Ranking.BecomesSmall),
                ]
            )
        );
    }

    private static string ThresholdOf(Setup setup) =>
        setup.Open().Scenario.Decision.Threshold == Threshold.Best ? "the best" : "200";
}
