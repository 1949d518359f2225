using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>
/// For a stream: tunes for the end of the last slot, and of a few near the start, where the receiver and the medium are
/// still filling. Each other slot takes the tilts of the next of those, moved to its own end.
/// </summary>
internal sealed class SlotTuning : BoundaryTuning
{
    private const int BetweenAims = 4;

    private readonly Slots slots;

    // The latest first.
    private readonly int[] aims;
    private readonly Dictionary<int, (List<Tilt>[] Tilts, double Unreached)> found = [];

    public SlotTuning(TuningBench bench, CancellationToken timeUp)
        : base(bench)
    {
        slots = bench.Task.Slots;
        aims = [.. Aims(slots.Count).Reverse()];
        using var stage = Stage.Begin("looking for the ways to err");
        WasCutShort = !bench.Finishes(() => Tune(stage), timeUp);
        Training = new MixtureTraining(bench, TiltsFor, isHurried: found.Count < aims.Length);
    }

    public override MixtureTraining Training { get; }

    public override double Unreached(int time)
    {
        if (!Bench.Kinds.IsComplete || found.Count < aims.Length)
        {
            return IRareSampler.UnseenByPlainTrials + found.Values.Sum(aim => aim.Unreached);
        }

        return Enumerable.Range(0, slots.Count).Average(slot => found[AimFor(slot)].Unreached);
    }

    private static IEnumerable<int> Aims(int count)
    {
        for (int length = 1; 2 * length <= count; length *= BetweenAims)
        {
            yield return length - 1;
        }

        yield return count - 1;
    }

    private int AimFor(int slot) => aims.Last(aim => aim >= slot);

    /// <summary>One threshold serves all slots, so the others are tuned at that which the last one finds.</summary>
    private void Tune(Stage stage)
    {
        AimTuning? later = null;
        foreach (int aim in aims)
        {
            later = new AimTuning(Bench, slots.Edges[aim + 1], later?.Threshold ?? Bench.Threshold, later);
            found[aim] = TiltsOf(later, []);
            stage.Report(found.Count / (aims.Length + 1.0));
        }
    }

    private IEnumerable<Tilt> TiltsFor(int side, int slot)
    {
        int aim = AimFor(slot);
        if (!found.TryGetValue(aim, out (List<Tilt>[] Tilts, double) tuned))
        {
            return [];
        }

        double earlier = slots.Edges[aim + 1] - slots.Edges[slot + 1];
        return tuned.Tilts[side].Where(tilt => tilt.Aim > earlier).Select(tilt => tilt.Earlier(earlier));
    }
}
