namespace MolLink.Detection;

/// <summary>The receiver's own answer: the count of its output species.</summary>
internal sealed class CircuitDetector(double outputScale) : Detector(DetectorName, Traits)
{
    public const string DetectorName = "circuit";

    public static readonly DetectorTraits Traits = new(Evidence.Output, HasThreshold: true);

    public override double Scale => outputScale;

    public override double[][] Courses(Observation seen, CancellationToken cancellation) => [seen.Output];
}
