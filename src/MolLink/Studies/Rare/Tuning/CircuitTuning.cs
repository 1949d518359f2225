namespace MolLink.Studies;

/// <summary>Tunes tilts for a few decision times, the aims, then where they serve poorly or the rate dips.</summary>
internal sealed class CircuitTuning
{
    private const int AimsAtOnce = 6,
        MostPasses = 4;

    // From this share of all errors on, a tilt gets a milder copy, and copies for earlier episodes.
    private const double Matters = 0.01;

    // Where a time has no tilt, or some reaction cannot be tilted, only as much as plain trials show is known.
    private const double UnseenByPlainTrials = 1e-3;

    private readonly TuningBench bench;
    private readonly double? threshold;
    private readonly List<Tilt>[] tilts =
    [
        [],
        [],
    ];
    private readonly List<AimTuning> tunings = [];
    private readonly SortedDictionary<int, double> unreachedByAim = [];
    private readonly HashSet<int> served = [];
    private readonly RateDips dips;

    /// <param name="bench">Runs the trials, none of which is scored.</param>
    /// <param name="threshold">On the output. Null for the best.</param>
    /// <param name="timeUp">Ends the tuning with the aims that are done.</param>
    public CircuitTuning(TuningBench bench, double? threshold, CancellationToken timeUp)
    {
        (this.bench, this.threshold) = (bench, threshold);
        int[] all = [.. Enumerable.Range(0, bench.Times.Length)];
        int[] weak = [.. all.Where(time => bench.Times[time] > 0 || all.Length == 1)];
        int[] aims = Spread(weak);
        int pass = 0;
        do
        {
            using var stage = Stage.Begin(pass == 0 ? "looking for the ways to err" : "tuning for more decision times");
            WasCutShort = !bench.Finishes(() => TuneFor(aims, weak, stage), timeUp);
            Training = new MixtureTraining(bench, tilts, threshold, WasCutShort);
            weak = [.. all.Where(time => !unreachedByAim.ContainsKey(time) && Training.IsWeak(time))];
            dips = new RateDips(bench.Times, [.. all.Select(Training.Rate)], [.. unreachedByAim.Keys]);
            aims = [.. Spread(weak).Union(dips.Deepest).Order()];
        } while (++pass < MostPasses && aims.Length > 0 && !WasCutShort);
    }

    /// <summary>Of all the tilts.</summary>
    public MixtureTraining Training { get; private set; }

    public bool WasCutShort { get; }

    /// <inheritdoc cref="IRareSampler.Unreached"/>
    public double Unreached(int time)
    {
        double byTuning = unreachedByAim.FirstOrDefault(aim => aim.Key >= time).Value;
        bool isProbed = bench.Kinds.IsComplete && (served.Contains(time) || !WasCutShort);
        return byTuning + dips.Hidden(time) + (isProbed ? 0 : UnseenByPlainTrials);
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
        double[] times = bench.Times;
        AimTuning? later = tunings.Where(other => other.Aim > times[aim]).MinBy(other => other.Aim);
        var tuned = new AimTuning(bench, times[aim], threshold, later);
        double unreached = tuned.Unreached;
        for (int symbol = 0; symbol < 2; symbol++)
        {
            foreach ((Tilt tilt, double chance) in tuned.TiltsOf(symbol))
            {
                bool matters = chance > Matters * tuned.Total;
                (Tilt[] copies, double uncovered) = matters
                    ? TiltCopies.ForLatching(bench, tuned, symbol, tilt)
                    : ([], 0);
                IEnumerable<Tilt> forTimes = TiltCopies.ForTimes(tilt, earlier.Select(time => times[time]));
                tilts[symbol].AddRange([tilt, .. copies.Length == 0 ? forTimes : copies]);
                tilts[symbol].AddRange(matters ? [tilt.Milder()] : []);
                unreached += uncovered;
            }
        }

        tunings.Add(tuned);
        unreachedByAim[aim] = unreached;
        served.UnionWith([aim, .. earlier]);
    }
}
