using MolLink.Chemistry;
using MolLink.Receivers;

namespace MolLink.Detection;

/// <summary>What a detector must be shown of a trial. Nothing else is recorded. Counts go by their names.</summary>
internal sealed record Needs
{
    /// <summary>Names the output of any receiver, wherever a count is named.</summary>
    public const string OutputName = "(output)";

    /// <summary>How many molecules have arrived by each time.</summary>
    public bool ArrivalCounts { get; init; }

    /// <summary>When each molecule arrived.</summary>
    public bool ArrivalTimes { get; init; }

    /// <summary>What was sent in the other slots, and by the interferers. Only a bound is told that.</summary>
    public bool OtherSymbols { get; init; }

    /// <summary>The receiver's output at each time.</summary>
    public bool Output { get; init; }

    /// <summary>A count whose upward jumps are counted.</summary>
    public string? Rises { get; init; }

    /// <summary>A count whose every jump is kept.</summary>
    public string? Path { get; init; }

    /// <summary>The counts that <see cref="Detector.Integrands"/> are functions of.</summary>
    public IReadOnlyList<string> Integrated { get; init; } = [];

    public bool ReadsOutput => Output || Rises == OutputName || Path == OutputName || Integrated.Contains(OutputName);

    /// <summary>Whether a receiver must be simulated, and not just the arrivals.</summary>
    public bool ReadsReceiver => Output || Rises is not null || Path is not null || Integrated.Count > 0;

    /// <summary>The count of a receiver that one of these names stands for.</summary>
    public static Observable Find(string name, IReceiver receiver)
    {
        Observable? found =
            name == OutputName ? receiver.Output : receiver.Observables.FirstOrDefault(count => count.Name == name);
        return found
            ?? throw new ScenarioException(
                "run.detectors",
                $"a detector reads {name}, which the receiver does not report"
            );
    }
}
