namespace MolLink.Simulation;

/// <summary>
/// An amount that is fed below its cutoff has the right flows, but the size that the straight line gives it. There it
/// is in balance with its feed, so its true size is where the root itself would drain that feed.
/// </summary>
internal sealed class Equilibria(NetworkRates rates, Cutoffs cutoffs)
{
    // Halving the range of the logarithm this often leaves only rounding.
    private const int Halvings = 64;

    private readonly double[] point = new double[rates.Places],
        slopes = new double[rates.Size];

    /// <summary>Gives each such amount its true size, for output.</summary>
    public void Restore(double[] amounts, double[] values, double time)
    {
        foreach (int place in cutoffs.Places)
        {
            double cutoff = values[rates.Size + place];
            if (values[place] != 0 && Math.Abs(values[place]) < cutoff)
            {
                amounts[place] = Balance(place, cutoff, values, time) ?? amounts[place];
            }
        }
    }

    private double? Balance(int place, double cutoff, double[] values, double time)
    {
        values.CopyTo(point, 0);
        point[rates.Size + place] = Cutoffs.Least;
        double feed = Slope(place, 0, time),
            low = Cutoffs.Least,
            high = cutoff;
        if (!(feed > 0 && Slope(place, high, time) < 0))
        {
            return null;
        }

        if (Slope(place, low, time) < 0)
        {
            return 0;
        }

        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = Slope(place, middle, time) > 0 ? (middle, high) : (low, middle);
        }

        // One that takes long to fill is still on its way.
        return high / feed < Tolerances.Relative * time ? high : null;
    }

    private double Slope(int place, double amount, double time)
    {
        point[place] = amount;
        rates.Slopes(time, point, slopes);
        return slopes[place];
    }
}
