using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>
/// The ends of the cells of time in which a tilt's factors are held. The first cell is the instant 0, in which what is
/// present from the start arrives.
/// </summary>
/// <param name="last">The last decision time.</param>
/// <param name="usualEvents">In a trial without a tilt.</param>
/// <param name="slots">No cell spans two of them.</param>
internal sealed class TiltGrid(double last, double usualEvents, Slots slots)
{
    // A cell costs about as much as some events, and a factor cannot follow the counts more closely than they change.
    private const double EventsOfACell = 8,
        FewestEvenCells = 32,
        MostEvenCells = 96;

    // How much wider each cell is than the last, going back from an aim and on from the start.
    private const double GrowthFromAim = 1.3,
        GrowthFromStart = 2;

    // Of a tilt's span, the part just before its aim that needs no finer cells.
    private const double FinestShareOfSpan = 1.0 / 30;

    // A cell's end serves for a wanted one that is nearer than this share of its distance from the aim or the start.
    private const double NearEnough = 0.1;

    private readonly int evenCells = (int)Math.Clamp(usualEvents / EventsOfACell, FewestEvenCells, MostEvenCells);

    /// <summary>The shortest episode that is resolved: a fraction of the usual time between two events.</summary>
    public double Finest => last / Math.Clamp(4 * usualEvents, 1e3, 1e7);

    /// <summary>For tuning: even cells, and finer ones for short episodes near the start and the aim.</summary>
    /// <param name="aim">Where the grid ends.</param>
    public double[] Towards(double aim)
    {
        IEnumerable<double> fine = Approach(aim, Finest).Concat(Steps(Finest, GrowthFromStart));
        return [.. Even().Concat(fine).Concat(slots.Edges).Where(time => time < aim).Append(aim).Distinct().Order()];
    }

    /// <summary>These times, even cells, and the finer ones that the tilts need.</summary>
    public double[] For(double[] times, IEnumerable<Tilt> tilts)
    {
        var ends = new SortedSet<double>(times.Concat(slots.Edges.Where(edge => edge < times[^1])));
        void Want(double time, double tolerance)
        {
            if (time > 0 && time < times[^1] && ends.GetViewBetween(time - tolerance, time + tolerance).Count == 0)
            {
                ends.Add(time);
            }
        }

        double evenTolerance = 0.4 * last / evenCells;
        Array.ForEach([.. Even()], time => Want(time, evenTolerance));
        foreach (Tilt tilt in tilts)
        {
            IEnumerable<double> wanted = tilt.Breaks.Concat(Approach(tilt.Aim, FinestShareOfSpan * tilt.Span));
            foreach (double time in wanted.Append(tilt.Aim).Where(tilt.ActsAt))
            {
                Want(time, Math.Min(evenTolerance, NearEnough * Math.Min(time, tilt.Aim - time)));
            }
        }

        return [.. ends];
    }

    /// <summary>The time by which a cell's factors are chosen.</summary>
    public static double Middle(double[] ends, int cell) => cell == 0 ? 0 : (ends[cell - 1] + ends[cell]) / 2;

    private IEnumerable<double> Even() => Enumerable.Range(0, evenCells).Select(cell => last * cell / evenCells);

    private IEnumerable<double> Approach(double aim, double finest) =>
        Steps(finest, GrowthFromAim).Select(toGo => aim - toGo).Where(time => time > 0);

    /// <summary>A geometric series, until its steps are as wide as the even cells.</summary>
    private IEnumerable<double> Steps(double first, double growth)
    {
        for (double distance = first; distance > 0 && distance * (growth - 1) < last / evenCells; distance *= growth)
        {
            yield return distance;
        }
    }
}
