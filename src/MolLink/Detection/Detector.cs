using MolLink.Chemistry;

namespace MolLink.Detection;

/// <summary>
/// Turns what a receiver saw into a value that is larger when a higher symbol was sent. Threads may share one.
/// </summary>
internal abstract class Detector(string name, DetectorTraits traits)
{
    protected Detector(string name, Evidence reads)
        : this(name, new DetectorTraits(reads)) { }

    public string Name { get; } = name;

    public Evidence Reads { get; } = traits.Reads;

    /// <inheritdoc cref="DetectorTraits.HasThreshold"/>
    public bool HasThreshold { get; } = traits.HasThreshold;

    /// <summary>The log-likelihood ratio that a value of 1 stands for.</summary>
    public virtual double Scale => 1;

    /// <summary>Whether the values are whole molecules.</summary>
    public bool CountsMolecules => Reads == Evidence.Output;

    /// <summary>Names of what it estimates beside its value, such as J_s(t).</summary>
    public virtual IReadOnlyList<string> Estimates => [];

    /// <summary>
    /// A function of the counts whose integral over time the simulator is to put in
    /// <see cref="Observation.Integrals"/>.
    /// </summary>
    public virtual Formula? Integrand(Formula freeK, Formula active) => null;

    /// <summary>
    /// At each time: first the value, in units of <see cref="Scale"/>, and then each of the <see cref="Estimates"/>.
    /// </summary>
    public abstract double[][] Courses(Observation seen, CancellationToken cancellation);
}
