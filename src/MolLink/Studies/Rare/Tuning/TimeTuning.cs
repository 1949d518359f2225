namespace MolLink.Studies;

/// <summary>
/// For a single symbol: tunes for a few decision times, then where they serve poorly or the rate dips.
/// </summary>
internal sealed class TimeTuning : BoundaryTuning
{
    private const int AimsAtOnce = 6,
        MostPasses = 4;

    private readonly double[] times;
    private readonly List<Tilt>[] tilts = [new(), new()];
    private readonly List<AimTuning> tunings = [];
    private readonly SortedDictionary<int, double> unreachedByAim = [];
    private readonly HashSet<int> served = [];
    private readonly RateDips dips;

    public TimeTuning(TuningBench bench, CancellationToken timeUp)
        : base(bench)
    {
        times = bench.Task.Times;
        int[] all = [.. Enumerable.Range(0, times.Length)];
        int[] weak = [.. all.Where(time => times[time] > 0 || all.Length == 1)];
        int[] aims = Spread(weak);
        int pass = 0;
        do
        {
            using var stage = Stage.Begin(pass == 0 ? "looking for the ways to err" : "tuning for more decision times");
            WasCutShort = !bench.Finishes(() => TuneFor(aims, weak, stage), timeUp);
            Training = new MixtureTraining(bench, (side, _) => tilts[side], WasCutShort);
            weak = [.. all.Where(time => !unreachedByAim.ContainsKey(time) && Training.IsWeak(time))];
            dips = new RateDips(times, [.. all.Select(Training.Rate)], [.. unreachedByAim.Keys]);
            aims = [.. Spread(weak).Union(dips.Deepest).Order()];
            pass++;
        } while (pass < MostPasses && aims.Length > 0 && !WasCutShort);
    }

    public override MixtureTraining Training { get; }

    public override double Unreached(int time)
    {
        double byTuning = unreachedByAim.FirstOrDefault(aim => aim.Key >= time).Value;
        bool isProbed = Bench.Kinds.IsComplete && (served.Contains(time) || !WasCutShort);
        return byTuning + dips.Hidden(time) + (isProbed ? 0 : IRareSampler.UnseenByPlainTrials);
    }

    /// <summary>Some of these times, evenly spread, with the last.</summary>
    private static int[] Spread(int[] times) =>
        [
            .. Enumerable
                .Range(1, times.Length == 0 ? 0 : AimsAtOnce)
                .Select(step => times[((times.Length * step) - 1) / AimsAtOnce])
                .Distinct(),
        ];

    /// <summary>The latest first, since it is what users most want, and the others can start from its tilts.</summary>
    private void TuneFor(int[] aims, int[] weak, Stage stage)
    {
        for (int place = aims.Length - 1; place >= 0; place--)
        {
            int before = place == 0 ? -1 : aims[place - 1];
            Tune(aims[place], [.. weak.Where(time => time > before && time < aims[place])]);
            stage.Report((aims.Length - place) / (aims.Length + 1.0));
        }
    }

    /// <param name="aim">The index of a time.</param>
    /// <param name="earlier">Those before it that it is to serve as well.</param>
    private void Tune(int aim, int[] earlier)
    {
        AimTuning? later = tunings.Where(other => other.Aim > times[aim]).MinBy(other => other.Aim);
        var tuned = new AimTuning(Bench, times[aim], Bench.Threshold, later);
        (List<Tilt>[] found, double unreached) = TiltsOf(tuned, Array.ConvertAll(earlier, time => times[time]));
        tilts[0].AddRange(found[0]);
        tilts[1].AddRange(found[1]);
        tunings.Add(tuned);
        unreachedByAim[aim] = unreached;
        served.UnionWith([aim, .. earlier]);
    }
}
