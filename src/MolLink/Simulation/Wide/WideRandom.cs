namespace MolLink.Simulation.Wide;

/// <summary>Random numbers in vector code: xoshiro128+ in 32-bit lanes and xoshiro256+ in 64-bit ones.</summary>
internal sealed class WideRandom(VectorEmitter code)
{
    private int DrawBits => code.SinglePrecision ? 31 : 52;

    /// <summary>The draws for one reaction. The generator moves on only in the lanes of the mask.</summary>
    public (Vec Exponential, Vec Uniform) Draw(Vec mask)
    {
        Vec[] state = [.. Enumerable.Range(KernelLayout.Generator, 4).Select(slot => code.Let(code.Slot(slot)))];
        Vec first = Next(state), second = Next(state);
        for (int word = 0; word < state.Length; word++)
        {
            code.StoreWhere(mask, KernelLayout.Generator + word, state[word]);
        }

        return FromBits(first, second);
    }

    /// <summary>
    /// The first draw also fills in the digits below the second's last. That keeps the chance of a
    /// reaction right even when its share of the total is below one step of the generator.
    /// </summary>
    public (Vec Exponential, Vec Uniform) FromBits(Vec first, Vec second)
    {
        double step = Math.ScaleB(1, -DrawBits);
        int unused = code.LaneBits - DrawBits;
        Vec draw = code.Let(first >>> unused), uniform = code.Let(Midpoint(draw));

        // Single precision rounds off the last 7 bits of a draw near 1, and those tell short waits apart.
        Vec? complement = code.SinglePrecision ? Midpoint(draw ^ code.Bits(int.MaxValue)) : null;

        // The largest draws round up to 1, which would pick no reaction.
        double belowOne = code.SinglePrecision ? MathF.BitDecrement(1) : Math.BitDecrement(1);
        Vec pick = code.Let((code.ToReal(second >>> unused) + uniform) * code.Constant(step * belowOne));
        return (MinusLog(uniform, complement), pick);

        Vec Midpoint(Vec bits) => code.MultiplyAdd(code.ToReal(bits), code.Constant(step), code.Constant(step / 2));
    }

    /// <summary>
    /// With x = m 2^e and m within a factor √2 of 1, log x = e log 2 + 2 artanh s for s = (m - 1) / (m + 1).
    /// As |s| &lt; 0.1716, the terms of the series left out are below 3e-9 of it in single precision and 3e-17 in double.
    /// </summary>
    /// <param name="x">From 0 to 1.</param>
    /// <param name="complement">1 - x, where that is known to more digits than x holds.</param>
    public Vec MinusLog(Vec x, Vec? complement = null)
    {
        (int mantissaBits, ulong bias, int terms) = code.SinglePrecision ? (23, 127UL, 5) : (52, 1023UL, 10);
        Vec one = code.Constant(1), rootHalf = code.Constant(Math.Sqrt(0.5));
        ulong rootHalfBits = code.SinglePrecision ? BitConverter.SingleToUInt32Bits(MathF.Sqrt(0.5f)) : BitConverter.DoubleToUInt64Bits(Math.Sqrt(0.5));
        Vec shifted = code.Let(code.OnIntegers("Add", x, code.Bits((bias << mantissaBits) - rootHalfBits)));
        Vec minusExponent = code.Let(code.Constant(bias) - code.ToReal(shifted >>> mantissaBits));
        Vec mantissa = code.Let(code.OnIntegers("Add", shifted & code.Bits((1UL << mantissaBits) - 1), rootHalf));
        Vec gap = complement is null ? one - mantissa : code.Select(code.OnIntegers("GreaterThan", rootHalf, x), one - mantissa, complement);
        Vec minusS = code.Let(gap / (one + mantissa)), square = code.Let(minusS * minusS);
        Vec series = code.Constant(2.0 / ((2 * terms) - 1));
        for (int term = terms - 2; term >= 0; term--)
        {
            series = code.Let(code.MultiplyAdd(series, square, code.Constant(2.0 / ((2 * term) + 1))));
        }

        return code.Let(code.MultiplyAdd(series, minusS, minusExponent * code.Constant(Math.Log(2))));
    }

    private Vec Next(Vec[] s)
    {
        (int shift, int rotation) = code.SinglePrecision ? (9, 11) : (17, 45);
        Vec result = code.Let(code.OnIntegers("Add", s[0], s[3]));
        Vec even = code.Let(s[2] ^ s[0]), odd = code.Let(s[3] ^ s[1]);
        s[2] = code.Let(even ^ (s[1] << shift));
        s[1] = code.Let(s[1] ^ even);
        s[0] = code.Let(s[0] ^ odd);
        s[3] = code.Let((odd << rotation) | (odd >>> (code.LaneBits - rotation)));
        return result;
    }
}
