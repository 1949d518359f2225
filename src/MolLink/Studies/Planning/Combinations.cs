using static MolLink.Studies.Feature;

namespace MolLink.Studies;

/// <summary>Two features that have no meaning together.</summary>
/// <param name="First">One.</param>
/// <param name="Second">The other.</param>
/// <param name="Key">What the error points to.</param>
/// <param name="Why">A clause.</param>
/// <param name="Instead">What to do, as a clause.</param>
internal sealed record Refusal(Feature First, Feature Second, string Key, string Why, string Instead)
{
    /// <summary>As an error says it, without the manual's marks for code.</summary>
    public string Reason => $"{Why}; {Instead}".Replace("`", "", StringComparison.Ordinal);
}

/// <summary>
/// The one place that refuses a combination of features. Any two that it does not list work together. The table in
/// docs/combinations.md is made from it.
/// </summary>
internal static class Combinations
{
    public static IReadOnlyList<Refusal> Refused { get; } =
    [
        new(
            Feature.Interferers,
            OffLattice,
            "interferers.voxels",
            "interferers stand on a lattice, and this channel has none",
            "remove them, or put what they send into `medium.background`"
        ),
        new(
            Feature.Stream,
            RatesFile,
            "channel.kind",
            "arrival rates describe one symbol, and do not say how a release of another length arrives",
            "a stream needs an `\"impulse_response\"`"
        ),
        new(
            IdealReset,
            FrontEndAlone,
            "stream.reset",
            "the ideal reset clears the output, and a receiver without its back-end has none",
            "set `stream.reset = \"none\"`, and `stream.decide = \"rise\"` to start `rectified` anew in each slot"
        ),
        new(
            Circuit,
            FrontEndAlone,
            "receiver.back_end",
            "the `circuit` detector reads `J*`, which a receiver without its back-end does not have",
            "choose other detectors, such as `exact`"
        ),
        new(
            PapersDetectors,
            OwnReceiver,
            "run.detectors",
            "the paper's detectors are formulas for its own front-end, and the scenario has a receiver of its own",
            $"use `circuit`, which reads `{NetworkKeys.Output}`, or `limit`"
        ),
        new(OneSymbol, Feature.Stream, "symbol", "a stream sends many symbols", "choose them with `stream.symbols`"),
        new(
            Rdme,
            OffLattice,
            "run.method",
            "the `rdme` method walks vesicles over a lattice, and this channel has none",
            "use the `arrivals` method"
        ),
        new(
            Rare,
            Rdme,
            "run.rare",
            "rare errors are sampled through the arrival rate, so the method cannot be `rdme`",
            "use the `arrivals` method, which draws the same process"
        ),
        new(
            Rare,
            StopAtErrors,
            "run.rare",
            "sampling makes errors common, so their count is no end",
            "give trials or a time limit"
        ),
        new(
            Deterministic,
            Rdme,
            "run.method",
            "the rate equations run no trials, and take the channel's mean rate, which both methods share",
            "leave the method out"
        ),
        new(
            Deterministic,
            Detectors,
            "run.detectors",
            "the rate equations run no trials, so a detector has no path or count to read",
            "run trials with `simulate --detectors`"
        ),
        new(
            Events,
            Detectors,
            "run.detectors",
            "a list of events has counts, and no detector's values",
            "save it, and give it to `decode`"
        ),
        new(
            Optimize,
            FrontEndAlone,
            "receiver.back_end",
            "`optimize` lowers the error rate of the output, and a receiver without its back-end has none",
            "set `receiver.back_end = true`"
        ),
        new(
            OtherTransmitters,
            RatesFile,
            OptimizeSettings.TransmittersKey,
            "arrival rates describe one transmitter, and do not say how another's release arrives",
            "leave this out, or measure an `\"impulse_response\"`"
        ),
        new(
            Export,
            DrawnStream,
            "stream.symbols",
            "a model has one input, and each random stream has another",
            "say what is sent with `stream.symbols`"
        ),
    ];

    /// <summary>The first that applies, if any. The request's detectors are in their proper spelling.</summary>
    public static Refusal? Find(Scenario scenario, Request request) =>
        Refused.FirstOrDefault(pair => pair.First.IsUsed(scenario, request) && pair.Second.IsUsed(scenario, request));

    public static void Check(Scenario scenario, Request request)
    {
        if (Find(scenario, request) is { } refusal)
        {
            throw new ScenarioException(refusal.Key, refusal.Reason);
        }
    }
}
