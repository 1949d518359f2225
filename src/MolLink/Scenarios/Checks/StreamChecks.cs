using MolLink.Paper;
using static MolLink.ValueChecks;

namespace MolLink;

/// <summary>The range of the <c>[stream]</c> table, and what a stream cannot be combined with.</summary>
internal static class StreamChecks
{
    public static void Check(StreamSettings stream, Scenario s, int levels)
    {
        Require(
            stream.Period >= 1e-9,
            "stream.period",
            $"a stream needs a period of at least 1e-9 s, such as \"60 s\""
        );
        Require(
            stream.Symbols is not [],
            "stream.symbols",
            $"give at least one symbol, or leave this out for random ones"
        );
        Require(
            stream.Slots is >= 1 and <= Limits.StreamSymbols,
            "stream.length",
            $"{stream.Slots} is out of range; expected a whole number from 1 to {Limits.StreamSymbols}"
        );
        Require(
            stream.Period * stream.Slots <= Limits.Seconds,
            "stream.period",
            $"the stream would last longer than the limit of {Limits.Seconds:0e0} s"
        );
        Require(
            stream.Symbols?.All(symbol => symbol >= 0 && symbol < levels) ?? true,
            "stream.symbols",
            $"the transmitter has the symbols 0 to {levels - 1}, and no other"
        );
        Require(Enum.IsDefined(stream.Decide), "stream.decide", $"expected \"end\" or \"rise\"");
        Require(
            stream.Memory is >= 0 and <= Limits.StreamMemory,
            "stream.memory",
            $"{stream.Memory} is out of range; expected a whole number from 0 to {Limits.StreamMemory}"
        );
        Require(
            s.Medium.Start != MediumStart.Steady,
            "medium.start",
            $"a stream starts in an empty medium, and fills it itself; remove this key"
        );
        Require(
            !stream.IdealReset || s.Receiver is { Network: null, BackEnd: true },
            "stream.reset",
            $"the ideal reset turns the paper's J* back into J, and this receiver has no such integrator; use stream.decide = \"rise\", or give it a reaction that clears its output"
        );
    }

    /// <param name="s">Is refused if it has a stream.</param>
    /// <param name="what">What works on one symbol only, such as "decode".</param>
    public static void Refuse(Scenario s, string what)
    {
        if (s.Stream is not null)
        {
            throw Refusal(what);
        }
    }

    public static ScenarioException Refusal(string what) =>
        new(
            "stream.period",
            $"{what} is for a single symbol, and this scenario sends a stream; remove its [stream] table"
        );
}
