namespace MolLink.Studies;

/// <summary>Finds the tilts for both sides of one boundary, by tuning for a few times: the aims.</summary>
/// <param name="bench">Runs the trials, none of which is scored.</param>
internal abstract class BoundaryTuning(TuningBench bench)
{
    // From this share of all errors on, a tilt gets a milder copy, and copies for earlier episodes.
    private const double Matters = 0.01;

    public TuningBench Bench { get; } = bench;

    /// <summary>Of all the tilts.</summary>
    public abstract MixtureTraining Training { get; }

    /// <inheritdoc cref="IRareSampler.WasCutShort"/>
    public bool WasCutShort { get; protected init; }

    /// <param name="bench">Of the boundary.</param>
    /// <param name="timeUp">Ends the tuning with the aims that are done.</param>
    public static BoundaryTuning Of(TuningBench bench, CancellationToken timeUp) =>
        bench.Task.Slots.IsStream ? new SlotTuning(bench, timeUp) : new TimeTuning(bench, timeUp);

    /// <summary>How much of the error rate between the two symbols may lie where tuning found no way to go.</summary>
    public abstract double Unreached(int time);

    /// <summary>An aim's tilts by side, with their copies, and how much of the rate they leave unreached.</summary>
    /// <param name="tuned">For the aim.</param>
    /// <param name="earlier">The decision times before it that it is to serve as well.</param>
    protected (List<Tilt>[] Tilts, double Unreached) TiltsOf(AimTuning tuned, double[] earlier)
    {
        List<Tilt>[] tilts = [new(), new()];
        double unreached = tuned.Unreached;
        for (int side = 0; side < 2; side++)
        {
            foreach ((Tilt tilt, double chance) in tuned.TiltsOf(side))
            {
                bool matters = chance > Matters * tuned.Total;
                (Tilt[] copies, double uncovered) = matters
                    ? TiltCopies.ForLatching(Bench, tuned, side, tilt)
                    : ([], 0);
                tilts[side].AddRange([tilt, .. copies.Length == 0 ? TiltCopies.ForTimes(tilt, earlier) : copies]);
                tilts[side].AddRange(matters ? [tilt.Milder()] : []);
                unreached += uncovered;
            }
        }

        return (tilts, unreached);
    }
}
