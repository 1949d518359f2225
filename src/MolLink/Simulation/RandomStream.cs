using System.Numerics;
using System.Runtime.CompilerServices;

namespace MolLink.Simulation;

/// <summary>Names one stream of random numbers. Different keys never start the same stream.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="Trial">Below 2^48.</param>
/// <param name="Purpose">Tells the streams of one trial apart.</param>
internal readonly record struct RandomKey(ulong Seed, long Trial, ushort Purpose = 0)
{
    /// <summary>
    /// 256 bits of generator state. A Feistel network is one-to-one, so the first 128 alone are unique to the key.
    /// </summary>
    public (ulong, ulong, ulong, ulong) Expand()
    {
        ulong left = Seed,
            right = ((ulong)Trial << 16) | Purpose;
        for (int round = 0; round < 3; round++)
        {
            left ^= Mix(right);
            right ^= Mix(left);
        }

        return (left, right, Mix(left ^ Mix(right)), Mix(right + Mix(~left)));
    }

    // The finaliser of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

/// <summary>
/// Blackman and Vigna's xoshiro256++. System.Random does not promise the same numbers in a later runtime.
/// </summary>
internal struct RandomStream
{
    private ulong s0,
        s1,
        s2,
        s3;

    public RandomStream(RandomKey key) => (s0, s1, s2, s3) = key.Expand();

    /// <summary>Strictly between 0 and 1.</summary>
    public static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform()
    {
        ulong bits = BitOperations.RotateLeft(s0 + s3, 23) + s0,
            shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return ToUniform(bits);
    }

    /// <summary>With mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => -Math.Log(Uniform());

    public double Normal() => Math.Sqrt(2 * Exponential()) * double.CosPi(2 * Uniform());

    /// <summary>Costs one draw for each unit counted, as simulating those molecules will anyway.</summary>
    public long Poisson(double mean)
    {
        long count = 0;
        for (double sum = Exponential(); sum < mean; sum += Exponential())
        {
            count++;
        }

        return count;
    }
}
