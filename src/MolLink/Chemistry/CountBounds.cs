namespace MolLink.Chemistry;

/// <summary>The most of each species that a network's stoichiometry allows, whatever its rates.</summary>
internal static class CountBounds
{
    private const double Tiny = 1e-9;

    /// <summary>
    /// Infinite where nothing bounds a species. Sources and arrivals are Poisson counts, taken at a
    /// level that they pass with a chance below 1e-30.
    /// </summary>
    /// <param name="network">Of mass action.</param>
    /// <param name="duration">Of a trial.</param>
    /// <param name="expectedArrivals">At all inputs together. Any one of them might get them all.</param>
    /// <param name="restorations">How many times all but the inputs go back to their initial counts.</param>
    public static double[] Of(Network network, double duration, double expectedArrivals, int restorations = 0)
    {
        double[] supply = network.InitialCounts();
        foreach (int input in network.Inputs)
        {
            supply[input] += PoissonCeiling(expectedArrivals);
        }

        foreach (Reaction source in network.Reactions.Where(reaction => reaction.Order == 0))
        {
            foreach (Term made in source.Changes)
            {
                supply[made.Species] += made.Count * PoissonCeiling(source.Rate * duration);
            }
        }

        Reaction[] conversions = [.. network.Reactions.Where(reaction => reaction.Order > 0 && reaction.Rate > 0)];

        // Input that the network itself makes outlasts a reset, which then restores what it was made from.
        if (restorations > 0 && network.Inputs.Any(input => MostGained(input, supply, conversions) > 0))
        {
            foreach (int species in Enumerable.Range(0, supply.Length).Except(network.Inputs))
            {
                supply[species] += restorations * network.Species[species].Initial;
            }
        }

        return [.. supply.Select((amount, species) => amount + MostGained(species, supply, conversions))];
    }

    private static double PoissonCeiling(double mean) =>
        mean == 0 ? 0 : Math.Ceiling(mean + (12 * Math.Sqrt(mean)) + 50);

    // The simplex method with Bland's rule, on: fire each reaction any number of times, leaving no count negative.
    private static double MostGained(int target, double[] supply, Reaction[] reactions)
    {
        int rows = supply.Length,
            columns = reactions.Length + rows;
        double[][] table = new double[rows + 1][];
        int[] basis = new int[rows];
        for (int row = 0; row < rows; row++)
        {
            table[row] = new double[columns + 1];
            basis[row] = reactions.Length + row;
            table[row][basis[row]] = 1;
            table[row][columns] = supply[row];
        }

        for (int column = 0; column < reactions.Length; column++)
        {
            foreach (Term change in reactions[column].Changes)
            {
                table[change.Species][column] = -change.Count;
            }
        }

        double[] objective = new double[columns + 1];
        table[rows] = objective;
        Array.Copy(table[target], objective, reactions.Length);
        for (int entering; (entering = Array.FindIndex(objective, 0, columns, cost => cost < -Tiny)) >= 0; )
        {
            int leaving = -1;
            double tightest = double.PositiveInfinity;
            for (int row = 0; row < rows; row++)
            {
                double room = table[row][entering] > Tiny ? table[row][columns] / table[row][entering] : double.NaN;
                if (room < tightest || (room == tightest && basis[row] < basis[leaving]))
                {
                    (leaving, tightest) = (row, room);
                }
            }

            if (leaving < 0)
            {
                return double.PositiveInfinity;
            }

            Pivot(table, leaving, entering);
            basis[leaving] = entering;
        }

        return Math.Ceiling(objective[columns] - Tiny);
    }

    private static void Pivot(double[][] table, int pivotRow, int column)
    {
        double[] pivot = table[pivotRow];
        double scale = pivot[column];
        for (int i = 0; i < pivot.Length; i++)
        {
            pivot[i] /= scale;
        }

        foreach (double[] row in table)
        {
            double factor = row == pivot ? 0 : row[column];
            for (int i = 0; factor != 0 && i < row.Length; i++)
            {
                row[i] -= factor * pivot[i];
            }
        }
    }
}
