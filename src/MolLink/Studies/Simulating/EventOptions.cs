using static System.FormattableString;

namespace MolLink;

/// <summary>Which trial <see cref="Link.Events"/> lists. By default: the first of symbol 1, under seed 1.</summary>
public sealed record EventOptions
{
    /// <summary>What is sent. Without it: symbol 1. Leave it out for a stream, which has its own symbols.</summary>
    public int? Symbol { get; init; }

    /// <summary>Counted from 1. It is the same trial as has this place in any run with this seed.</summary>
    public long Trial { get; init; } = 1;

    /// <inheritdoc cref="RunOptions.Seed"/>
    public ulong Seed { get; init; } = 1;

    /// <inheritdoc cref="RunOptions.Method"/>
    public ChannelMethod Method { get; init; }

    internal void Check()
    {
        if (Trial is < 1 or > Limits.Trials)
        {
            string reason = Invariant($"{Trial} is out of range; expected a whole number from 1 to {Limits.Trials}");
            throw new ScenarioException("trial", reason);
        }

        if (!Enum.IsDefined(Method))
        {
            throw new ScenarioException("run.method", $"there is no method {Method}");
        }
    }
}
