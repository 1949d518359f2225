namespace MolLink.Simulation;

/// <summary>
/// The nominal size of a value that starts at 0 is what it is about to come to, judged by what feeds it. That gives it
/// a scale before it has one, so that it is not followed up through hundreds of powers of ten.
/// </summary>
internal sealed class NominalSizes(NetworkRates rates)
{
    private readonly (Flux Flux, int Count)[][] flows = Flows(rates);
    private readonly double[] point = new double[rates.Places];

    // In the order in which they were first fed, and so each after its source.
    private readonly List<int> fed = [];
    private readonly List<int> unfed = [];

    public double this[int place] => Math.Abs(point[place]);

    public void StartsAtZero(int place)
    {
        if (!fed.Contains(place) && !unfed.Contains(place))
        {
            unfed.Add(place);
        }
    }

    public void Update(double time, double[] values, double horizon)
    {
        values.CopyTo(point, 0);
        HashSet<int> starved = [.. fed.Where(place => !Foresee(place, time, horizon))];
        fed.RemoveAll(starved.Contains);
        unfed.AddRange(starved);
        for (int before = -1; before < fed.Count; )
        {
            before = fed.Count;
            int[] found = [.. unfed.Where(place => Foresee(place, time, horizon))];
            fed.AddRange(found);
            unfed.RemoveAll(found.ToHashSet().Contains);
        }
    }

    private static (Flux, int)[][] Flows(NetworkRates rates)
    {
        var byPlace = rates
            .Fluxes.SelectMany(flux => flux.Changes.Select(change => (flux, change)))
            .ToLookup(entry => entry.change.Species, entry => (entry.flux, entry.change.Count));
        return [.. Enumerable.Range(0, rates.Size).Select(place => byPlace[place].ToArray())];
    }

    /// <summary>Says whether anything feeds it.</summary>
    private bool Foresee(int place, double time, double horizon)
    {
        // A little ahead, for a source that time itself starts from 0.
        double now = point[place],
            soon = time + (0.01 * horizon),
            reached = horizon * Slope(place, 0, soon);
        if (reached == 0 || !double.IsFinite(reached))
        {
            point[place] = now;
            return false;
        }

        // A loss may balance the feed long before that. Find the power of ten at which it does.
        for (int decades = Slope(place, reached, soon) / reached < 0 ? 128 : 0; decades > 0; decades /= 2)
        {
            double lower = reached * Math.Pow(10, -decades);
            reached = Slope(place, lower, soon) / reached < 0 ? lower : reached;
        }

        double atReached = Slope(place, reached, soon),
            atZero = Slope(place, 0, soon);
        reached *= atReached / atZero < 0 ? atZero / (atZero - atReached) : 1;
        point[place] = Math.Abs(reached) > Math.Abs(now) ? reached : now;
        return true;
    }

    private double Slope(int place, double value, double time)
    {
        point[place] = value;
        double slope = rates.Input(place, time);
        foreach ((Flux flux, int count) in flows[place])
        {
            slope += count * flux.At(time, point);
        }

        return slope;
    }
}
