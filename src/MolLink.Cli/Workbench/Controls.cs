using MolLink.Formats.Toml;
using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>A slider. Its setting is as <c>--set</c> takes it, with <c>{}</c> where the number goes.</summary>
internal sealed record Control(
    string Key,
    string Label,
    string Unit,
    double Value,
    double Min,
    double Max,
    bool Log,
    string Setting,
    bool Whole = false
);

/// <summary>
/// The main parameters of a scenario. Ranges are fixed, so that a slider stays put, and widen only to hold the value.
/// </summary>
internal static class Controls
{
    private const int MostOwnConstants = 8,
        MostSymbols = 4;

    public static Control[] Of(Scenario scenario, CircuitDesign? design) =>
        [.. OfTransmitter(scenario), .. OfMedium(scenario), .. OfReceiver(scenario, design), .. OfDecision(scenario)];

    private static IEnumerable<Control> OfTransmitter(Scenario scenario)
    {
        (string key, string label, string unit, double most) =
            scenario.Transmitter is PoissonTransmitter
                ? ("transmitter.release", "Release", "/s", 50)
                : ("transmitter.mrna", "mRNA", "", 300);
        IReadOnlyList<double> all = scenario.Channel is { Kind: Measurement.ArrivalRate }
            ? []
            : scenario.Transmitter.Strengths;
        return all.Take(MostSymbols)
            .Select(
                (value, symbol) =>
                    Slider(
                        Invariant($"{key}[{symbol}]"),
                        Invariant($"{label}, symbol {symbol}"),
                        unit,
                        value,
                        0,
                        most
                    ) with
                    {
                        Setting =
                            $"{key}=[{string.Join(", ", all.Select((other, i) => WithUnit(i == symbol ? "{}" : Invariant($"{other}"), unit)))}]",
                    }
            );
    }

    private static IEnumerable<Control> OfMedium(Scenario scenario) =>
        !scenario.HasLattice || Region.Of(scenario.Receiver, scenario.Medium).Contains(scenario.Transmitter.Voxel)
            ? []
            :
            [
                Slider("medium.diffusion", "Diffusion", "um^2/s", scenario.Medium.Diffusion, 0.01, 10),
                Slider("medium.escape", "Escape at walls", "", scenario.Medium.Escape, 0.001, Medium.Absorbing),
                Slider("receiver.entry", "Receiver entry", "", scenario.Receiver.Entry, 0.01, Medium.Absorbing),
            ];

    private static IEnumerable<Control> OfReceiver(Scenario scenario, CircuitDesign? design)
    {
        Control degradation = Slider(
            "receiver.degradation",
            "Degradation",
            "/s",
            scenario.Receiver.Degradation,
            0.001,
            1
        );
        if (scenario.Receiver.Network is not { } own)
        {
            return design is null
                ? [degradation]
                :
                [
                    degradation,
                    Slider("design.H_M0", "Michaelis H_M0", "nM", design["H_M0"], 10, 10_000),
                    Slider("circuit.X_T", "Receptors X_T", "", design["X_T"], 1, 300) with
                    {
                        Log = false,
                        Whole = true,
                    },
                ];
        }

        return own
            .Constants.Where(constant => constant.Value.Value > 0)
            .Take(MostOwnConstants)
            .Select(constant =>
            {
                double decade = Math.Pow(10, Math.Round(Math.Log10(constant.Value.Value)));
                return Slider(
                    NetworkKeys.Constant(constant.Key),
                    constant.Key,
                    constant.Value.Dimension.ToString(),
                    constant.Value.Value,
                    decade / 100,
                    decade * 100
                );
            })
            .Prepend(degradation);
    }

    private static IEnumerable<Control> OfDecision(Scenario scenario)
    {
        if (
            scenario.Receiver.BackEnd
            && scenario.Decision.Threshold is { Kind: not ThresholdKind.Best, Values: [var level] } threshold
        )
        {
            yield return threshold.Kind == ThresholdKind.Molecules
                ? Slider("decision.threshold", "Threshold", "molecules", level, 0, 200) with
                {
                    Whole = true,
                }
                : Slider("decision.threshold", "Threshold", "", level, 0, 1000);
        }

        yield return scenario.Stream is { } stream
            ? Slider("stream.period", "Symbol period", "s", stream.Period, 10, 3000)
            : Slider("decision.until", "Last decision", "s", scenario.Decision.Until, 10, 3000);
    }

    /// <summary>On a log scale unless it reaches 0.</summary>
    private static Control Slider(string key, string label, string unit, double value, double min, double max) =>
        new(
            key,
            label,
            unit.Replace("um^2", "µm²", StringComparison.Ordinal),
            value,
            Math.Min(min, value),
            Math.Max(max, value),
            Math.Min(min, value) > 0,
            $"{key}={WithUnit("{}", unit)}"
        );

    private static string WithUnit(string number, string unit) =>
        unit == "" ? number : TomlValue.Quote($"{number} {unit}");
}
