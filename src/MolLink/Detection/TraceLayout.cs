namespace MolLink.Detection;

/// <summary>One of a receiver's counts, as a recorded trace shows it.</summary>
/// <param name="Name">Of its column, and as <see cref="Needs"/> calls it.</param>
/// <param name="ChangeBy">What the reaction of a name adds to it; null if the receiver has no such reaction.</param>
internal sealed record TracedCount(string Name, Func<string, int?> ChangeBy)
{
    /// <summary>That its column may have, in lower case and without spaces.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    public double Initial { get; init; }

    /// <summary>What an arrival adds to it.</summary>
    public int PerArrival { get; init; }

    /// <summary>The most that one event changes it by.</summary>
    public double LargestStep { get; init; } = 1;

    /// <summary>Whether the ideal reset may change it.</summary>
    public bool IsReset { get; init; }

    /// <summary>The molecule that it counts a form of, and how many there are. This may solve the channel.</summary>
    public Func<(string Molecule, double Count)>? Total { get; init; }
}

/// <summary>
/// What a recorded trace of a receiver may hold, and how to tell that it is whole. It needs no solved channel, so a
/// trace that cannot be used is refused at once.
/// </summary>
internal abstract class TraceLayout
{
    /// <summary>All that are read, each once.</summary>
    public abstract IReadOnlyList<TracedCount> Counts { get; }

    /// <summary>The one that a column holds unless its heading says otherwise.</summary>
    public abstract TracedCount Observed { get; }

    /// <summary>The one that <see cref="Needs.Output"/> stands for.</summary>
    public abstract TracedCount Output { get; }

    /// <summary>The column of a count that <see cref="Needs"/> names.</summary>
    public string ColumnOf(string name) => name == Needs.OutputName ? Output.Name : name;

    /// <summary>Whether one event can move the observed count and another by these steps.</summary>
    public virtual bool IsOneEvent(double observedStep, TracedCount other, double otherStep) => true;

    /// <summary>Why a trace is not of the receiver that these needs are meant for, or null if it may be.</summary>
    /// <param name="needs">Of a detector.</param>
    /// <param name="columns">The counts that the trace has.</param>
    /// <param name="events">The names of its events, if it lists them.</param>
    public virtual string? Mismatch(Needs needs, IEnumerable<TracedCount> columns, IEnumerable<string> events) => null;

    /// <summary>What must be assumed of a trace with these events to meet these needs, if anything.</summary>
    public virtual string? Assumption(Needs needs, IEnumerable<string> events) => null;
}
