using System.Numerics;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>
/// Follows one released vesicle by uniformisation: as a chain that steps at the ticks of a Poisson clock. No term is
/// negative, so even the far front is accurate. Asked for a later time, it goes on from where it stopped.
/// </summary>
/// <param name="lattice">What it crosses.</param>
/// <param name="vesicles">The chance that it starts in each voxel. The chain changes it.</param>
internal sealed class TickChain(Lattice lattice, double[] vesicles)
{
    public const string StageName = "solving the channel";

    // Once less than this share of what has arrived is still under way, the chain has settled.
    private const double Settled = 1e-15;

    // The cut keeps denormal numbers, which are slow, out of the front.
    private const double Faintest = 1e-280;

    private readonly List<double> arrivedAfter = [0];
    private double underWay = 1;

    /// <summary>Refuses a time that is sure to pass the solver's limit, without solving.</summary>
    public static void CheckReach(Lattice lattice, double until)
    {
        double most = MostTicks(lattice);
        if (
            TicksTo(lattice, until) > most
            && -Math.Log(Settled) * lattice.FastestDeparture / lattice.FastestDrain > most
        )
        {
            throw TooLong(lattice, until);
        }
    }

    public StepResponse Until(double until, CancellationToken cancellation)
    {
        CheckReach(lattice, until);
        double ticks = TicksTo(lattice, until);
        if (FallsShortOf(ticks))
        {
            Extend(ticks, until, cancellation);
        }

        // Cut, so that the answer does not depend on what was asked before.
        int needed = (int)Math.Min(Math.Ceiling(ticks), arrivedAfter.Count);
        return new StepResponse(lattice.FastestDeparture, arrivedAfter[..needed]);
    }

    private static double MostTicks(Lattice lattice) =>
        Math.Min(Limits.ChannelSteps, Limits.ChannelWork / lattice.Count);

    private static double TicksTo(Lattice lattice, double until)
    {
        double mean = lattice.FastestDeparture * until;
        return mean + (13 * Math.Sqrt(mean)) + 60;
    }

    private static ScenarioException TooLong(Lattice lattice, double until) =>
        new(
            "decision.until",
            Invariant($"following {lattice.Count:N0} voxels for {until:G6} s, ")
                + Invariant($"with vesicles that hop up to {lattice.FastestDeparture:G3} times a second, ")
                + Invariant($"passes the channel solver's limit of {MostTicks(lattice):N0} steps. ")
                + "End sooner, use fewer and wider voxels, or lower medium.diffusion."
        );

    private bool FallsShortOf(double ticks) => arrivedAfter.Count < ticks && underWay > Settled * arrivedAfter[^1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(double ticks, double until, CancellationToken cancellation)
    {
        using var stage = Stage.Begin(StageName);
        double[] loss = new double[lattice.Count];
        double first = arrivedAfter.Count,
            mostTicks = MostTicks(lattice),
            tickRate = lattice.FastestDeparture;
        while (FallsShortOf(ticks))
        {
            cancellation.ThrowIfCancellationRequested();
            if (arrivedAfter.Count > mostTicks)
            {
                throw TooLong(lattice, until);
            }

            arrivedAfter.Add(arrivedAfter[^1] + (lattice.Inflow(vesicles) / tickRate));
            lattice.NetLoss(vesicles, loss);
            underWay = Advance(loss, 1 / tickRate);
            if (stage.IsHeard)
            {
                double drained = Math.Log(underWay) / Math.Log(Settled * arrivedAfter[^1]);
                stage.Report(Math.Max((arrivedAfter.Count - first) / (ticks - first), drained));
            }
        }
    }

    /// <summary>Gives the chance that the vesicle is still in the medium.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(double[] loss, double tick)
    {
        Vector<double> totals = Vector<double>.Zero,
            faintest = new(Faintest);
        int voxel = 0;
        for (; voxel + Vector<double>.Count <= vesicles.Length; voxel += Vector<double>.Count)
        {
            Vector<double> left = new Vector<double>(vesicles, voxel) - (new Vector<double>(loss, voxel) * tick);
            left = Vector.ConditionalSelect(Vector.GreaterThan(left, faintest), left, Vector<double>.Zero);
            left.CopyTo(vesicles, voxel);
            totals += left;
        }

        double total = Vector.Sum(totals);
        for (; voxel < vesicles.Length; voxel++)
        {
            double left = vesicles[voxel] - (loss[voxel] * tick);
            total += vesicles[voxel] = left > Faintest ? left : 0;
        }

        return total;
    }
}
