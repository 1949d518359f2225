using System.Collections.ObjectModel;

namespace MolLink;

/// <summary>
/// What <see cref="Link.Optimize"/> may change, how far, and for which transmitters. Nothing else reads it.
/// </summary>
public sealed record OptimizeSettings
{
    internal const string MaxBindingKey = "optimize.max_binding",
        MaxRateKey = "optimize.max_rate",
        FreeKey = "optimize.free";
    internal const string TransmittersKey = "optimize.transmitters",
        EventsKey = "optimize.events",
        RangesTable = "optimize.ranges";

    /// <summary>The largest binding constant, in /(nM s). Without it: the diffusion limit, 7.5.</summary>
    public double? MaxBinding { get; init; }

    /// <summary>The largest first-order rate, in /s. Without it: 100.</summary>
    public double? MaxRate { get; init; }

    /// <summary>
    /// The constants to search, by name. Without it: all of the paper's circuit; of your own, those with a range, or
    /// else every named rate.
    /// </summary>
    public IReadOnlyList<string>? Free { get; init; }

    /// <summary>
    /// Ranges by name, which replace the usual bounds. Both ends are written with their unit, such as <c>0.1 /s</c>.
    /// </summary>
    public IReadOnlyDictionary<string, (string Low, string High)> Ranges { get; init; } =
        ReadOnlyDictionary<string, (string, string)>.Empty;

    /// <summary>
    /// Other transmitters that the circuit must serve too, each as its mRNA or its release for every symbol.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Transmitters { get; init; } = [];

    /// <summary>
    /// The reactions in a trial that count as a tenth more errors. Without it: 200,000, or four times those of the
    /// starting design.
    /// </summary>
    public double? Events { get; init; }

    internal static string RangeKey(string name) => $"{RangesTable}.{name}";
}
