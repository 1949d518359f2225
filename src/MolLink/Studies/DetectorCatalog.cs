using MolLink.Detection;
using MolLink.Formats.Text;
using MolLink.Paper;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>The detectors by name.</summary>
internal static class DetectorCatalog
{
    private const string Key = "run.detectors";

    private static readonly Entry[] All =
    [
        new(CircuitDetector.DetectorName, CircuitDetector.Traits, (link, _) => new CircuitDetector(link.OutputScale)),
        new(ExactDetector.DetectorName, PathDetector.Traits, Exact),
        new(PoissonDetector.DetectorName, PathDetector.Traits, (link, _) =>
            new PoissonDetector(link.Rule.FrontEnd, link.Channel.Rate(0), link.Channel.Rate(1))
        ),
        Kappa(KappaDetector.DetectorName, null),
        Kappa("kappa-published", KappaForm.Published),
        Kappa("kappa-corrected", KappaForm.Corrected),
        new(ActiveOnlyDetector.DetectorName, ActiveOnlyDetector.Traits, (link, _) =>
            new ActiveOnlyDetector(link.Rule.FrontEnd, link.Rule.Kappa0, link.Rule.Kappa1)
        ),
        new(RectifiedDetector.DetectorName, RectifiedDetector.Traits, (link, _) =>
            new RectifiedDetector(link.Rule.FrontEnd, link.Rule.Kappa0, link.Rule.Kappa1)
        ),
        new(CountingLimit.DetectorName, CountingLimit.Traits, (link, _) =>
            link.CountSuffices
                ? new CountingLimit(link.Rates, link.Alphabet)
                : new WeighingLimit(link.Rates, link.Alphabet)
        ),
    ];

    public static IEnumerable<string> Names => All.Select(entry => entry.Name);

    /// <summary>What an error-rate run uses unless it is told.</summary>
    public static string[] DefaultsFor(Scenario scenario) =>
        [
            scenario.Receiver.BackEnd ? CircuitDetector.DetectorName : ExactDetector.DetectorName,
            CountingLimit.DetectorName,
        ];

    /// <summary>The names in their proper spelling, each once.</summary>
    public static string[] Check(IEnumerable<string> names) => [.. names.Select(Find).Distinct()];

    /// <summary>The same, having refused those that cannot read this link. It does not solve the channel.</summary>
    public static string[] Check(IEnumerable<string> names, LinkModel link)
    {
        string[] known = Check(names);
        foreach (string name in known)
        {
            RequireFit(name, link);
        }

        return known;
    }

    /// <summary>Refuses the circuit that these need, if it is known by now that it cannot be designed.</summary>
    public static void CheckDesign(IEnumerable<string> names, LinkModel link)
    {
        foreach (Entry entry in link.IsDesignedWithoutChannel ? names.Select(EntryOf) : [])
        {
            if (entry.Traits.Reads == Evidence.Path)
            {
                _ = link.Rule.FrontEnd;
            }
            else if (entry.Traits.Reads != Evidence.Arrivals)
            {
                _ = entry.Create(link, double.PositiveInfinity);
            }
        }
    }

    /// <summary>What it reads. The limit also reads the arrivals' times, on a channel where those matter.</summary>
    public static Evidence Reads(string name) => EntryOf(name).Traits.Reads;

    /// <summary>Whether <c>decision.threshold</c> applies to it.</summary>
    public static bool HasThreshold(string name) => EntryOf(name).Traits.HasThreshold;

    /// <param name="names">As typed.</param>
    /// <param name="link">What they are for.</param>
    /// <param name="settledAt">See <see cref="PathDetector.SettledAt"/>.</param>
    public static Detector[] Create(
        IEnumerable<string> names,
        LinkModel link,
        double settledAt = double.PositiveInfinity
    ) => [.. Check(names, link).Select(name => EntryOf(name).Create(link, settledAt))];

    /// <summary>Whether the quantity of this name is a log-likelihood ratio, and not molecules.</summary>
    public static bool GivesRatio(string name, Scenario scenario) =>
        Names.Contains(name)
        && Fits(name, scenario)
        && !(name == CircuitDetector.DetectorName && scenario.Receiver.Network is { OutputScale: null });

    /// <summary>Whether the quantity of this name is a symbol, or a symbol's chance.</summary>
    public static bool GivesPosterior(string name, Scenario scenario) =>
        Alphabet.Of(scenario.Transmitter).Count > 2
        && name.Split(':')[0] is ExactDetector.DetectorName or CountingLimit.DetectorName;

    private static Entry EntryOf(string name) => All.First(entry => entry.Name == name);

    private static void RequireFit(string name, LinkModel link)
    {
        Scenario scenario = link.Scenario;
        if (!Fits(name, scenario))
        {
            throw new ScenarioException(
                Key,
                $"the detector {name} is a formula for the paper's front-end, and the "
                    + $"scenario has a receiver of its own; use circuit, which reads {NetworkKeys.Output}, or limit"
            );
        }

        bool readsAnyAlphabet =
            name is CircuitDetector.DetectorName or ExactDetector.DetectorName or CountingLimit.DetectorName;
        if (link.Alphabet.Count > 2 && !readsAnyAlphabet)
        {
            throw new ScenarioException(
                Key,
                $"the detector {name} is a formula for two symbols, and the scenario has "
                    + FormattableString.Invariant($"{link.Alphabet.Count}; use circuit, exact or limit")
            );
        }

        if (name == CircuitDetector.DetectorName && !scenario.Receiver.BackEnd)
        {
            throw new ScenarioException(
                "receiver.back_end",
                "the circuit detector reads J*, which a receiver "
                    + "without its back-end does not have; choose other detectors"
            );
        }

        bool hasInterferers = scenario.Interferers.Voxels.Count > 0;
        if (name == PoissonDetector.DetectorName && hasInterferers)
        {
            throw new ScenarioException(
                Key,
                "the detector poisson must know the arrival rate of each symbol, "
                    + "which interferers hide; use exact, circuit or limit"
            );
        }

        if (name == ExactDetector.DetectorName && hasInterferers)
        {
            link.Interference.CheckHypotheses();
        }
    }

    private static Detector Exact(LinkModel link, double settledAt)
    {
        FrontEnd x = link.Rule.FrontEnd;
        return link.Alphabet.Count == 2 && link.Channel.Interferers.Count == 0
            ? new ExactDetector(x, link.Channel.Rate(0), link.Channel.Rate(1)) { SettledAt = settledAt }
            : new MixtureDetector(x, link.Interference.Hypotheses(), link.Alphabet, double.IsFinite(settledAt));
    }

    private static bool Fits(string name, Scenario scenario) =>
        scenario.Receiver.Network is null || name is CircuitDetector.DetectorName or CountingLimit.DetectorName;

    private static Entry Kappa(string name, KappaForm? form) => new(name, KappaDetector.Traits, (link, _) =>
        {
            (double zero, double one) = link.Rule.Kappas(form ?? link.Scenario.Design.Kappa);
            return new KappaDetector(name, link.Rule.FrontEnd, zero, one);
        });

    private static string Find(string typed) =>
        Names.FirstOrDefault(name => name.Equals(typed?.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
        ?? throw new ScenarioException(
            Key,
            $"there is no detector \"{Spelling.Excerpt(typed ?? "")}\"; the nearest is {Spelling.ByNearness(typed ?? "", Names).First()}, of {string.Join(", ", Names)}"
        );

    private sealed record Entry(string Name, DetectorTraits Traits, Func<LinkModel, double, Detector> Create);
}
