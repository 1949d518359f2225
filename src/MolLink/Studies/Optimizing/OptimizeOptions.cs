using static System.FormattableString;

namespace MolLink;

/// <summary>
/// What <see cref="Link.Optimize"/> seeks, and for how long. With neither goal, it seeks the lowest error rate at the
/// scenario's last decision time. On a stream, a decision time is the period.
/// </summary>
public sealed record OptimizeOptions
{
    /// <summary>Seek the lowest error rate at this decision time, in s.</summary>
    public double? At { get; init; }

    /// <summary>Seek the shortest decision time, up to the scenario's last, with this error rate.</summary>
    public double? TargetBer { get; init; }

    /// <summary>
    /// For the whole run, with its measurements. Without it: 5 minutes, or none if <see cref="Generations"/> is given.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>End the search after this many. Without a time limit, the seed then fixes the result.</summary>
    public int? Generations { get; init; }

    /// <summary>Fresh trials of each symbol that measure the result, if time allows.</summary>
    public long Trials { get; init; } = 50_000;

    /// <summary>Chooses the random numbers.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Without it: every core that the process may use.</summary>
    public int? Threads { get; init; }

    internal ErrorRateOptions Measuring =>
        new()
        {
            Trials = Trials,
            Seed = Seed,
            Threads = Threads,
            Detectors = ["circuit", "limit"],
        };

    internal int ThreadCount => Measuring.ThreadCount;

    internal void Check()
    {
        (Measuring with { TimeLimit = TimeLimit }).Check();
        if (At is not null && TargetBer is not null)
        {
            throw new ScenarioException("at", "give a decision time or a target error rate, not both");
        }

        if (At is not (null or (>= 1e-12 and <= Limits.Seconds)))
        {
            throw new ScenarioException("at", "expected a time from 1e-12 s to 1e15 s");
        }

        if (TargetBer is not (null or (>= 1e-15 and < 0.5)))
        {
            throw new ScenarioException("target-ber", "expected an error rate from 1e-15 to below 0.5, such as 1e-3");
        }

        if (Generations is < 0 or > Limits.Generations)
        {
            throw new ScenarioException(
                "generations",
                Invariant($"expected a whole number from 0 to {Limits.Generations}")
            );
        }
    }
}
