namespace MolLink.Simulation.Wide;

/// <summary>Random numbers in vector code: xoshiro128+ in 32-bit lanes and xoshiro256+ in 64-bit ones.</summary>
internal sealed class WideRandom(VectorEmitter code)
{
    // -log(1 + f) = f (-1 + f P(f)) for f from -1/2 to 0. P is the best fit of its degree, with a relative error of
    // 2.4e-8.
    private static readonly double[] SingleLog =
    [
        0.499995217,
        -0.333632122,
        0.243682592,
        -0.263691072,
        -0.180952878,
        -1.20871534,
        -1.63959128,
        -1.4145485,
    ];

    /// <summary>The draws for one reaction. The generator moves on only in the lanes of the mask.</summary>
    public (Vec Exponential, Vec Uniform) Draw(Vec mask)
    {
        Vec[] state = [.. Enumerable.Range(KernelLayout.Generator, 4).Select(slot => code.Let(code.Slot(slot)))];
        Vec first = Next(state),
            second = Next(state);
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
        int bits = code.SinglePrecision ? 31 : 52;
        double step = Math.ScaleB(1, -bits);

        // The largest draws round up to 1, which would pick no reaction.
        double pickStep = step * (code.SinglePrecision ? MathF.BitDecrement(1) : Math.BitDecrement(1));
        Vec whole = code.ToReal(second >>> (code.LaneBits - bits));
        if (code.SinglePrecision)
        {
            Vec centred = code.Let(
                code.MultiplyAdd(code.ToReal(first), code.Constant(step / 2), code.Constant(step / 4))
            );
            return (
                MinusLogOfCentred(centred),
                code.Let(code.MultiplyAdd(whole + centred, code.Constant(pickStep), code.Constant(pickStep / 2)))
            );
        }

        Vec uniform = code.Let(
            code.MultiplyAdd(
                code.ToReal(first >>> (code.LaneBits - bits)),
                code.Constant(step),
                code.Constant(step / 2)
            )
        );
        return (MinusLog(uniform), code.Let((whole + uniform) * code.Constant(pickStep)));
    }

    /// <summary>
    /// In single precision, -log x for x = v when v is positive, and x = 1 + v when it is negative. So both ends of (0,
    /// 1) keep every bit of a draw. With x = (1 + f) 2^-e, the two terms of e log 2 - log(1 + f) have one sign, and
    /// nothing cancels.
    /// </summary>
    /// <param name="v">From -1/2 to 1/2, and not 0.</param>
    public Vec MinusLogOfCentred(Vec v)
    {
        const ulong Mantissa = (1 << 23) - 1;
        Vec isSmall = code.Let(code.OnReals("GreaterThan", v, code.Bits(0))),
            half = code.Constant(0.5);
        Vec f = code.Let(code.Select(isSmall, ((v & code.Bits(Mantissa)) | half) - code.Constant(1), v));
        Vec e = code.Let(
            code.Select(
                isSmall,
                code.ToReal(code.OnIntegers("Subtract", code.Bits(code.BitsOf(0.5) | Mantissa), v) >>> 23),
                code.Bits(0)
            )
        );
        Vec series = Enumerable
            .Reverse(SingleLog)
            .Append(-1)
            .Select(code.Constant)
            .Aggregate((higher, term) => code.MultiplyAdd(higher, f, term));
        return code.Let(code.MultiplyAdd(series, f, e * code.Constant(Math.Log(2))));
    }

    /// <summary>
    /// In double precision. With x = m 2^e and m within a factor √2 of 1, log x = e log 2 + 2 artanh s for s = (m - 1)
    /// / (m + 1). As |s| &lt; 0.1716, the terms of the series left out are below 3e-17 of it.
    /// </summary>
    /// <param name="x">From 0 to 1.</param>
    public Vec MinusLog(Vec x)
    {
        (int mantissaBits, ulong bias, int terms) = (52, 1023UL, 10);
        Vec one = code.Constant(1),
            rootHalf = code.Constant(Math.Sqrt(0.5));
        ulong rootHalfBits = code.BitsOf(Math.Sqrt(0.5));
        Vec shifted = code.Let(code.OnIntegers("Add", x, code.Bits((bias << mantissaBits) - rootHalfBits)));
        Vec minusExponent = code.Let(code.Constant(bias) - code.ToReal(shifted >>> mantissaBits));
        Vec mantissa = code.Let(code.OnIntegers("Add", shifted & code.Bits((1UL << mantissaBits) - 1), rootHalf));
        Vec minusS = code.Let((one - mantissa) / (one + mantissa)),
            square = code.Let(minusS * minusS);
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
        Vec odd = code.Let(s[3] ^ s[1]);
        (s[2], s[1]) = (code.Let(code.Xor(s[1] << shift, s[2], s[0])), code.Let(code.Xor(s[2], s[0], s[1])));
        (s[0], s[3]) = (code.Let(s[0] ^ odd), code.Let(code.RotateLeft(odd, rotation)));
        return result;
    }
}
