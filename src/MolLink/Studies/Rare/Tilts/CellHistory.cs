namespace MolLink.Studies;

/// <summary>What a fit needs of one trial: each cell's first counts, and its events, fired and expected.</summary>
internal sealed class CellHistory(int cells, int features, int kinds)
{
    private readonly float[] values = new float[cells * (features + (2 * kinds))];

    public ReadOnlySpan<float> Feature(int feature) => Course(feature);

    public ReadOnlySpan<float> Fired(int kind) => Course(features + kind);

    /// <summary>The integral of the kind's rate without a tilt.</summary>
    public ReadOnlySpan<float> Expected(int kind) => Course(features + kinds + kind);

    public void Write(int cell, double[] counts, double[] fired, double[] expected)
    {
        for (int feature = 0; feature < features; feature++)
        {
            Course(feature)[cell] = (float)counts[feature];
        }

        for (int kind = 0; kind < kinds; kind++)
        {
            Course(features + kind)[cell] = (float)fired[kind];
            Course(features + kinds + kind)[cell] = (float)Math.Max(0, expected[kind]);
        }
    }

    private Span<float> Course(int index) => values.AsSpan(index * cells, cells);
}
