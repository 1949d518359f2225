namespace MolLink.Formats.Toml;

/// <summary>When a key must be given.</summary>
internal enum Need
{
    Optional,
    Always,

    /// <summary>When the receiver is the paper's.</summary>
    ForPaper,

    /// <summary>When transmitter and receiver are in different voxels.</summary>
    WhenApart,
}

/// <summary>One key of a scenario file, for reader and writer alike.</summary>
/// <param name="Name">Such as <c>medium.escape</c>.</param>
/// <param name="Expected">What its value looks like, for messages.</param>
/// <param name="Need">When it must be given.</param>
/// <param name="Read">Puts a value, which stands at a place, into a scenario.</param>
/// <param name="Write">Its value as TOML, or null if the scenario has none.</param>
internal sealed record ScenarioKey(
    string Name,
    string Expected,
    Need Need,
    Func<Scenario, TomlValue, string, Scenario> Read,
    Func<Scenario, string?> Write
)
{
    /// <summary>Whether the key belongs to this scenario's kind of transmitter and receiver.</summary>
    public Func<Scenario, bool> Applies { get; init; } = _ => true;

    /// <summary>Whether only the paper's circuit has it.</summary>
    public bool IsPapers =>
        Name is "receiver.back_end" or "receiver.bound_degradation" || TableOf(Name) is "design" or "circuit";

    /// <summary>A key whose getter gives a <typeparamref name="T"/>, or null when it is not set.</summary>
    public static ScenarioKey Of<T>(
        string name,
        ValueForm<T> form,
        Func<Scenario, object?> get,
        Func<Scenario, T, Scenario> set,
        Need need = Need.Optional
    ) =>
        new(
            name,
            form.Expected,
            need,
            (s, value, place) => set(s, form.ReadAt(value, name, place)),
            s => get(s) is T value ? form.Write(value) : null
        );

    /// <summary>A key that one kind of transmitter requires and the others refuse.</summary>
    public static ScenarioKey OfKind<TKind, T>(
        string name,
        ValueForm<T> form,
        Func<TKind, T> get,
        Func<TKind, T, TKind> set
    )
        where TKind : Transmitter
    {
        var key = Of(
            name,
            form,
            s => s.Transmitter is TKind kind ? get(kind) : null,
            (s, value) => s with { Transmitter = set((TKind)s.Transmitter, value) },
            Need.Always
        );
        return key with { Applies = s => s.Transmitter is TKind };
    }

    /// <summary>A key of a user's receiver.</summary>
    public static ScenarioKey OfNetwork<T>(
        string name,
        ValueForm<T> form,
        Func<ReceiverNetwork, object?> get,
        Func<ReceiverNetwork, T, ReceiverNetwork> set,
        Need need = Need.Optional
    )
    {
        var key = Of(
            name,
            form,
            s => s.Receiver.Network is { } own ? get(own) : null,
            (s, value) => s with { Receiver = s.Receiver with { Network = set(s.Receiver.Network!, value) } },
            need
        );
        return key with { Applies = s => s.Receiver.Network is not null };
    }

    /// <summary>The table of a dotted name; empty at the top level.</summary>
    public static string TableOf(string name) => name[..Math.Max(0, name.IndexOf('.', StringComparison.Ordinal))];

    /// <summary>A dotted name without its table.</summary>
    public static string LeafOf(string name) => name[(name.IndexOf('.', StringComparison.Ordinal) + 1)..];
}
