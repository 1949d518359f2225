namespace MolLink.Detection;

/// <summary>What a detector reads of a trial.</summary>
[Flags]
internal enum Evidence
{
    None = 0,

    /// <summary>How many K have arrived.</summary>
    Arrivals = 1,

    /// <summary>The count of the receiver's output, J*.</summary>
    Output = 2,
}

/// <summary>Turns what a receiver saw into a value that is larger when symbol 1 was sent. Threads may share one.</summary>
internal abstract class Detector(string name, Evidence reads)
{
    public string Name { get; } = name;

    public Evidence Reads { get; } = reads;

    /// <summary>Whether the scenario's threshold applies. The others decide at 0.</summary>
    public virtual bool HasThreshold => false;

    /// <summary>The value at each time, in units of <see cref="Scale"/>.</summary>
    public abstract double[] Values(Observation seen, CancellationToken cancellation);

    /// <summary>The log-likelihood ratio that a value of 1 stands for.</summary>
    public virtual double Scale => 1;

    /// <summary>Whether the values are whole molecules.</summary>
    public bool CountsMolecules => Reads == Evidence.Output;
}
