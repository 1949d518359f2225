namespace MolLink.Detection;

/// <summary>One trial as detectors see it, at each of its <see cref="Times"/>. What no detector reads is left empty.</summary>
internal sealed class Observation(double[] times)
{
    public double[] Times { get; } = times;

    /// <summary>How many K have arrived, with those present at the start.</summary>
    public double[] Arrivals { get; set; } = [];

    public double[] Output { get; set; } = [];
}
