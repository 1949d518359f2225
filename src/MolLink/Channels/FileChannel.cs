namespace MolLink.Channels;

/// <summary>A channel that was measured, or simulated elsewhere.</summary>
internal abstract class FileChannel(Scenario scenario) : LinkChannel(scenario)
{
    public override IEnumerable<string> Notices =>
        Scenario.Medium.Voxels == new Voxel(1, 1, 1)
            ? FileNotices
            : [$"{ChannelFile.Key} takes the place of the lattice, whose keys are not used", .. FileNotices];

    /// <summary>What was in doubt when the file was read.</summary>
    protected List<string> FileNotices { get; } = [];

    /// <summary>The same curve, ending at <paramref name="until"/>.</summary>
    protected static ArrivalRate Cut(ArrivalRate rate, double until, double present) =>
        until == 0
            ? ArrivalRate.Constant(rate.At(0), 0, present)
            : new(
                [
                    .. rate
                        .Pieces.TakeWhile(piece => piece.Start < until)
                        .Select(piece => piece.End > until ? piece.Until(until) : piece),
                ],
                present
            );

    /// <summary>The K at time 0 that this inflow has left, under a steady start.</summary>
    protected double PresentFrom(double inflow) =>
        !StartsSteady ? 0
        : Scenario.Receiver.Degradation > 0 ? inflow / Scenario.Receiver.Degradation
        : throw NoSteadyState();
}
