using MolLink.Detection;
using MolLink.Paper;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Everything that is wrong with an error-rate run and can be told without solving the channel.</summary>
internal static class ErrorRateChecks
{
    /// <summary>Gives the names of the run's detectors.</summary>
    public static string[] Check(LinkModel link, ErrorRateOptions options)
    {
        options.Check();
        Scenario scenario = link.Scenario;
        string[] names = DetectorCatalog.Check(options.Detectors ?? DetectorCatalog.DefaultsFor(scenario));
        if (scenario.Stream is null)
        {
            CheckSymbols(link, options, names);
        }
        else
        {
            StreamTrials.Check(scenario, options, names);
        }

        DetectorCatalog.Check(names, link);
        if (scenario.Decision.Threshold.Kind != ThresholdKind.Best && names.Any(DetectorCatalog.HasThreshold))
        {
            Slicer.Thresholds(scenario.Decision.Threshold, scale: 1, link.Alphabet.Count);
        }

        DetectorCatalog.CheckDesign(names, link);
        if (scenario.Stream is null)
        {
            link.Channel.CheckRates();
        }

        return names;
    }

    private static void CheckSymbols(LinkModel link, ErrorRateOptions options, string[] names)
    {
        (int symbols, int times) = (link.Alphabet.Count, link.Times.Length);
        if ((long)symbols * symbols * times is > Limits.ConfusionCells and var cells)
        {
            throw new ScenarioException(
                "decision.every",
                Invariant($"the confusion matrices of {symbols} symbols at {times:N0} times have {cells:N0} cells, ")
                    + Invariant($"and the limit is {Limits.ConfusionCells:N0}; raise decision.every")
            );
        }

        if (!options.Rare)
        {
            return;
        }

        link.RequireEvenBinary("sampling rare errors", "run.rare");
        string[] sampled = [CircuitDetector.DetectorName, ExactDetector.DetectorName, CountingLimit.DetectorName];
        if (names.Except(sampled).FirstOrDefault() is { } other)
        {
            throw new ScenarioException(
                "run.detectors",
                $"rare errors can be sampled for circuit and exact, but not for {other}"
            );
        }
    }
}
