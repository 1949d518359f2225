using static MolLink.ValueChecks;

namespace MolLink;

/// <summary>The range of the <c>[stream]</c> table.</summary>
internal static class StreamChecks
{
    public static void Check(StreamSettings stream, int levels)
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
    }
}
