using MolLink.Detection;
using MolLink.Formats.Text;
using MolLink.Receivers;

namespace MolLink.Experiments;

/// <summary>The detectors by name.</summary>
internal static class DetectorCatalog
{
    private const string Key = "run.detectors";

    private static readonly (string Name, Func<LinkModel, double, Detector> Create)[] All =
    [
        (CircuitDetector.DetectorName, (link, _) => link.Scenario.Receiver.BackEnd
            ? new CircuitDetector(link.OutputScale)
            : throw new ScenarioException("receiver.back_end", "the circuit detector reads J*, which a receiver without its back-end does not have; choose other detectors")),
        (ExactDetector.DetectorName, (link, settledAt) => link.Alphabet.Count == 2 && link.Channel.Interferers.Count == 0
            ? new ExactDetector(link.Rule.FrontEnd, link.Channel.Rate(0), link.Channel.Rate(1)) { SettledAt = settledAt }
            : new MixtureDetector(link.Rule.FrontEnd, link.Interference.Hypotheses(), link.Alphabet, onlyDecides: double.IsFinite(settledAt))),
        (PoissonDetector.DetectorName, (link, _) => link.Channel.Interferers.Count == 0
            ? new PoissonDetector(link.Rule.FrontEnd, link.Channel.Rate(0), link.Channel.Rate(1))
            : throw new ScenarioException(Key, "the detector poisson must know the arrival rate of each symbol, which interferers hide; use exact, circuit or limit")),
        Kappa(KappaDetector.DetectorName, null),
        Kappa("kappa-published", KappaForm.Published),
        Kappa("kappa-corrected", KappaForm.Corrected),
        (ActiveOnlyDetector.DetectorName, (link, _) => new ActiveOnlyDetector(link.Rule.FrontEnd, link.Rule.Kappa0, link.Rule.Kappa1)),
        (RectifiedDetector.DetectorName, (link, _) => new RectifiedDetector(link.Rule.FrontEnd, link.Rule.Kappa0, link.Rule.Kappa1)),
        (CountingLimit.DetectorName, (link, _) => link.CountSuffices ? new CountingLimit(link.Rates, link.Alphabet) : new WeighingLimit(link.Rates, link.Alphabet)),
    ];

    public static IEnumerable<string> Names => All.Select(entry => entry.Name);

    /// <summary>What an error-rate run uses unless it is told.</summary>
    public static string[] DefaultsFor(Scenario scenario) =>
        [scenario.Receiver.BackEnd ? CircuitDetector.DetectorName : ExactDetector.DetectorName, CountingLimit.DetectorName];

    /// <summary>The names in their proper spelling, each once.</summary>
    public static string[] Check(IEnumerable<string> names) => [.. names.Select(Find).Distinct()];

    /// <param name="names">As typed.</param>
    /// <param name="link">What they are for.</param>
    /// <param name="settledAt">See <see cref="PathDetector.SettledAt"/>.</param>
    public static Detector[] Create(IEnumerable<string> names, LinkModel link, double settledAt = double.PositiveInfinity) =>
        [.. Check(names).Select(name => Fits(name, link.Scenario) ? All.First(entry => entry.Name == ForAlphabet(name, link.Alphabet)).Create(link, settledAt) : throw new ScenarioException(
            Key, $"the detector {name} is a formula for the paper's front-end, and the scenario has a receiver of its own; use circuit, which reads {NetworkKeys.Output}, or limit"))];

    /// <summary>Whether the quantity of this name is a log-likelihood ratio, and not molecules.</summary>
    public static bool GivesRatio(string name, Scenario scenario) =>
        Names.Contains(name) && Fits(name, scenario) && !(name == CircuitDetector.DetectorName && scenario.Receiver.Network is { OutputScale: null });

    /// <summary>Whether the quantity of this name is a symbol, or a symbol's chance.</summary>
    public static bool GivesPosterior(string name, Scenario scenario) =>
        Alphabet.Of(scenario.Transmitter).Count > 2 && name.Split(':')[0] is ExactDetector.DetectorName or CountingLimit.DetectorName;

    private static string ForAlphabet(string name, Alphabet alphabet) => alphabet.Count == 2 || name is CircuitDetector.DetectorName or ExactDetector.DetectorName or CountingLimit.DetectorName
        ? name
        : throw new ScenarioException(Key, FormattableString.Invariant($"the detector {name} is a formula for two symbols, and the scenario has {alphabet.Count}; use circuit, exact or limit"));

    private static bool Fits(string name, Scenario scenario) => scenario.Receiver.Network is null || name is CircuitDetector.DetectorName or CountingLimit.DetectorName;

    private static (string, Func<LinkModel, double, Detector>) Kappa(string name, KappaForm? form)
    {
        return (name, (link, _) => Of(link.Rule.FrontEnd, link.Rule.Kappas(form ?? link.Scenario.Design.Kappa)));

        KappaDetector Of(FrontEnd x, (double Zero, double One) kappas) => new(name, x, kappas.Zero, kappas.One);
    }

    private static string Find(string typed) => Names.FirstOrDefault(name => name.Equals(typed?.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
        ?? throw new ScenarioException(Key, $"there is no detector \"{Spelling.Excerpt(typed ?? "")}\"; the nearest is {Spelling.ByNearness(typed ?? "", Names).First()}, of {string.Join(", ", Names)}");
}
