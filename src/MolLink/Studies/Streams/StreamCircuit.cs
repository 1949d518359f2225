using MolLink.Detection;

namespace MolLink.Studies;

/// <summary>The receiver's output at the end of each slot, or its rise over the slot.</summary>
internal sealed class StreamCircuit(StreamSettings stream, double outputScale)
    : Detector(CircuitDetector.DetectorName, CircuitDetector.Traits)
{
    public override double Scale => outputScale;

    // After a reset the slot starts from 0, so its rise is its end.
    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        [
            stream is { Decide: SlotReading.Rise, IdealReset: false }
                ? [.. seen.Output.Skip(1).Zip(seen.Output, (end, start) => end - start)]
                : seen.Output[1..],
        ];
}
