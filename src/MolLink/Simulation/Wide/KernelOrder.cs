using MolLink.Chemistry;

namespace MolLink.Simulation.Wide;

/// <summary>
/// The order in which the kernel sums propensities, and the precision that this order needs.
/// Rounding moves a reaction's share by about one unit in the last place of the running sum up to it,
/// so a reaction is safest ahead of those that can dwarf it.
/// </summary>
/// <param name="Reactions">The reactions that can change anything or are watched, first to last.</param>
/// <param name="SingleIsSafe">Whether single precision meets the bounds that docs/engine.md states.</param>
internal sealed record KernelOrder(int[] Reactions, bool SingleIsSafe)
{
    private const double LargestSingleSpread = 1 << 14;

    // Stands in for an unbounded count when ordering.
    private const double Plenty = 1e9;

    public static KernelOrder Of(SimulationPlan plan)
    {
        IReadOnlyList<Reaction> all = plan.Network.Reactions;
        List<int> unplaced =
        [
            .. Enumerable
                .Range(0, all.Count)
                .Where(index => all[index].Rate > 0 && (all[index].Changes.Length > 0 || plan.Watched.Contains(index))),
        ];
        if (all.Any(reaction => reaction.Law is not null))
        {
            // How small a general law can be is not known.
            return new KernelOrder([.. unplaced], false);
        }

        double[] bounds =
        [
            .. CountBounds
                .Of(plan.Network, plan.Times[^1], plan.ExpectedArrivals, plan.Reset?.Restorations ?? 0)
                .Select(bound => Math.Min(bound, Plenty)),
        ];
        bool inRange = new SingleRange(plan, bounds).Holds(unplaced.Select(index => all[index]));
        if (plan.IsRough)
        {
            return new KernelOrder([.. unplaced], inRange);
        }

        double[][] ratios = [.. all.Select(own => all.Select(other => LargestRatio(other, own, bounds)).ToArray())];

        // Lawler's rule: putting the least harmed reaction last, again and again, minimises the worst harm.
        int[] order = new int[unplaced.Count];
        double worstSpread = 0;
        for (int place = order.Length - 1; place >= 0; place--)
        {
            double least = double.PositiveInfinity;
            order[place] = unplaced[0];
            foreach (int candidate in unplaced)
            {
                double spread = 0;
                foreach (int earlier in unplaced)
                {
                    spread += ratios[candidate][earlier];
                }

                if (spread <= least)
                {
                    (order[place], least) = (candidate, spread);
                }
            }

            unplaced.Remove(order[place]);
            worstSpread = Math.Max(worstSpread, least);
        }

        return new KernelOrder(order, inRange && worstSpread <= LargestSingleSpread);
    }

    /// <summary>
    /// The most that one propensity can exceed another which is not zero. Reactants that they share cancel.
    /// </summary>
    private static double LargestRatio(Reaction above, Reaction below, double[] bounds)
    {
        double ratio = above.Rate / below.Rate;
        foreach (Term term in above.Reactants)
        {
            int unshared = term.Count;
            foreach (Term other in below.Reactants)
            {
                unshared -= other.Species == term.Species ? other.Count : 0;
            }

            ratio *= Math.Pow(bounds[term.Species], Math.Max(unshared, 0));
        }

        return ratio;
    }
}
