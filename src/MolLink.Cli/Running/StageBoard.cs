using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MolLink.Cli;

/// <summary>How far one stage has come.</summary>
/// <param name="Name">What is being done.</param>
/// <param name="Share">From 0 to 1, or null if the stage has not said.</param>
/// <param name="Age">How long it has run.</param>
internal sealed record StageProgress(string Name, double? Share, TimeSpan Age);

/// <summary>Keeps the stages that are under way, for a display to read at its own pace.</summary>
internal sealed class StageBoard : IStageListener
{
    private readonly ConcurrentDictionary<Stage, StrongBox<double>> shares = new();

    public void Began(Stage stage) => shares[stage] = new(double.NaN);

    public void Advanced(Stage stage, double share)
    {
        if (shares.TryGetValue(stage, out StrongBox<double>? box))
        {
            Volatile.Write(ref box.Value, share);
        }
    }

    public void Ended(Stage stage) => shares.TryRemove(stage, out _);

    /// <summary>Oldest first. Of threads that do the same work it gives the oldest, whose result is due next.</summary>
    public StageProgress[] OlderThan(TimeSpan age) =>
        [
            .. shares
                .Select(entry => Read(entry.Key, entry.Value))
                .Where(stage => stage.Age >= age)
                .OrderByDescending(stage => stage.Age)
                .DistinctBy(stage => stage.Name),
        ];

    private static StageProgress Read(Stage stage, StrongBox<double> box)
    {
        double share = Volatile.Read(ref box.Value);
        return new(stage.Name, double.IsNaN(share) ? null : share, stage.Age);
    }
}
