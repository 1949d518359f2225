using System.Numerics;
using static System.FormattableString;

namespace MolLink.Tests.Optimizing;

/// <summary>
/// A link whose error rate is a closed form. Molecules are released straight into a receiver that turns L into C at the
/// rate k, and loses C at that same rate: with a small k it takes up little, and with a large one it forgets. Every
/// reaction is of first order, so for a given message C is Poisson.
/// </summary>
internal sealed record LeakyCounter(params double[] Release)
{
    public const double FirstRate = 30;

    private const double Decay = 0.5;
    private const int MostCounts = 120;

    /// <summary>The decision time, or the period.</summary>
    public double Time { get; init; } = 2;

    public double[]? Priors { get; init; }

    /// <summary>Of each release, where that is shorter than the slot.</summary>
    public double? Duration { get; init; }

    public double Background { get; init; }

    /// <summary>Its release for each of its symbols.</summary>
    public double[]? Interferer { get; init; }

    public double[]? OtherTransmitter { get; init; }

    public bool StartsSteady { get; init; }

    /// <summary>Of a stream.</summary>
    public int? Slots { get; init; }

    public bool IsReset { get; init; }

    public double[][] Transmitters => OtherTransmitter is null ? [Release] : [Release, OtherTransmitter];

    public string Toml(double k = FirstRate)
    {
        static string Rates(double[] rates) =>
            $"[{string.Join(", ", rates.Select(rate => Invariant($"'{rate} /s'")))}]";
        string shares = string.Join(", ", (Priors ?? []).Select(prior => Invariant($"{prior}")));
        string reset = IsReset ? "ideal" : "none";
        return Invariant(
            $"""
            [transmitter]
            kind = "poisson"
            voxel = [1, 1, 1]
            release = {Rates(Release)}
            {(Priors is null ? "" : $"priors = [{shares}]")}
            {(Duration is null ? "" : Invariant($"duration = '{Duration} s'"))}
            [medium]
            voxels = [1, 1, 1]
            voxel_width = "1 um"
            background = "{Background} /s"
            start = "{(StartsSteady ? "steady" : "empty")}"
            [receiver]
            voxel = [1, 1, 1]
            input = "L"
            output = "C"
            degradation = "{Decay} /s"
            [reactions]
            "L -> C" = "k"
            "C -> 0" = "k"
            [constants]
            k = "{k} /s"
            [decision]
            until = "{Time} s"
            every = "{Time / 10} s"
            threshold = "best"
            {(Interferer is null ? "" : $"[interferers]\nvoxels = [[1, 1, 1]]\nrelease = [{Rates(Interferer)}]")}
            {(Slots is null ? "" : Invariant($"[stream]\nperiod = '{Time} s'\nlength = {Slots}\nreset = '{reset}'"))}
            [optimize]
            {(OtherTransmitter is null ? "" : $"transmitters = [{Rates(OtherTransmitter)}]")}
            """
        );
    }

    public double ErrorRate(double k, IReadOnlyList<double> thresholds, double[] release) =>
        ErrorRate(AtMost(k, release), [.. thresholds.Select(threshold => (int)threshold)]);

    public double WorstErrorRate(double k, IReadOnlyList<double> thresholds) =>
        Transmitters.Max(release => ErrorRate(k, thresholds, release));

    /// <summary>By trying every set of thresholds.</summary>
    public (double[] Thresholds, double Error) BestThresholds(double k)
    {
        double[][][] laws = [.. Transmitters.Select(release => AtMost(k, release))];

        // None is of use far above the median of the strongest symbol.
        int median = laws.Max(law => Array.FindIndex(law[^1], chance => chance > law[^1][^1] / 2));
        int[] best = RisingSets(Release.Length - 1, 0, median + 5).MinBy(set => laws.Max(law => ErrorRate(law, set)))!;
        return ([.. best.Select(threshold => (double)threshold)], laws.Max(law => ErrorRate(law, best)));
    }

    /// <summary>By a scan from 0.05 to 11 /s, in steps of 15%.</summary>
    public (double K, double Error) BestRate() =>
        Enumerable
            .Range(0, 40)
            .Select(step => 0.05 * Math.Pow(1.15, step))
            .Select(k => (K: k, BestThresholds(k).Error))
            .MinBy(point => point.Error);

    private static IEnumerable<int[]> RisingSets(int size, int least, int end) =>
        size == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(least, end - least)
                .SelectMany(first => RisingSets(size - 1, first + 1, end).Select(int[] (rest) => [first, .. rest]));

    /// <param name="atMost">By symbol and count: the chance that it is sent and gives no more than that.</param>
    /// <param name="thresholds">Rising.</param>
    private double ErrorRate(double[][] atMost, int[] thresholds)
    {
        double wrongBits = 0;
        for (int sent = 0; sent < Release.Length; sent++)
        {
            for (int decided = 0; decided < Release.Length; decided++)
            {
                double upTo = decided < thresholds.Length ? atMost[sent][thresholds[decided]] : Prior(sent);
                double chance = upTo - (decided > 0 ? atMost[sent][thresholds[decided - 1]] : 0);
                wrongBits += chance * BitOperations.PopCount((uint)(sent ^ (sent >> 1) ^ decided ^ (decided >> 1)));
            }
        }

        return wrongBits / Math.Ceiling(Math.Log2(Release.Length));
    }

    private double Prior(int symbol) => Priors?[symbol] ?? (1.0 / Release.Length);

    /// <summary>Sums over every slot, and every message up to it.</summary>
    private double[][] AtMost(double k, double[] release)
    {
        double[][] atMost = Array.ConvertAll(release, _ => new double[MostCounts]);
        double[] others = Interferer ?? [0];
        void Extend(int slot, double chance, double free, double output)
        {
            foreach ((int symbol, double own) in release.Index())
            {
                foreach (double other in others)
                {
                    double share = chance * Prior(symbol) / others.Length;
                    double rate = own + other + Background;
                    double lasting = Math.Min(Duration ?? Time, Time);
                    (double L, double C) mean = (slot == 0 && StartsSteady ? rate / Decay : free, output);
                    mean = Advance(Advance(mean, k, rate, lasting), k, Background, Time - lasting);
                    double sum = 0;
                    double term = Math.Exp(-mean.C);
                    for (int count = 0; count < MostCounts; count++)
                    {
                        sum += term;
                        term *= mean.C / (count + 1);
                        atMost[symbol][count] += share * sum / (Slots ?? 1);
                    }

                    if (slot + 1 < Slots)
                    {
                        Extend(slot + 1, share, mean.L, IsReset ? 0 : mean.C);
                    }
                }
            }
        }

        Extend(0, 1, 0, 0);
        return atMost;
    }

    /// <summary>Solves L' = inflow - (k + Decay) L and C' = k L - k C.</summary>
    private static (double L, double C) Advance((double L, double C) mean, double k, double inflow, double time)
    {
        double steady = inflow / (k + Decay);
        (double ofFree, double ofOutput) = (Math.Exp(-(k + Decay) * time), Math.Exp(-k * time));
        double passedOn = (mean.L - steady) * k * (ofOutput - ofFree) / Decay;
        return (steady + ((mean.L - steady) * ofFree), steady + ((mean.C - steady) * ofOutput) + passedOn);
    }
}
