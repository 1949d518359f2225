namespace MolLink.Simulation;

/// <summary>
/// The error that a step may make in each value. It is relative to that value alone, so neither its unit nor the size
/// of any other value matters. What is added to that covers the cases in which no relative error can be had.
/// </summary>
internal sealed class Tolerances
{
    public const double Relative = 1e-8;

    private const double Least = 1e-290;

    // A value that has decayed to a tiny share of its peak may yet grow back. It is followed, but in longer steps.
    private const double Decayed = 1e-20,
        RelativeWhenDecayed = 1e-6;

    // The absolute error of a value that starts at 0, as a share of its nominal size. See NominalSizes.
    private const double OfNominal = 1e-18;

    // An error is allowed if shifting time by this share would cause it. That lets a value rise from exactly 0.
    private const double OfTime = 1e-12;

    // Newton's iteration has to get well within the error, and cannot get within rounding.
    private const double OfRounding = 30;

    // The most that time and rounding may excuse, as a share of the peak, where a value may be about to be infinite.
    private const double NearSingularity = 1e-6;

    private readonly double end;
    private readonly NominalSizes nominalSizes;
    private readonly Cutoffs cutoffs;
    private readonly Scale[] scales;
    private double restarted,
        timeShift;

    public Tolerances(NetworkRates rates, Cutoffs cutoffs, double end)
    {
        (this.cutoffs, this.end, timeShift, nominalSizes) = (cutoffs, end, OfTime * end, new NominalSizes(rates));
        scales = [.. Enumerable.Range(0, rates.Size).Select(_ => new Scale())];
        (UnderflowLevels, Floors) = (new double[rates.Size], new double[rates.Size]);
    }

    /// <summary>What is left of each value when it has decayed out of sight. Its sign there means nothing.</summary>
    public double[] UnderflowLevels { get; }

    /// <summary>The absolute error of each value.</summary>
    public double[] Floors { get; }

    public double Peak(int place) => scales[place].Peak;

    public double Allowed(int place, StepCurve step)
    {
        double loose = ForTime(place, step) + ForRounding(place, step);

        // Steps shrink to the last bits of time after a jump in the laws, or else before a value becomes infinite.
        bool mayBeSingular = scales[place].IsEstablished && step.Length < 1e3 * timeShift && !IsUnsettled(step.Start);
        return ForSize(place, step) + (mayBeSingular ? Math.Min(loose, NearSingularity * scales[place].Peak) : loose);
    }

    /// <summary>Whether a value moves by more than this share of its peak.</summary>
    public bool Leaps(StepCurve step, double share = NearSingularity) =>
        scales
            .Index()
            .Any(entry => entry.Item.IsEstablished && Math.Abs(step.Rises[^1][entry.Index]) > share * entry.Item.Peak);

    /// <summary>Whether it is so small that no error in it would show.</summary>
    public bool IsOutOfSight(int place, double value) => Math.Abs(value) < 1e3 * Floors[place];

    /// <summary>Below this, a value that moves at this slope is as good as 0. One with a cutoff never is.</summary>
    public double Negligible(int place, double slope) =>
        cutoffs.Places.Contains(place) ? 0 : 0.01 * (Floors[place] + ForTime(place, Math.Abs(slope)));

    /// <summary>Whether most of what some value is allowed in this step is for the rounding of its rate.</summary>
    public bool LeansOnRounding(StepCurve step) =>
        Enumerable.Range(0, scales.Length).Any(place => IsNoisy(place, step));

    /// <summary>
    /// Rounding that is large at one point, as where a root leaves 0, excuses no error elsewhere. Just after a jump it
    /// is the end of the step that tells, since a root that is still exactly 0 shows no rounding.
    /// </summary>
    public void ReviseRounding(Linearisation atEnd, StepCurve step)
    {
        foreach ((int place, Scale scale) in scales.Index())
        {
            double rounding = OfRounding * atEnd.Rounding[place];
            scale.Rounding = IsUnsettled(step.Start) ? rounding : Math.Min(scale.Rounding, rounding);
        }
    }

