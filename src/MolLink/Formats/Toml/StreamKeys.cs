using static MolLink.Formats.Toml.ValueForms;

namespace MolLink.Formats.Toml;

/// <summary>The keys of <c>[stream]</c>. Any one of them makes the scenario a stream.</summary>
internal static class StreamKeys
{
    public static IEnumerable<ScenarioKey> All =>
        [
            Of("period", Time, s => s.Period, (s, v) => s with { Period = v }),
            Of("length", Whole(1, Limits.StreamSymbols), s => (ulong?)s.Length, (s, v) => s with { Length = (int)v }),
            Of(
                "symbols",
                ListOf(Whole(0, byte.MaxValue), "the symbols to send, such as [1, 0, 0, 1]"),
                s => s.Symbols?.Select(symbol => (ulong)symbol).ToArray(),
                (s, v) => s with { Symbols = [.. v.Select(symbol => (int)symbol)] }
            ),
            Of("decide", Choice("end", "rise"), s => (int)s.Decide, (s, v) => s with { Decide = (SlotReading)v }),
            Of("reset", Choice("none", "ideal"), s => s.IdealReset ? 1 : 0, (s, v) => s with { IdealReset = v == 1 }),
            Of("memory", Whole(0, Limits.StreamMemory), s => (ulong)s.Memory, (s, v) => s with { Memory = (int)v }),
        ];

    private static ScenarioKey Of<T>(
        string name,
        ValueForm<T> form,
        Func<StreamSettings, object?> get,
        Func<StreamSettings, T, StreamSettings> set
    ) =>
        ScenarioKey.Of(
            "stream." + name,
            form,
            s => s.Stream is { } stream ? get(stream) : null,
            (s, value) => s with { Stream = set(s.Stream ?? new() { Period = 0 }, value) }
        );
}
