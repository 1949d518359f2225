using MolLink.Trials;
using static System.FormattableString;

namespace MolLink;

/// <summary>How trials are drawn. Trial i under one seed is the same trial in every run.</summary>
public abstract record RunOptions
{
    private protected RunOptions() { }

    /// <summary>Trials for each symbol. Without it: a number that takes a few seconds on the paper's link.</summary>
    public long? Trials { get; init; }

    /// <summary>Chooses the random numbers.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>
    /// Sets the speed and never the result. Without it: every core that the process may use, or that its Slurm job is
    /// granted.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>How molecules cross the medium.</summary>
    public ChannelMethod Method { get; init; }

    /// <summary>Names such as <c>circuit</c> and <c>limit</c>.</summary>
    public IReadOnlyList<string>? Detectors { get; init; }

    internal int ThreadCount => Threads ?? Math.Min(Cores.Granted, Limits.Threads);

    internal virtual void Check()
    {
        Within("run.trials", Trials, 1, Limits.Trials);
        Within("threads", Threads, 1, Limits.Threads);
        Within("run.method", (int)Method, 0, (int)ChannelMethod.Rdme);
    }

    private protected static void Within(string key, long? value, long least, long most)
    {
        if (value < least || value > most)
        {
            throw new ScenarioException(
                key,
                Invariant($"{value} is out of range; expected a whole number from {least} to {most}")
            );
        }
    }
}

/// <summary>How molecules cross the medium. Both ways are exact, and give the same statistics.</summary>
public enum ChannelMethod
{
    /// <summary>Arrivals are drawn from their Poisson process, at a cost that does not depend on the lattice.</summary>
    Arrivals,

    /// <summary>The reaction-diffusion master equation: every hop of every vesicle is simulated.</summary>
    Rdme,
}

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>It has not: this is a report of progress.</summary>
    Running,

    /// <summary>It did all its trials.</summary>
    Trials,

    /// <summary>It saw the errors that were asked for.</summary>
    Errors,

    /// <summary>Its time ran out.</summary>
    TimeLimit,

    /// <summary>It was cancelled, and holds the trials done by then.</summary>
    Cancelled,
}
