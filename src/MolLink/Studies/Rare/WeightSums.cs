using System.Numerics;
using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>The weights of one kind of error, added up exactly by time and stratum.</summary>
internal sealed class WeightSums(int times, int strata)
{
    // By time, then stratum.
    private readonly ExactSum[] sums = new ExactSum[times * strata],
        squares = new ExactSum[times * strata];

    /// <summary>The largest weight at each time.</summary>
    public double[] Largest { get; } = new double[times];

    /// <summary>By stratum.</summary>
    public WeightSum[] At(int time) =>
        [.. Enumerable.Range(time * strata, strata).Select(at => new WeightSum(sums[at].Value, squares[at].Value))];

    /// <param name="stratum">Of the trial.</param>
    /// <param name="weights">At each time.</param>
    /// <param name="scale">On each.</param>
    public void Add(ErrorStratum stratum, double[] weights, double scale)
    {
        for (int time = 0; time < weights.Length; time++)
        {
            double weight = scale * weights[time];
            int at = (time * strata) + stratum.Index;
            sums[at] += weight;
            squares[at] += weight * weight;
            Largest[time] = Math.Max(Largest[time], weight);
        }
    }

    public void Add(WeightSums more)
    {
        for (int at = 0; at < sums.Length; at++)
        {
            sums[at] += more.sums[at];
            squares[at] += more.squares[at];
            Largest[at / strata] = Math.Max(Largest[at / strata], more.Largest[at / strata]);
        }
    }

    public IEnumerable<BigInteger> Save() =>
        [
            .. sums.Concat(squares).Select(sum => sum.Steps),
            .. Largest.Select(weight => (BigInteger)BitConverter.DoubleToInt64Bits(weight)),
        ];

    public void Load(Queue<BigInteger> saved)
    {
        foreach (ExactSum[] values in new[] { sums, squares })
        {
            for (int at = 0; at < values.Length; at++)
            {
                values[at] = new ExactSum(saved.Dequeue());
            }
        }

        for (int time = 0; time < Largest.Length; time++)
        {
            Largest[time] = BitConverter.Int64BitsToDouble((long)saved.Dequeue());
        }
    }
}