    /// <summary>
    /// A value whose rate is mostly rounding, as is that of (1 + x) - 1 for a small x, moves in jerks. What it feeds
    /// can be followed no more closely than those jerks allow.
    /// </summary>
    public void PassOnRounding(Linearisation linear, StepCurve step)
    {
        Array.ForEach(scales, scale => scale.Inherited = 0);
        if (!LeansOnRounding(step))
        {
            return;
        }

        List<int> smooth = [.. Enumerable.Range(0, scales.Length)];
        while (smooth.FindIndex(place => IsNoisy(place, step)) is >= 0 and var index)
        {
            int source = smooth[index];
            smooth.RemoveAt(index);
            double noise = ForRounding(source, step);
            for (int place = 0; place < scales.Length; place++)
            {
                scales[place].Inherited += place == source ? 0 : Math.Abs(linear[place, source]) * noise;
            }
        }
    }

    /// <summary>A value starts, or an event sets it: its past says nothing of its scale.</summary>
    public void Set(int place, double value)
    {
        Scale scale = scales[place];
        (scale.Peak, scale.IsGrown, scale.IsResolved) = (Math.Abs(value), value != 0, value != 0);
        if (value == 0)
        {
            nominalSizes.StartsAtZero(place);
        }
    }

    /// <summary>The laws have jumped, and values may now move much faster than before.</summary>
    public void Restart(double time) => restarted = time;

    /// <summary>Whether values may still be too near a jump in the laws to have even their sign.</summary>
    public bool IsUnsettled(double time) => time - restarted < 1e4 * timeShift;

    /// <summary>After a step, which may have been cut short at these values.</summary>
    public void Follow(StepCurve step, double[] values)
    {
        foreach ((int place, Scale scale) in scales.Index())
        {
            scale.Peak = Math.Max(scale.Peak, Math.Abs(values[place]));
            scale.IsResolved |= NearSingularity * scale.Peak > scale.RoundingOver(step.End);
        }
    }

    /// <summary>Sets the absolute errors, and the cutoffs among the values.</summary>
    public void UpdateFloors(double time, double[] values, double[] slopes)
    {
        if (Array.Exists(scales, scale => !scale.IsGrown))
        {
            double young = Math.Min(Fastest(scales.Where(scale => scale.IsGrown)), 1e-4 * end);
            nominalSizes.Update(time, values, Math.Min(end, 10 * Math.Max(time - restarted, young)));
        }

        foreach ((int place, Scale scale) in scales.Index())
        {
            scale.IsGrown |= scale.Peak > 1e-3 * nominalSizes[place];
            double nominal = scale.IsGrown ? 0 : nominalSizes[place];
            ref double cutoff = ref values[scales.Length + place];
            cutoff = scale.IsEstablished
                ? Cutoffs.Lowered(cutoff, values[place], slopes[place], scale.Peak, timeShift)
                : Cutoffs.ForExpected(Math.Max(scale.Peak, nominal));
            Floors[place] = cutoffs.Places.Contains(place) ? cutoff / 4 : Least + (OfNominal * nominal);
            UnderflowLevels[place] = scale.Peak > 0 ? 10 * Least : 0;
        }
    }

    public void UpdateRates(double time, Linearisation linear)
    {
        foreach ((int place, Scale scale) in scales.Index())
        {
            (scale.Damping, scale.Rounding) = (Math.Abs(linear[place, place]), OfRounding * linear.Rounding[place]);
        }

        timeShift = OfTime * Math.Max(time, Fastest(scales));
    }

    private double Fastest(IEnumerable<Scale> among) =>
        Math.Clamp(1 / among.Select(scale => scale.Damping).DefaultIfEmpty().Max(), OfTime * end, end);

    private double ForSize(int place, StepCurve step)
    {
        double before = step.Origin[place],
            after = before + step.Rises[^1][place];
        double size = Math.Max(Math.Abs(before), Math.Abs(after));
        return (size * (size < Decayed * scales[place].Peak ? RelativeWhenDecayed : Relative)) + Floors[place];
    }

    // A rise that the rates do not bear out is a failure of Newton's iteration, and earns nothing.
    private double ForTime(int place, StepCurve step) =>
        ForTime(place, Math.Min(Math.Abs(step.Rises[^1][place]) / step.Length, step.Steepest[place]));

    private double ForTime(int place, double slope)
    {
        // At a late time, the shift could be longer than the whole of a fast reaction.
        double size = scales[place].IsResolved ? scales[place].Peak : nominalSizes[place];
        return size > 0 ? Math.Min(timeShift * slope, Relative * size) : timeShift * slope;
    }

    private double ForRounding(int place, StepCurve step) => scales[place].RoundingOver(step.Length);

    private bool IsNoisy(int place, StepCurve step) => ForRounding(place, step) > ForSize(place, step);
}
