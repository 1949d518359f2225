using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>A stream's information rate, from a confusion matrix that was sampled with weights.</summary>
internal static class RareInformation
{
    private const double SecondsInHour = 3600,
        Z = 1.96;

    /// <summary>
    /// The ends allow for the noise of each cell, and for all errors being scaled to the ends of the symbol error rate.
    /// </summary>
    /// <param name="shares">Of the symbols, up to a factor.</param>
    /// <param name="confusion">By the symbol sent, then the symbol decided.</param>
    /// <param name="variance">Of a cell off the diagonal.</param>
    /// <param name="wrong">The symbol error rate. Of a bound, only Fano's inequality is known.</param>
    /// <param name="period">Of a slot.</param>
    public static InformationRate Of(
        double[] shares,
        double[][] confusion,
        Func<int, int, double> variance,
        RateEstimate wrong,
        double period
    )
    {
        double slotsInHour = SecondsInHour / period;
        (double rate, double low, double high) = wrong;
        if (low == 0)
        {
            double least = Math.Max(0, StreamInterval.Fano(shares, high));
            return new(least * slotsInHour, least * slotsInHour, StreamInterval.Entropy(shares) * slotsInHour);
        }

        double Scaled(double factor)
        {
            IEnumerable<double> Row(double[] chances, int sent)
            {
                double errors = chances.Where((_, decided) => decided != sent).Sum();
                double scale = errors == 0 ? 0 : Math.Min(factor, 1 / errors);
                return chances.Select((chance, decided) => decided == sent ? 1 - (scale * errors) : scale * chance);
            }

            IEnumerable<double> joint = confusion.SelectMany(
                (chances, sent) => Row(chances, sent).Select(chance => shares[sent] * chance)
            );
            return StreamInterval.Information([.. joint], shares.Length) * slotsInHour;
        }

        double[] all = [Scaled(1), Scaled(low / rate), Scaled(high / rate)];
        (double deviation, double bias) = Noise(shares, confusion, variance);
        double lowest = all[0] - (((Z * deviation) + bias) * slotsInHour),
            highest = all[0] + (((Z * deviation) + (Z * Z * bias)) * slotsInHour);
        return new(
            all[0],
            Math.Min(all.Min(), Math.Max(0, lowest)),
            Math.Max(all.Max(), Math.Min(StreamInterval.Entropy(shares) * slotsInHour, highest))
        );
    }

    /// <summary>
    /// In bits, by the delta method. Information is convex, so noise also raises it on average: by at most the bias.
    /// </summary>
    private static (double Deviation, double Bias) Noise(
        double[] shares,
        double[][] confusion,
        Func<int, int, double> variance
    )
    {
        double total = shares.Sum();
        double[] priors = Array.ConvertAll(shares, share => share / total);
        double[] decisions =
        [
            .. priors.Select((_, decided) => priors.Zip(confusion, (prior, row) => prior * row[decided]).Sum()),
        ];
        (double spread, double bias) = (0, 0);
        foreach ((int sent, double[] row) in confusion.Index())
        {
            foreach ((int decided, double chance) in row.Index())
            {
                double own = decided == sent ? 0 : variance(sent, decided);
                if (own == 0)
                {
                    continue;
                }

                // What a wrong decision gains, the right one loses, and that is known no better than the cell.
                double right = Math.Max(row[sent], Math.Sqrt(own));
                double allRight = Math.Max(decisions[sent], priors[sent] * right);
                double slope = priors[sent] * (Math.Log2(chance / decisions[decided]) - Math.Log2(right / allRight));
                spread += slope * slope * own;
                bias += priors[sent] * own * ((1 / chance) + (1 / right)) / (2 * Math.Log(2));
            }
        }

        return (Math.Sqrt(spread), bias);
    }
}
