namespace MolLink.Formats.Toml;

/// <summary>The <c>[run]</c> table: how a saved result was made, and the defaults for making it again.</summary>
internal sealed record RunSettings
{
    private static readonly ValueForm<ulong> Seeds = ValueForms.Whole(0, ulong.MaxValue);
    private static readonly ValueForm<ulong> TrialCounts = ValueForms.Whole(1, Limits.Trials);
    private static readonly ValueForm<IReadOnlyList<string>> NameList = ValueForms.ListOf(
        ValueForms.Text,
        "names, such as [\"circuit\", \"limit\"]"
    );

    /// <summary>Also takes "a,b", as the command line's option does.</summary>
    private static readonly ValueForm<IReadOnlyList<string>> Names = NameList with
    {
        Read = value =>
            value.Items is null ? value.Text.Split(',', StringSplitOptions.TrimEntries) : NameList.Read(value),
    };

    private static readonly RunKey[] All =
    [
        Key("run.seed", Seeds, run => run.Seed, (run, v) => run with { Seed = v }),
        Key("run.trials", TrialCounts, run => (ulong?)run.Trials, (run, v) => run with { Trials = (long)v }),
        Key("run.errors", TrialCounts, run => (ulong?)run.Errors, (run, v) => run with { Errors = (long)v }),
        Key("run.method", ValueForms.Text, run => run.Method, (run, v) => run with { Method = v }),
        Key("run.detectors", Names, run => run.Detectors, (run, v) => run with { Detectors = v }),
        Key("run.rare", ValueForms.Switch, run => run.Rare, (run, v) => run with { Rare = v }),
        Key("run.version", ValueForms.Text, run => run.Version, (run, v) => run with { Version = v }),
    ];

    public static IEnumerable<string> Keys => All.Select(key => key.Name);

    public ulong? Seed { get; init; }

    /// <summary>For each symbol.</summary>
    public long? Trials { get; init; }

    public long? Errors { get; init; }

    public string? Method { get; init; }

    public IReadOnlyList<string>? Detectors { get; init; }

    public bool? Rare { get; init; }

    /// <summary>The release that made the result.</summary>
    public string? Version { get; init; }

    /// <summary>These settings with the value of one key; unchanged if the key is of another table.</summary>
    public RunSettings With(string key, TomlValue value, string place) =>
        Array.Find(All, known => known.Name == key)?.Read(this, value, place) ?? this;

    /// <summary>The value of one of <see cref="Keys"/> as TOML, or null if it is not set.</summary>
    public string? Write(string key) => All.First(known => known.Name == key).Write(this);

    private static RunKey Key<T>(
        string name,
        ValueForm<T> form,
        Func<RunSettings, object?> get,
        Func<RunSettings, T, RunSettings> set
    ) =>
        new(
            name,
            (run, value, place) => set(run, form.ReadAt(value, name, place)),
            run => get(run) is T value ? form.Write(value) : null
        );

    private sealed record RunKey(
        string Name,
        Func<RunSettings, TomlValue, string, RunSettings> Read,
        Func<RunSettings, string?> Write
    );
}
