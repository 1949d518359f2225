using MolLink.Chemistry;
using MolLink.Receivers;

namespace MolLink.Detection;

/// <summary>Turns a recording into a value for the slot in progress at each time. Threads may share one.</summary>
internal abstract class Detector(string name, DetectorTraits traits)
{
    public string Name { get; } = name;

    public Needs Needs { get; } = traits.Needs;

    public DetectorValue Value { get; } = traits.Value;

    /// <inheritdoc cref="DetectorTraits.HasThreshold"/>
    public bool HasThreshold { get; } = traits.HasThreshold;

    /// <summary>The log-likelihood ratio that a value of 1 stands for.</summary>
    public virtual double Scale => 1;

    /// <summary>Whether the values are whole molecules.</summary>
    public bool CountsMolecules => Value == DetectorValue.Count;

    /// <summary>Names of what it estimates beside its value, such as J_s(t).</summary>
    public virtual IReadOnlyList<string> Estimates => [];

    /// <summary>
    /// A receiver that it reads in place of the scenario's, on the same arrivals. Detectors that give the same one
    /// share its run.
    /// </summary>
    public virtual IReceiver? OwnReceiver => null;

    /// <summary>About how many jumps a second its <see cref="Needs.Path"/> has at most, to plan the memory.</summary>
    public virtual double JumpRate => 0;

    /// <summary>Functions whose integrals over time it needs, of its <see cref="Needs.Integrated"/> counts.</summary>
    public virtual IReadOnlyList<Formula> Integrands(IReadOnlyList<Formula> counts) => [];

    /// <summary>
    /// Time series: first of the value, in units of <see cref="Scale"/>, and then of each of the
    /// <see cref="Estimates"/>.
    /// </summary>
    public abstract double[][] Series(Recording recording, CancellationToken cancellation);

    /// <summary>The same for a caller that only decides, so a value need not be followed once that is sure.</summary>
    public virtual double[][] SeriesToDecide(Recording recording, CancellationToken cancellation) =>
        Series(recording, cancellation);
}
