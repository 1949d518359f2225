using MathNet.Numerics.Distributions;
using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>
/// 95% intervals from independent groups of streams, within which errors may be correlated in any way.
/// </summary>
internal static class StreamInterval
{
    /// <summary>The gamma interval for a sum of bursts, with the variance that the groups show.</summary>
    /// <param name="groups">The wrong bits and all bits of each group that has any.</param>
    /// <param name="bitsInStream">The longest that a burst can be.</param>
    public static (double Low, double High) OfErrors((long Errors, long Bits)[] groups, long bitsInStream)
    {
        double errors = groups.Sum(group => group.Errors),
            bits = groups.Sum(group => group.Bits),
            rate = errors / bits;
        if (groups.Length < 2)
        {
            return (0, 1);
        }

        double spread =
            groups.Sum(group => Math.Pow(group.Errors - (rate * group.Bits), 2)) * groups.Length / (groups.Length - 1);
        double variance = Math.Max(
            spread * Math.Pow(Student(groups.Length) / Normal.InvCDF(0, 1, 0.975), 2),
            errors * (1 - rate)
        );

        // With no error seen, the first burst might fill its stream. Each group that has errors says more about how
        // long bursts are.
        double unseenBurst = bitsInStream / Math.Pow(1 + groups.Count(group => group.Errors > 0), 2);
        (double low, double high) = GammaInterval.Of(
            errors,
            variance,
            Math.Max(Math.Max(1, unseenBurst), errors == 0 ? 0 : variance / errors)
        );
        return (Math.Min(rate, low / bits), Math.Min(1, high / bits));
    }

    /// <summary>The mutual information between sent and decided symbols, in bits, with a jackknife interval.</summary>
    /// <param name="groups">Counts by sent symbol, then decided symbol.</param>
    /// <param name="levels">How many symbols there are.</param>
    /// <param name="mostWrong">
    /// A bound on the share of wrong symbols, from which Fano's inequality gives the lower end when few groups have
    /// errors.
    /// </param>
    public static (double Value, double Low, double High) OfInformation(long[][] groups, int levels, double? mostWrong)
    {
        long[] all = [.. Enumerable.Range(0, levels * levels).Select(cell => groups.Sum(group => group[cell]))];
        double value = Information(all, levels),
            most = Math.Log2(levels);
        if (groups.Length < 2)
        {
            return (value, 0, most);
        }

        double[] without =
        [
            .. groups.Select(group => Information([.. all.Zip(group, (total, own) => total - own)], levels)),
        ];
        double mean = without.Average(),
            half =
                Student(groups.Length)
                * Math.Sqrt(without.Sum(one => (one - mean) * (one - mean)) * (groups.Length - 1) / groups.Length);
        double low = value - half - Math.Max(0, (groups.Length - 1) * (mean - value));
        if (mostWrong is { } bound)
        {
            low = Math.Min(low, Fano([.. all.Chunk(levels).Select(row => (double)row.Sum())], bound));
        }

        return (value, Math.Max(0, low), Math.Max(value, Math.Min(most, value + half)));
    }

    private static double Student(int groups) => StudentT.InvCDF(0, 1, groups - 1, 0.975);

    private static double Information(long[] counts, int levels) =>
        Information(Array.ConvertAll(counts, count => (double)count), levels);

    /// <summary>In bits, from weights by the symbol sent and then the symbol decided.</summary>
    public static double Information(double[] joint, int levels)
    {
        IEnumerable<double> sent = joint.Chunk(levels).Select(row => row.Sum());
        IEnumerable<double> decided = Enumerable
            .Range(0, levels)
            .Select(symbol => joint.Where((_, cell) => cell % levels == symbol).Sum());
        return Math.Max(0, Entropy(sent) + Entropy(decided) - Entropy(joint));
    }

    /// <summary>Fano's lower bound on the information, from each symbol's weight and the most that are wrong.</summary>
    public static double Fano(double[] sent, double mostWrong)
    {
        double wrong = Math.Min(mostWrong, 1 - (1.0 / sent.Length));
        return Entropy(sent) - Entropy([wrong, 1 - wrong]) - (wrong * Math.Log2(sent.Length - 1));
    }

    public static double Entropy(IEnumerable<double> weights)
    {
        double[] some = [.. weights.Where(weight => weight > 0)];
        double total = some.Sum();
        return -some.Sum(weight => weight / total * Math.Log2(weight / total));
    }
}
