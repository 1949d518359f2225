using MolLink.Detection;
using MolLink.Formats.Text;
using MolLink.Paper;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>The detectors by name. A new one needs only its line here.</summary>
internal static class DetectorCatalog
{
    private static readonly Kind[] All =
    [
        new(CircuitDetector.DetectorName, CircuitDetector.Traits, link => new CircuitDetector(
            link.OutputScale,
            link.Scenario.Stream
        )),
        .. Papers(),
        new(CountingLimit.DetectorName, CountingLimit.Traits, link => CountingLimit.For(link.Law)),
    ];

    public static IEnumerable<string> Names => All.Select(kind => kind.Name);

    /// <summary>Without those that only fix a setting of another.</summary>
    public static IEnumerable<string> MainNames => All.Where(kind => !kind.IsVariant).Select(kind => kind.Name);

    /// <summary>What an error-rate run uses unless it is told.</summary>
    public static string[] DefaultsFor(Scenario scenario) =>
        [
            scenario.Receiver.BackEnd ? CircuitDetector.DetectorName : ExactDetector.DetectorName,
            CountingLimit.DetectorName,
        ];

    /// <summary>The names in their proper spelling, each once.</summary>
    public static string[] Check(IEnumerable<string> names) => [.. names.Select(Find).Distinct()];

    /// <summary>
    /// Refuses what passes a limit or cannot be designed, as far as that is known without the channel.
    /// </summary>
    public static void CheckFit(IEnumerable<string> names, LinkModel link)
    {
        foreach (Kind kind in names.Select(KindOf))
        {
            Needs needs = kind.Traits.Needs;
            if (needs.Path is not null)
            {
                FilterBank.Check(kind.Name, link.Alphabets, link.Scenario.Stream?.Memory ?? 0);
            }

            if (link.IsDesignedWithoutChannel)
            {
                CheckDesign(kind, link);
            }
        }
    }

    /// <summary>The limit also needs the arrivals' times, on a link where those matter.</summary>
    public static DetectorTraits TraitsOf(string name) => KindOf(name).Traits;

    /// <summary>Whether it is a formula for the paper's front-end.</summary>
    public static bool IsPapers(string name) => KindOf(name).IsPapers;

    /// <summary>This may solve the channel.</summary>
    public static Detector Create(string name, LinkModel link) => KindOf(name).Create(link);

    /// <summary>Whether the quantity of this name is a log-likelihood ratio, and not molecules.</summary>
    public static bool GivesRatio(string name, Scenario scenario)
    {
        ReceiverNetwork? own = scenario.Receiver.Network;
        if (!Names.Contains(name) || (own is not null && IsPapers(name)))
        {
            return false;
        }

        // Only the output has a scale that makes a ratio of its count.
        DetectorTraits traits = TraitsOf(name);
        return traits.Value != DetectorValue.Count || (traits.Needs.Output && own is not { OutputScale: null });
    }

    /// <summary>Whether the quantity of this name is a symbol, or a symbol's chance.</summary>
    public static bool GivesPosterior(string name, Scenario scenario)
    {
        string detector = name.Split(':')[0];
        return Alphabet.Of(scenario.Transmitter).Count > 2
            && GivesRatio(detector, scenario)
            && !TraitsOf(detector).HasThreshold;
    }

    private static IEnumerable<Kind> Papers()
    {
        static FilteredLink Filtered(LinkModel link) =>
            new(
                link.Rule.FrontEnd,
                link.Law,
                link.Scenario.Stream?.Memory ?? 0,
                link.Scenario.Receiver.BackEnd ? link.FrontEndAlone : null
            );
        static double[] Kappas(LinkModel link, KappaForm? form = null) =>
            link.Rule.KappasOf(link.Alphabet.Count, form ?? link.Scenario.Design.Kappa);
        static Kind Kappa(string name, KappaForm? form) =>
            new(name, KappaDetector.Traits, link => new KappaDetector(
                name,
                link.Rule.FrontEnd,
                Kappas(link, form),
                link.Alphabet
            ));

        Kind[] kinds =
        [
            new(ExactDetector.DetectorName, ExactDetector.Traits, link => new ExactDetector(Filtered(link))),
            new(PoissonDetector.DetectorName, PoissonDetector.Traits, link => new PoissonDetector(Filtered(link))),
            Kappa(KappaDetector.DetectorName, null),
            Kappa("kappa-published", KappaForm.Published) with
            {
                IsVariant = true,
            },
            Kappa("kappa-corrected", KappaForm.Corrected) with
            {
                IsVariant = true,
            },
            new(ActiveOnlyDetector.DetectorName, ActiveOnlyDetector.Traits, link => new ActiveOnlyDetector(
                link.Rule.FrontEnd,
                Kappas(link),
                link.Alphabet
            )),
            new(RectifiedDetector.DetectorName, RectifiedDetector.Traits, link => new RectifiedDetector(
                link.Rule.FrontEnd,
                link.Rule.Kappa0,
                link.Rule.Kappa1,
                link.Scenario.Stream
            )),
        ];
        return kinds.Select(kind => kind with { IsPapers = true });
    }

    // A detector is not made here, since that may solve the channel.
    private static void CheckDesign(Kind kind, LinkModel link)
    {
        if (kind.IsPapers)
        {
            _ = link.Rule.FrontEnd;
        }

        if (kind.Traits.Needs.Output)
        {
            _ = link.OutputScale;
        }
    }

    private static Kind KindOf(string name) => All.First(kind => kind.Name == name);

    private static string Find(string typed)
    {
        string spelt = (typed ?? "").Trim().Replace('_', '-');
        if (Names.FirstOrDefault(name => name.Equals(spelt, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        throw new ScenarioException(
            "run.detectors",
            $"there is no detector \"{Spelling.Excerpt(typed ?? "")}\"; "
                + $"the nearest is {Spelling.ByNearness(typed ?? "", Names).First()}, of {string.Join(", ", Names)}"
        );
    }

    private sealed record Kind(string Name, DetectorTraits Traits, Func<LinkModel, Detector> Create)
    {
        public bool IsPapers { get; init; }

        public bool IsVariant { get; init; }
    }
}
