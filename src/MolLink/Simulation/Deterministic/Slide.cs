using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// An edge towards which the laws on both sides push, as at a thermostat. The solution then runs along it, with the
/// mix of the two laws that keeps it there (Filippov's). That is the limit of ever faster switching.
/// </summary>
/// <param name="passages">All the switches that have this edge.</param>
/// <param name="edge">What the mix holds still. It rises with the argument of the first switch.</param>
internal sealed class Slide(Passage[] passages, Formula edge)
{
    public Passage[] Passages => passages;

    /// <summary>Rises from the near side to the far side.</summary>
    public Formula Edge { get; } = passages[0].Direction * edge;

    /// <summary>The share of the time that is spent on the far side.</summary>
    public double FarShare { get; set; }

    /// <summary>How fast the law of the near side would carry the solution across the edge.</summary>
    public double NearSpeed { get; set; }

    /// <summary>The same for the far side, and so negative while the slide lasts.</summary>
    public double FarSpeed { get; set; }

    /// <summary>The amount that it holds still, if its edge depends on just one.</summary>
    public int? Pinned { get; init; }

    /// <summary>What it leaves out, if its switch acts through a lag.</summary>
    public Ripple? Ripple { get; set; }

    /// <summary>By a margin, so that the solution leaves the edge and does not turn back at once.</summary>
    public bool IsOver => Math.Max(-NearSpeed, FarSpeed) > 1e-10 * Math.Abs(NearSpeed - FarSpeed);

    public bool IsReadBy(Flux flux)
    {
        foreach (Passage passage in passages)
        {
            if (flux.Reads(passage.Switch.Place))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes one setting of each switch, without moving the switch.</summary>
    public void Put(double[] values, Func<Passage, double> setting)
    {
        foreach (Passage passage in passages)
        {
            values[passage.Switch.Place] = setting(passage);
        }
    }
}
