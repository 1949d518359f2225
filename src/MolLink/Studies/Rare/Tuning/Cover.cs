namespace MolLink.Studies;

/// <summary>The errors that some tilts already sample well enough: those to which they give no great weight.</summary>
/// <param name="Mixture">The tilts.</param>
/// <param name="Total">The chance of all errors that are known, of both sides.</param>
internal sealed record Cover(TiltMixture Mixture, double Total)
{
    // Errors with this many times the error rate as their weight come up in a run of the usual length only just.
    private const double HeaviestOverTotal = 200;

    /// <summary>For the search that comes first, and so has all errors to itself.</summary>
    public static Cover Nothing { get; } = new(new([]), 0);

    /// <param name="trial">Weighted against <see cref="Mixture"/>.</param>
    public bool Misses(TiltedTrial trial) => trial.Weights[^1] > HeaviestOverTotal * Total;
}
