using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Keeps the switches of one solution in step with their arguments.</summary>
internal sealed class SwitchState(
    IReadOnlyList<Switch> switches,
    NetworkRates rates,
    Tolerances tolerances,
    ErrorMargins margins
)
{
    // Edges that are reached within this share of the time of one another are reached at once.
    private const double SameInstant = 1e-12;

    private readonly RootSearch search = new(rates.Places, tolerances.UnderflowLevels);
    private readonly Chatter chatter = new(switches, rates, tolerances);
    private readonly Sensitivity sensitivity = new();
    private readonly double[] slopes = new double[rates.Size],
        point = new double[rates.Places];

    private IEnumerable<Switch> Free => switches.Where(one => SlideOf(one) is null);

    public void Start(double[] values)
    {
        foreach (Switch one in switches)
        {
            one.Seen = one.Argument.Formula.Evaluate(values, 0);
            one.Set(values, one.SettingFor(one.Seen));
        }
    }

    /// <summary>When in a step a switch first leaves its range or a slide ends; infinite if none does.</summary>
    public double FirstChange(StepCurve curve)
    {
        double first = FirstSlideEnd(curve);
        foreach (Switch one in Free)
        {
            first = Math.Min(first, search.First(curve, one.Argument, one.Range, Math.Min(first, curve.End)));
        }

        return first;
    }

    /// <summary>Whether a switch changes and changes back, in a step that is too short for the clock.</summary>
    public bool ChangesBack(StepCurve curve) =>
        Free.Any(one => search.LeavesAndReturns(curve, one.Argument, one.Range));

    /// <summary>Notes the arguments at a new time.</summary>
    public void Look(double[] values, double time)
    {
        foreach (Switch one in switches)
        {
            one.Seen = one.Argument.Formula.Evaluate(values, time);
        }
    }

    /// <summary>Throws if a slide may be losing events.</summary>
    public void CheckSlides(double[] values, double time) => chatter.CheckTriggers(values, time);

    /// <summary>After an event, sets each switch whose argument it has moved.</summary>
    public void FollowEvent(double[] values, double time) => FollowJumps(values, time, (_, value) => value);

    /// <summary>
    /// Takes the switches that have reached an edge onto it, and then across it or into a slide. Triggers are looked at
    /// in each of those states, so that "equals" holds for an instant. Says whether anything changed.
    /// </summary>
    public bool Cross(double[] values, double time, Action settleEvents)
    {
        bool changed = false;
        while (Arrivals(values, time, ref changed) is { Count: > 0 } passages)
        {
            changed = true;
            TakeBackExcess(passages, values, time);
            Look(values, time);
            foreach (Passage passage in passages)
            {
                Count(passage.Switch, time);
                passage.Switch.Set(values, passage.On);
            }

            FollowSwitches(values, time, passages);
            double[] seen = [.. passages.Select(passage => passage.Switch.Seen)];
            settleEvents();
            Pass([.. passages.Where((passage, index) => passage.Switch.Seen == seen[index])], values, time);
            FollowSwitches(values, time, []);
            settleEvents();
            EndSlides(values, time, settleEvents);
        }

        return EndSlides(values, time, settleEvents) || changed;
    }

    /// <summary>Says whether any ended.</summary>
    public bool EndSlides(double[] values, double time, Action settleEvents)
    {
        bool ended = false;
        for (rates.Balance(time, values); rates.Slides.Find(slide => slide.IsOver) is { } slide; ended = true)
        {
            rates.Slides.Remove(slide);
            foreach (Passage passage in slide.Passages)
            {
                passage.Switch.Set(values, slide.NearSpeed < 0 ? passage.Near : passage.Far);
            }

            FollowSwitches(values, time, []);
            settleEvents();
            rates.Balance(time, values);
        }

        return ended;
    }

    private static void Count(Switch crossed, double time)
    {
        crossed.Crossings.Add(time);
        if (crossed.Crossings.AreEndless)
        {
            throw new ScenarioException(
                null,
                FormattableString.Invariant(
                    $"the rate equations cannot be followed past time {time:G6}: {crossed.Argument.Owner} "
                ) + "switches back and forth without end there; give it two thresholds, or make it smooth"
            );
        }
    }

    private Slide? SlideOf(Switch one) =>
        rates.Slides.Find(slide => Array.Exists(slide.Passages, passage => passage.Switch == one));

    private void TakeBackExcess(List<Passage> passages, double[] values, double time)
    {
        ILookup<bool, Passage> byChatter = passages.ToLookup(passage => passage.Switch.Crossings.AreQuickening);
        foreach (Passage[] edge in Passage.ByEdge(byChatter[true], values, time))
        {
            chatter.Backdate(edge, values, time);
        }

        foreach (Passage passage in byChatter[false])
        {
            LandOnEdge(passage, values, time);
        }
    }

    /// <summary>Takes back the last bits by which an amount has passed an edge: a root would magnify them.</summary>
    private void LandOnEdge(Passage passage, double[] values, double time)
    {
        if (passage.Switch.Driver is not { } place)
        {
            return;
        }

        Formula argument = passage.Switch.Argument.Formula;
        double slope = sensitivity.Measure(argument, values, time).SlopeAgainst(place);
        double excess = (argument.Evaluate(values, time) - passage.On) / slope;
        values[place] -= Math.Abs(excess) <= margins.Values[place] ? excess : 0;
    }

    private double FirstSlideEnd(StepCurve curve)
    {
        bool IsOver(double time)
        {
            curve.ValuesAt(time, point);
            rates.Balance(time, point);
            return rates.Slides.Exists(slide => slide.IsOver);
        }

        const int Checkpoints = 8;
        for (int checkpoint = 1; checkpoint <= Checkpoints && rates.Slides.Count > 0; checkpoint++)
        {
            double early = curve.Start,
                late = Math.Min(curve.End, curve.Start + (curve.Length * checkpoint / Checkpoints));
            if (!IsOver(late))
            {
                continue;
            }

            for (int halving = 0; halving < 50; halving++)
            {
                double middle = early + ((late - early) / 2);
                (early, late) = IsOver(middle) ? (early, middle) : (middle, late);
            }

            return late;
        }

        return double.PositiveInfinity;
    }

    private List<Passage> Arrivals(double[] values, double time, ref bool changed)
    {
        List<Passage> passages = [];
        rates.Slopes(time, values, slopes);
        foreach (Switch one in Free)
        {
            double setting = values[one.Place],
                edge = one.EdgeNear(one.Seen);
            (double drift, double reach) = Motion(one, values, time);
            int direction = Direction(one, drift, reach);
            if (direction != 0 && double.IsFinite(one.Seen))
            {
                passages.Add(new Passage(one, direction, setting, edge, one.Beside(edge, direction)));
            }
            else if (direction != 0 || double.IsNaN(setting) != double.IsNaN(one.Seen))
            {
                one.Set(values, one.SettingFor(one.Seen));
                changed = true;
            }
        }

        return passages;
    }

    /// <summary>Which way the argument has left its range, or is just about to; otherwise 0.</summary>
    private int Direction(Switch one, double drift, double reach)
    {
        (double low, double high) = one.Range;
        double noise = 2 * sensitivity.Uncertainty(tolerances.UnderflowLevels);
        if (one.Seen - high > noise || (drift > 0 && high - one.Seen <= reach))
        {
            return 1;
        }

        return low - one.Seen > noise || (drift < 0 && one.Seen - low <= reach) ? -1 : 0;
    }

    /// <summary>How fast the argument moves, and how near it must be to an edge to count as on it.</summary>
    private (double Drift, double Reach) Motion(Switch one, double[] values, double time)
    {
        double drift = sensitivity.Measure(one.Argument.Formula, values, time).Drift(slopes);

        // A fast reaction at a late time can cover much ground in such an instant.
        double instant = SameInstant * time;
        double most = (Math.Abs(sensitivity.TimeSlope) * instant) + sensitivity.Uncertainty(margins.Values);
        return (drift, Math.Min(Math.Abs(drift) * instant, most));
    }

    /// <summary>An argument that another switch drops onto an edge is on it, as is rem(x, 10) at x = 10.</summary>
    private void FollowSwitches(double[] values, double time, List<Passage> passages) =>
        FollowJumps(values, time, (one, value) =>
        {
            passages.RemoveAll(passage => passage.Switch == one);
            double edge = one.EdgeNear(value),
                reach = Motion(one, values, time).Reach;
            return Math.Abs(value - edge) <= reach + (8 * sensitivity.Rounding) ? edge : value;
        });

    private void FollowJumps(double[] values, double time, Func<Switch, double, double> takenAs)
    {
        foreach (Switch one in switches)
        {
            double value = one.Argument.Formula.Evaluate(values, time);
            if (value.Equals(one.Seen))
            {
                continue;
            }

            one.Seen = value;
            if (SlideOf(one) is { } slide)
            {
                rates.Slides.Remove(slide);
                Array.ForEach(slide.Passages, passage => passage.Switch.Set(values, passage.On));
            }

            one.Set(values, one.SettingFor(takenAs(one, value)));
        }
    }

    /// <summary>From the edge, each switch goes where the laws take it.</summary>
    private void Pass(Passage[] passages, double[] values, double time)
    {
        double[] Speeds(Func<Passage, double> setting)
        {
            values.CopyTo(point, 0);
            Array.ForEach(passages, passage => point[passage.Switch.Place] = setting(passage));
            rates.Slopes(time, point, slopes);
            return [.. passages.Select(passage => passage.Direction * Motion(passage.Switch, values, time).Drift)];
        }

        double[] onEdge = Speeds(passage => passage.On),
            beyond = Speeds(passage => passage.Far);
        List<Passage> turnedBack = [],
            goingOn = [];
        foreach ((int index, Passage passage) in passages.Index())
        {
            if (beyond[index] < 0 || onEdge[index] < 0)
            {
                turnedBack.Add(beyond[index] < 0 ? passage : passage with { Far = passage.On });
            }
            else if (onEdge[index] != 0)
            {
                goingOn.Add(passage);
            }
        }

        foreach (Passage[] edge in Passage.ByEdge(turnedBack, values, time))
        {
            rates.Slides.Add(new Slide(edge, edge[0].Switch.Argument.Formula) { Pinned = edge[0].Switch.Driver });
        }

        foreach (Passage[] edge in Passage.ByEdge(goingOn, values, time))
        {
            if (!chatter.TrySlide(edge, values, time))
            {
                Array.ForEach(edge, passage => passage.Switch.Set(values, passage.Far));
            }
        }
    }
}
