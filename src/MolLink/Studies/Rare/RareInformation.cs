using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>A stream's information rate, from a confusion matrix that was sampled with weights.</summary>
internal static class RareInformation
{
    private const double SecondsInHour = 3600;

    /// <summary>The ends are those of the matrix with its errors scaled to the ends of the symbol error rate.</summary>
    /// <param name="shares">Of the symbols, up to a factor.</param>
    /// <param name="confusion">By the symbol sent, then the symbol decided.</param>
    /// <param name="wrong">The symbol error rate. Of a bound, only Fano's inequality is known.</param>
    /// <param name="period">Of a slot.</param>
    public static InformationRate Of(double[] shares, double[][] confusion, RateEstimate wrong, double period)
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
        return new(all[0], all.Min(), all.Max());
    }
}
