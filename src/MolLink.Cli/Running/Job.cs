using MolLink.Formats.Toml;

namespace MolLink.Cli;

/// <summary>A command's work at one point of a sweep, checked and ready to run.</summary>
/// <param name="Run">Does it, and reports progress if it is given where to.</param>
internal sealed record Job<TResult>(Func<Action<RunProgress>?, TResult> Run)
{
    /// <summary>The <c>[run]</c> table that gives this result again.</summary>
    public Func<TResult, RunSettings> Settings { get; init; } = _ => new();

    /// <summary>The command's own options that are needed to give it again.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>Warnings that are known before the run.</summary>
    public IEnumerable<string> Notices { get; init; } = [];

    public Func<TResult, IEnumerable<string>> Warnings { get; init; } = _ => [];

    /// <summary>For the terminal alone, since a report must not depend on where a run was resumed.</summary>
    public Func<TResult, IEnumerable<string>> Remarks { get; init; } = _ => [];

    /// <summary>Whether an interrupted run got far enough to be worth keeping.</summary>
    public Func<TResult, bool> HasResults { get; init; } = _ => true;

    /// <summary>Whether the report should give the circuit's constants and their checks.</summary>
    public bool UsesCircuit { get; init; }

    /// <summary>Works out that circuit within the job's time limit, or gives null.</summary>
    public Func<Func<CancellationToken, CircuitDesign>, CancellationToken, CircuitDesign?> DesignInTime { get; init; } =
        (design, cancellation) => design(cancellation);

    /// <summary>Whether it has no progress to show.</summary>
    public bool IsQuick { get; init; }

    public TResult RunOn(Terminal terminal, string label) =>
        IsQuick ? Run(null) : LiveDisplay.Show(terminal, label, Run);
}
