namespace MolLink.Detection;

/// <summary>The receiver's own answer: the count of its output species, or its rise since the slot began.</summary>
/// <param name="outputScale">See <see cref="Detector.Scale"/>.</param>
/// <param name="stream">How the slots of a stream are read.</param>
internal sealed class CircuitDetector(double outputScale, StreamSettings? stream = null)
    : Detector(DetectorName, Traits)
{
    public const string DetectorName = "circuit";

    public static readonly DetectorTraits Traits = new(new Needs { Output = true }, DetectorValue.Count);

    public override double Scale => outputScale;

    public override double[][] Series(Recording recording, CancellationToken cancellation)
    {
        double[] output = recording.Output;
        if (stream?.Decide != SlotReading.Rise)
        {
            return [output];
        }

        // After a reset, each slot starts where the first did.
        double[] risen = Array.ConvertAll(output, count => count - output[0]);
        return [stream.IdealReset ? risen : recording.Timeline.SinceSlotStart(risen)];
    }
}
