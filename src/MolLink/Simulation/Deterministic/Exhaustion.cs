namespace MolLink.Simulation;

/// <summary>
/// An amount that drains by its own root runs out in a finite time, and a condition may wait for that. Below its cutoff
/// it would only decay, so it is emptied there. See <see cref="Powers.WithCutoff"/>.
/// </summary>
internal sealed class Exhaustion(NetworkRates rates, Cutoffs cutoffs)
{
    private readonly double[] slopes = new double[rates.Size];

    /// <summary>Sets to 0 each that has fallen below its cutoff and that nothing feeds. Says whether any was.</summary>
    public bool Empty(StepCurve step, double[] values, double time)
    {
        bool any = false;
        foreach (int place in cutoffs.Places)
        {
            double left = values[place];
            if (left != 0 && Math.Abs(left) < Math.Min(Math.Abs(step.Origin[place]), values[rates.Size + place]))
            {
                values[place] = 0;
                rates.Slopes(time, values, slopes);
                values[place] = slopes[place] == 0 ? 0 : left;
                any |= slopes[place] == 0;
            }
        }

        return any;
    }
}
