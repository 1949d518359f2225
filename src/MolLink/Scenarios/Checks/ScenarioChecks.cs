using MolLink.Units;
using static MolLink.ValueChecks;

namespace MolLink;

/// <summary>The range of every value of a scenario, whether it came from a file or from code.</summary>
internal static class ScenarioChecks
{
    private const double RarestSymbol = 1e-6;

    /// <exception cref="ScenarioException">For the first value that cannot be used.</exception>
    public static void Check(Scenario s)
    {
        ArgumentNullException.ThrowIfNull(s);
        Present("name", s.Name);
        MediumChecks.CheckMedium(Present("medium", s.Medium));
        CheckTransmitter(Present("transmitter", s.Transmitter), s.Medium);
        ReceiverChecks.CheckReceiver(Present("receiver", s.Receiver), s.Medium);
        MediumChecks.CheckInterferers(Present("interferers", s.Interferers), s.Medium);
        MediumChecks.CheckTransport(s.Medium);
        MediumChecks.CheckShapes(s);
        MediumChecks.CheckMeasured(s);
        ReceiverChecks.CheckCircuit(Present("circuit", s.Circuit), s.Omega);
        ReceiverChecks.CheckDesign(Present("design", s.Design), s.Circuit, s.Omega);
        CheckDecision(Present("decision", s.Decision));
        CheckAlphabet(s);
        if (s.Stream is { } stream)
        {
            StreamChecks.Check(stream, s.Transmitter.Strengths.Count);
        }

        CheckOptimize(Present("optimize", s.Optimize));
        if (s.Receiver.Network is { } own)
        {
            ReceiverChecks.CheckNetwork(own, s);
        }
    }

    private static void CheckTransmitter(Transmitter transmitter, Medium medium)
    {
        Inside("transmitter.voxel", transmitter.Voxel, medium.Voxels);
        Within("transmitter.duration", transmitter.Duration, 0, Limits.Seconds, Dimension.Seconds);
        if (transmitter is TranslationTransmitter cell)
        {
            EachSymbol("transmitter.mrna", cell.Mrna, (key, count) =>
                Within(key, count, 0, Limits.Molecules, Dimension.Molecules)
            );
            Rate("transmitter.translation", cell.Translation);
            Rate("transmitter.degradation", cell.Degradation);
            Rate("transmitter.encapsulation", cell.Encapsulation);
        }
        else if (transmitter is PoissonTransmitter source)
        {
            EachSymbol("transmitter.release", source.Release, Rate);
        }
    }

    private static void CheckDecision(Decision decision)
    {
        bool counted = decision.Threshold.Kind == ThresholdKind.Molecules;
        foreach (double level in decision.Threshold.Values)
        {
            Within(
                "decision.threshold",
                level,
                counted ? 0 : -Largest,
                Largest,
                counted ? Dimension.Molecules : Dimension.None
            );
        }

        Within("decision.until", decision.Until, 0, Limits.Seconds, Dimension.Seconds);
        Within("decision.every", decision.Every, Smallest, Limits.Seconds, Dimension.Seconds);

        // The quotient of a whole number of steps can land a rounding error above it.
        double times = Math.Ceiling(decision.Until / decision.Every * (1 - 1e-12)) + 1;
        FormattableString asked = $"every {decision.Every} s until {decision.Until} s";
        Require(
            times <= Limits.OutputTimes,
            "decision.every",
            $"{asked} is {times:N0} output times, and the limit is {Limits.OutputTimes:N0}",
            $"raise decision.every or lower decision.until"
        );
    }

    private static void CheckOptimize(OptimizeSettings settings)
    {
        Within(OptimizeSettings.MaxBindingKey, settings.MaxBinding, Smallest, Limits.Rate, Dimension.RateConstant(2));
        Within(OptimizeSettings.MaxRateKey, settings.MaxRate, Smallest, Limits.Rate, Dimension.RateConstant(1));
        Within(OptimizeSettings.EventsKey, settings.Events, 1, Limits.EventsPerTrial);
        Present(OptimizeSettings.RangesTable, settings.Ranges);
        foreach (IReadOnlyList<double> levels in Present(OptimizeSettings.TransmittersKey, settings.Transmitters))
        {
            EachSymbol(OptimizeSettings.TransmittersKey, levels, (key, level) => Within(key, level, 0, Largest));
        }
    }

    private static void CheckAlphabet(Scenario s)
    {
        static bool Rise(IReadOnlyList<double> values) =>
            values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
        int symbols = s.Transmitter.Strengths.Count;
        Require(
            symbols == 2 || s.Channel is { Kind: Measurement.ArrivalRate } || Rise(s.Transmitter.Strengths),
            s.Transmitter is PoissonTransmitter ? "transmitter.release" : "transmitter.mrna",
            $"more than two symbols must be listed from the weakest to the strongest, with no two alike"
        );
        if (s.Transmitter.Priors is { } priors)
        {
            Require(
                priors.Count == symbols,
                "transmitter.priors",
                $"expected {symbols} values, one for each symbol, not {priors.Count}"
            );
            EachSymbol("transmitter.priors", priors, (key, prior) => Within(key, prior, RarestSymbol, 1));
            Require(
                Math.Abs(priors.Sum() - 1) <= 0.005,
                "transmitter.priors",
                $"these add up to {priors.Sum():G6}, and must add up to 1"
            );
        }

        int levels = s.Design.Levels?.Count ?? 2;
        Require(
            levels == 2 || levels == symbols,
            "design.levels",
            $"expected 2 values{(symbols > 2 ? ", or" : ",")} one for each symbol, not {levels}"
        );

        // A single threshold may be the default, so it is refused only where a circuit decides.
        IReadOnlyList<double> thresholds = s.Decision.Threshold.Values;
        Require(
            thresholds.Count == 1 || thresholds.Count == symbols - 1,
            "decision.threshold",
            $"{symbols} symbols need {symbols - 1}, not {thresholds.Count}"
        );
        Require(Rise(thresholds), "decision.threshold", $"each threshold must be above the one before");
    }
}
