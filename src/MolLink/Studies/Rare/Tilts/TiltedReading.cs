using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Receivers;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>What a tilted trial keeps for its detector, and how that becomes the detector's values.</summary>
internal sealed class TiltedReading
{
    private readonly Detector detector;

    public TiltedReading(IReceiver receiver, Detector detector)
    {
        this.detector = detector;
        Needs needs = detector.Needs;
        Observable Named(string name) => Needs.Find(name, receiver);

        Network = MassAction.Recognise(receiver.Network);
        List<Observable> recorded = needs.Output ? [receiver.Output!] : [];
        if (needs.Rises is { } rising)
        {
            (Network, Observable counter) = Named(rising).CountingRises(Network);
            recorded.Add(counter);
        }

        Observable[] integrated = [.. needs.Integrated.Select(Named)];
        Recorded = [.. recorded];
        Read = [.. recorded, .. integrated];
        Integrands = detector.Integrands([.. integrated.Select(count => count.AsFormula())]);
    }

    /// <summary>The receiver's, with a counter of rises if the detector needs one.</summary>
    public Network Network { get; }

    /// <summary>All counts on which the detector's value depends.</summary>
    public Observable[] Read { get; }

    /// <summary>A row of what is kept for each of these, and then for each of the <see cref="Integrands"/>.</summary>
    public Observable[] Recorded { get; }

    public IReadOnlyList<Formula> Integrands { get; }

    /// <summary>Whether the detector reads only counts and integrals of the scenario's receiver.</summary>
    public static bool Serves(Detector detector) => detector.OwnReceiver is null && Serves(detector.Needs);

    public static bool Serves(Needs needs) =>
        needs is { ReadsReceiver: true, Path: null, ArrivalCounts: false, ArrivalTimes: false };

    /// <summary>At each time.</summary>
    public double[] Values(Timeline timeline, double[][] kept, CancellationToken cancellation)
    {
        var recording = new Recording(timeline)
        {
            Output = detector.Needs.Output ? kept[0] : [],
            Rises = detector.Needs.Rises is null ? [] : kept[Recorded.Length - 1],
            Integrals = kept[Recorded.Length..],
        };
        return detector.SeriesToDecide(recording, cancellation)[0];
    }
}
