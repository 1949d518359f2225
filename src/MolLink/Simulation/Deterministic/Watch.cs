using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>A formula that is followed inside each step.</summary>
/// <param name="Formula">Of the values and time.</param>
/// <param name="Owner">What a message calls its place in the model.</param>
internal sealed record Watch(Formula Formula, string Owner)
{
    public int[] Read { get; } = [.. Formula.SpeciesRead()];
}
