using MolLink.Studies;

namespace MolLink.Tests.Combining;

/// <summary>How a user turns one feature on, on top of a small link.</summary>
/// <param name="Name">That of the <see cref="Feature"/>, if a refusal names it.</param>
internal sealed record Usage(string Name)
{
    public const string Ber = "ber",
        Simulate = "simulate",
        Events = "simulate --events",
        Deterministic = "simulate --deterministic",
        Optimize = "optimize",
        Decode = "decode",
        Export = "export";

    private static readonly string[] Simulating = [Ber, Simulate, Events, Deterministic];

    public static IReadOnlyList<Usage> All { get; } =
    [
        new("more levels") { Keys = ["transmitter.release=[2/s,5/s,9/s]"] },
        new("unequal priors"),
        new(Feature.Interferers.Name) { Keys = ["interferers.voxels=[[3,1,1]]"] },
        new("a background") { Keys = ["medium.background=1/s"] },
        new("a steady start") { Keys = ["medium.start=steady"] },
        new(Feature.DrawnStream.Name) { Keys = ["stream.period=2s", "stream.length=2"], Choice = "message" },
        new(Feature.Stream.Name) { Keys = ["stream.period=2s", "stream.symbols=[1,0]"], Choice = "message" },
        new(Feature.IdealReset.Name)
        {
            Keys = ["stream.period=2s", "stream.symbols=[1,0]", "stream.reset=ideal"],
            Choice = "message",
        },
        new(Feature.OffLattice.Name) { Choice = "channel" },
        new(Feature.RatesFile.Name) { Choice = "channel" },
        new(Feature.OwnReceiver.Name) { Choice = "receiver" },
        new(Feature.FrontEndAlone.Name) { Keys = ["receiver.back_end=false"], Choice = "receiver" },
        new("`simulate`") { Commands = [Simulate] },
        new(Feature.Events.Name) { Commands = [Events] },
        new(Feature.Deterministic.Name) { Commands = [Deterministic] },
        new(Feature.Optimize.Name) { Commands = [Optimize] },
        new(Feature.OtherTransmitters.Name) { Commands = [Optimize] },
        new("`--target-ber`") { Commands = [Optimize], Options = "--target-ber 0.32" },
        new("`decode`") { Commands = [Decode] },
        new(Feature.Export.Name) { Commands = [Export] },
        new(Feature.Rare.Name) { Commands = [Ber], Options = "--rare" },
        new(Feature.StopAtErrors.Name) { Commands = [Ber], Options = "--errors 1" },
        new(Feature.Rdme.Name) { Commands = Simulating, Options = "--method rdme" },
        new(Feature.OneSymbol.Name) { Commands = [Simulate, Events, Deterministic, Export], Options = "--symbol 0" },
        new("a sweep") { Commands = [.. Simulating, Decode], Options = "--sweep receiver.degradation=1/s,2/s" },
        Detector(Feature.Circuit.Name, "circuit"),
        Detector(Feature.Detectors.Name, "limit"),
        Detector(Feature.PapersDetectors.Name, "exact"),
        Detector("`poisson`", "poisson"),
        Detector("`kappa`", "kappa"),
        Detector("`active-only`", "active-only"),
        Detector("`rectified`", "rectified"),
    ];

    /// <summary>Settings of the scenario.</summary>
    public string[] Keys { get; init; } = [];

    public string Options { get; init; } = "";

    /// <summary>The commands that take it.</summary>
    public string[] Commands { get; init; } = [.. Simulating, Optimize, Decode, Export];

    /// <summary>What it is one of several choices for, so that no scenario can have two of them.</summary>
    public string? Choice { get; init; }

    public static Usage Named(string name) => All.Single(usage => usage.Name == name);

    /// <summary>None, if no command line can ask for both.</summary>
    public IEnumerable<string> CommandsWith(Usage other) =>
        Choice is not null && Choice == other.Choice ? [] : Commands.Intersect(other.Commands);

    private static Usage Detector(string name, string detector) =>
        new(name) { Commands = [.. Simulating, Decode], Options = $"--detectors {detector}" };
}
