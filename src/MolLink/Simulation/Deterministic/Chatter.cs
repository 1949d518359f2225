using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// A switch that acts on its own argument through a lag overshoots, less each time and ever more often. Once that
/// ripple is small, the solution slides along the edge as if the switch could see a little ahead. It does not while
/// the ripple may be firing an event.
/// </summary>
internal sealed class Chatter(IReadOnlyList<Switch> switches, NetworkRates rates, Tolerances tolerances)
{
    // The ripple that may be dropped, as a share of a value's peak.
    private const double SmallRipple = 1e-4;
    private const double CyclesAhead = 3;

    // As a share of a cycle. A correction of first order holds only for a short one.
    private const double LongestDelay = 1e-3;

    private readonly double[] near = new double[rates.Size],
        far = new double[rates.Size];
    private readonly Switch[] triggers = [.. switches.Where(one => one.Trigger is not null)];
    private readonly double[] point = new double[rates.Places];

    /// <summary>Starts such a slide if it is due, and says so.</summary>
    /// <param name="passages">The switches of one edge, which are on it.</param>
    /// <param name="values">Left as they were.</param>
    /// <param name="time">Now.</param>
    public bool TrySlide(Passage[] passages, double[] values, double time)
    {
        Switch leader = passages[0].Switch;
        if (!leader.Crossings.AreQuickening || !IsRippleSmall(passages, leader.Crossings.Cycle, values, time))
        {
            return false;
        }

        Formula argument = leader.Argument.Formula;
        double lead = CyclesAhead * leader.Crossings.Cycle;
        var slide = new Slide(passages, argument + (lead * Drift(argument, values, time)));
        rates.Slides.Add(slide);
        rates.Balance(time, values);
        if (slide.NearSpeed > 0 && slide.FarSpeed < 0 && KeepsEvents(slide, leader.Crossings.Cycle, values, time))
        {
            return true;
        }

        rates.Slides.Remove(slide);
        return false;
    }

    /// <summary>
    /// An edge is seen only once it is passed by more than rounding. That delay would feed the ripple in every cycle,
    /// so the values are corrected to what a switch at the right time would have left.
    /// </summary>
    public void Backdate(Passage[] passages, double[] values, double time)
    {
        MeasureSides(passages, values, time);
        Formula argument = passages[0].Switch.Argument.Formula;
        CrossingTimes crossings = passages[0].Switch.Crossings;
        Sensitivity sensitivity = new Sensitivity().Measure(argument, values, time);
        double drift = sensitivity.Drift(near);
        crossings.AddError(drift == 0 ? 0 : sensitivity.Rounding / Math.Abs(drift));
        if (crossings.AreMiscounted && Array.Find(triggers, one => one.Crossings.AreQuickening) is { } counted)
        {
            throw TooFast(counted, time);
        }

        double delay = (argument.Evaluate(values, time) - passages[0].On) / drift;
        if (Math.Abs(delay) < LongestDelay * crossings.Cycle)
        {
            for (int place = 0; place < rates.Size; place++)
            {
                values[place] += delay * (far[place] - near[place]);
            }
        }
    }

    /// <summary>Refuses to go on if a trigger has come within a ripple that is no longer followed.</summary>
    public void CheckTriggers(double[] values, double time)
    {
        foreach (Slide slide in rates.Slides)
        {
            if (Toggled(slide, values, time) is { } one)
            {
                throw TooFast(one, time);
            }
        }
    }

    private static ScenarioException TooFast(Switch one, double time) =>
        new(
            null,
            FormattableString.Invariant($"the rate equations cannot be followed past time {time:G6}: ")
                + $"{one.Trigger} may fire in each cycle of a law "
                + "that switches too fast to follow; give that law two thresholds, or make it smooth"
        );

    private bool KeepsEvents(Slide slide, double cycle, double[] values, double time)
    {
        if (triggers.Length > 0)
        {
            slide.Ripple = new Ripple(rates, slide, cycle, (CyclesAhead + 1) * cycle, values, time);
        }

        return Toggled(slide, values, time) is null;
    }

    private Switch? Toggled(Slide slide, double[] values, double time) =>
        slide.Ripple is { } ripple ? Array.Find(triggers, one => ripple.MayToggle(one, values, time)) : null;

    private void MeasureSides(Passage[] passages, double[] values, double time)
    {
        values.CopyTo(point, 0);
        Array.ForEach(passages, passage => point[passage.Switch.Place] = passage.Near);
        rates.Slopes(time, point, near);
        Array.ForEach(passages, passage => point[passage.Switch.Place] = passage.Far);
        rates.Slopes(time, point, far);
    }

    private bool IsRippleSmall(Passage[] passages, double cycle, double[] values, double time)
    {
        MeasureSides(passages, values, time);

        // A triangular wave strays furthest from its mean when its halves are equal.
        return Enumerable
            .Range(0, rates.Size)
            .All(place => cycle / 8 * Math.Abs(far[place] - near[place]) <= SmallRipple * tolerances.Peak(place));
    }

    /// <summary>How fast an argument changes, as a formula.</summary>
    private Formula Drift(Formula argument, double[] values, double time)
    {
        Sensitivity sensitivity = new Sensitivity().Measure(argument, values, time);
        Formula drift = sensitivity.TimeSlope;
        foreach (Flux flux in rates.Fluxes)
        {
            double weight = flux.Changes.Sum(change => change.Count * sensitivity.SlopeAgainst(change.Species));
            drift = weight == 0 ? drift : drift + (weight * flux.Law);
        }

        return drift;
    }
}
