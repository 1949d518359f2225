namespace MolLink.Simulation;

/// <summary>How far each value may be off, at the most, from what earlier steps allowed.</summary>
internal sealed class ErrorMargins(int size, Tolerances tolerances, Cutoffs cutoffs)
{
    // The errors of several steps add up.
    private const double OfAllowed = 10;

    public double[] Values { get; } = new double[size];

    /// <summary>A value starts, or an event sets it.</summary>
    public void Set(int place, double value) => Values[place] = Tolerances.Relative * Math.Abs(value);

    public void Follow(StepCurve step, Linearisation linear)
    {
        for (int place = 0; place < size; place++)
        {
            // Below its cutoff a value is pulled back to 0 at once, and so an old error there is soon gone.
            double old = Values[place] * (cutoffs.Places.Contains(place) ? 0.5 : 1);
            double fresh = OfAllowed * tolerances.Allowed(place, step);
            Values[place] = old > fresh ? Math.Max(fresh, double.MinNumber(old, Damped(place, step, linear))) : fresh;
        }
    }

    /// <summary>A value that decays forgets its old error, unless the errors of others keep it up.</summary>
    private double Damped(int place, StepCurve step, Linearisation linear)
    {
        double damping = -linear[place, place],
            inflow = 0;
        if (damping <= 0)
        {
            return Values[place];
        }

        (int first, int last) = linear.Band(place);
        for (int other = first; other <= last; other++)
        {
            inflow += other == place ? 0 : Math.Abs(linear[place, other]) * Values[other];
        }

        return (Values[place] + (inflow * step.Length)) / (1 + (damping * step.Length));
    }
}
