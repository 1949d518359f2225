namespace MolLink.Simulation;

/// <summary>
/// Finds a step that takes a value through 0 faster than its rate there allows. A saturating law such as A / (K + A)
/// is the same on both sides of 0 but for a dip as narrow as K, so a step that jumps the dip shows no error.
/// </summary>
internal sealed class ZeroBarrier(NetworkRates rates, Tolerances tolerances, ErrorMargins margins)
{
    // A rate at 0 that is less than this share of the rate beyond is a dip, which the steps must resolve.
    private const double Dip = 0.5;

    // A fall that ends within this share of the time is too near the error that steps may make in the time.
    private const double LastFall = 1e-10;

    // A value that multiplies by more than this in one step may have left a dip that it had settled in.
    private const double Leap = 100;

    private const int Bisections = 60;

    private readonly double[] point = new double[rates.Places],
        slopes = new double[rates.Size];

    // The sign that each value has by right, which is not the one it has if its error took it across.
    private readonly double[] sides = new double[rates.Size];

    /// <summary>A value starts, or an event sets it.</summary>
    public void Set(int place, double value) => sides[place] = Side(value);

    /// <summary>After a step, which may have been cut short at this time and these values.</summary>
    public void Follow(StepCurve step, double time, double[] values)
    {
        for (int place = 0; place < rates.Size; place++)
        {
            double value = values[place];
            bool isByError =
                IsAstray(place, value)
                && Math.Abs(value) <= margins.Values[place]
                && Outwards(step, place, step.ShareAt(time), value).AtZero <= 0;
            sides[place] = isByError ? sides[place] : Side(value);
        }
    }

    /// <summary>The value that jumps its dip first, and the share of the step at which it does.</summary>
    public (int Place, double Share)? FirstJump(StepCurve step)
    {
        (int Place, double Share)? first = null;
        for (int place = 0; place < rates.Size; place++)
        {
            double share = StartsAtZero(step, place) ? WrongStart(step, place) : Jump(step, place);
            first = share < (first?.Share ?? double.PositiveInfinity) ? (place, share) : first;
        }

        return first;
    }

    /// <summary>Whether the value starts so near 0, in size and in time, that it is as good as there.</summary>
    public bool IsReached(StepCurve step, int place, double share)
    {
        double start = step.Origin[place];
        bool isSmall = share > 0 && Math.Abs(start) <= Tolerances.Relative * tolerances.Peak(place);
        return IsAstray(place, start) || (isSmall && share * step.Length <= LastFall * step.Start);
    }

    // Math.Sign throws for a value that is not a number.
    private static double Side(double value) => value == 0 ? 0 : Math.CopySign(1, value);

    private bool IsAstray(int place, double value) => value * sides[place] < 0;

    private bool StartsAtZero(StepCurve step, int place) =>
        step.Origin[place] == 0 || IsAstray(place, step.Origin[place]);

    // A value that leaves 0 against its rate there has found the law's other branch.
    private double WrongStart(StepCurve step, int place)
    {
        double reached = step.Origin[place] + step.Rises[^1][place];
        if (reached == 0)
        {
            return double.PositiveInfinity;
        }

        (double atZero, double beyond) = Outwards(step, place, 1, reached);
        double needed = IsAstray(place, reached) ? Dip * beyond : 0;
        return beyond > 0 && atZero < needed ? 0 : double.PositiveInfinity;
    }

    private double Jump(StepCurve step, int place)
    {
        // The curve may pass 0 and be back by the end of the step.
        (double early, double late) = step.Turns(place);
        foreach (double far in (ReadOnlySpan<double>)[early, late, 1])
        {
            if (!IsAcross(step, place, far))
            {
                continue;
            }

            double share = Crossing(step, place, far);
            (double atZero, double beyond) = Outwards(step, place, share, step.ValueAtShare(far, place));
            if (beyond > 0 && atZero < Dip * beyond)
            {
                return share;
            }
        }

        return Escapes(step, place) ? 0 : double.PositiveInfinity;
    }

    // A second drain can hold a value just across 0, with the rest of the dip still before it.
    private bool Escapes(StepCurve step, int place)
    {
        double start = step.Origin[place],
            reached = start + step.Rises[^1][place];
        if (reached / start <= (Math.Abs(start) <= margins.Values[place] ? 1 : Leap))
        {
            return false;
        }

        (double atStart, double beyond) = Outwards(step, place, 1, reached, start);
        return beyond > 0 && atStart < beyond / Leap;
    }

    private static bool IsAcross(StepCurve step, int place, double share) =>
        step.ValueAtShare(share, place) * Side(step.Origin[place]) < 0;

    private static double Crossing(StepCurve step, int place, double far)
    {
        double near = 0;
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (near + far) / 2;
            (near, far) = IsAcross(step, place, middle) ? (near, middle) : (middle, far);
        }

        return far;
    }

    /// <summary>The rates towards a value's far side, at or near 0 and there, with the other values alike.</summary>
    private (double AtZero, double Beyond) Outwards(
        StepCurve step,
        int place,
        double share,
        double beyond,
        double near = 0
    )
    {
        step.Origin.CopyTo(point, 0);
        for (int other = 0; other < rates.Size; other++)
        {
            point[other] = step.ValueAtShare(share, other);
        }

        // The input may jump at the end of the step.
        double time = Math.Min(step.Start + (share * step.Length), Math.Max(Math.BitDecrement(step.End), step.Start));
        return (RateAt(near), RateAt(beyond));

        double RateAt(double value)
        {
            point[place] = value;
            rates.Slopes(time, point, slopes);
            return slopes[place] * Side(beyond);
        }
    }
}
