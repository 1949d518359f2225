using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>The set-ups that the paper says it also tried, with similar results.</summary>
internal static class VariationExhibits
{
    private static readonly string[] Voxels = ["8,2,3", "3,5,2", "4,5,2", "3,4,3"];

    public static Finding Positions(Lab lab) =>
        Compare(
            lab,
            "At other receiver positions",
            [.. Voxels.Select(voxel => ($"the receiver is at ({voxel})", $"receiver.voxel=[{voxel}]"))]
        );

    public static Finding Transmitters(Lab lab) =>
        Compare(
            lab,
            "With other transmitters",
            ("r_K is halved", "transmitter.translation=0.0966/s"),
            ("r_v is halved", "transmitter.encapsulation=0.05/s"),
            ("mRNA is 36 and 120", "transmitter.mrna=[36,120]"),
            ("a symbol lasts 450 s", "transmitter.duration=450s")
        );

    private static Finding Compare(Lab lab, string place, params (string When, string Setting)[] variations)
    {
        List<Panel> panels = [];
        List<Check> byHM0 = [],
            byGamma = [];
        foreach ((string when, string setting) in variations)
        {
            Setup setup = AtDesignLevel(Setup.Paper.With(setting), lab.Cancellation);
            IReadOnlyList<ErrorRate> favoured = lab.Circuit(setup),
                lowHM0 = lab.Circuit(setup.With("design.H_M0=333nM")),
                lowGamma = lab.Circuit(setup.With("design.gamma=10"));
            Series[] curves =
            [
                ErrorRateFigures.AgainstTime("1000 nM, optimal γ", favoured),
                ErrorRateFigures.AgainstTime("H_M0 = 333 nM", lowHM0),
                ErrorRateFigures.AgainstTime("γ = 10", lowGamma),
            ];
            panels.Add(ErrorRateFigures.Chart(curves) with { Title = when });
            byHM0.AddRange(Ranking.Order(when, (favoured, lowHM0)));
            byGamma.AddRange(Ranking.Order(when, (favoured, lowGamma)));
        }

        return new Finding(
            panels,
            $"{ErrorRateExhibits.Caption} The threshold is 200, and the receiver's degradation is solved "
                + "for a level of 40 molecules. Of the two other values of γ, only 10 is run.",
            new Claim($"{place}, a larger H_M0 (1000 nM against 333) lowers the error rate.", byHM0),
            new Claim($"{place}, the optimal gamma (against 10) lowers the error rate.", byGamma)
        );
    }

    // The level is inversely proportional to the degradation.
    private static Setup AtDesignLevel(Setup setup, CancellationToken cancellation)
    {
        Link link = setup.Open();
        CircuitDesign design = link.Design(cancellation);
        return setup.With(
            Invariant(
                $"receiver.degradation={link.Scenario.Receiver.Degradation * design["level1"] / design["design_level1"]:G6}/s"
            )
        );
    }
}
