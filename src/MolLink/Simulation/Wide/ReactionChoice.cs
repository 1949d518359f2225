using System.Numerics;

namespace MolLink.Simulation.Wide;

/// <summary>
/// Writes the choice of a reaction. Propensities are summed in short runs side by side, since one long sum would be one
/// long wait. The pick finds its run, and then its place in that run by bisection. Rounding can leave it past the run's
/// last reaction, and then none fires.
/// </summary>
internal sealed class ReactionChoice
{
    // With "none", the places of a run fit in three bits.
    private const int LongestRun = 7;

    private readonly VectorEmitter code;
    private readonly int count,
        runLength;
    private readonly Vec[][] sums;
    private readonly Vec[] throughRun;

    // Masks: the pick lies in this run or an earlier one; this bit of its place, from the highest, is 0.
    private Vec[] byRun = [],
        placeBits = [];
    private Vec? place;

    /// <param name="code">Where to write.</param>
    /// <param name="count">Of reactions.</param>
    /// <param name="addPropensity">Given a reaction and the sum before it in its run, if there is one.</param>
    public ReactionChoice(VectorEmitter code, int count, Func<int, Vec?, Vec> addPropensity)
    {
        int runs = (count + LongestRun - 1) / LongestRun;
        (this.code, this.count, runLength) = (code, count, (count + runs - 1) / runs);
        sums = [.. Enumerable.Range(0, count).Chunk(runLength).Select(run => new Vec[run.Length])];
        throughRun = new Vec[sums.Length];
        for (int run = 0; run < sums.Length; run++)
        {
            for (int at = 0; at < sums[run].Length; at++)
            {
                sums[run][at] = code.Let(addPropensity((run * runLength) + at, at == 0 ? null : sums[run][at - 1]));
            }

            throughRun[run] = run == 0 ? sums[run][^1] : code.Let(throughRun[run - 1] + sums[run][^1]);
        }
    }

    public Vec Total => throughRun[^1];

    /// <summary>Finds the first reaction whose running sum exceeds the pick, so never one that cannot fire.</summary>
    public void Choose(Vec pick)
    {
        byRun = [.. throughRun[..^1].Select(through => code.Let(code.Below(pick, through)))];
        Vec inRun =
            sums.Length == 1 ? pick : code.Let(pick - OfRun(run => run == 0 ? code.Constant(0) : throughRun[run - 1]));
        Vec[] sumsInRun =
        [
            .. Enumerable.Range(0, runLength).Select(at => OfRun(run => sums[run][Math.Min(at, sums[run].Length - 1)])),
        ];
        placeBits = new Vec[BitOperations.Log2((uint)runLength) + 1];
        for (int level = 0; level < placeBits.Length; level++)
        {
            int half = 1 << (placeBits.Length - 1 - level);
            placeBits[level] = code.Let(
                code.Below(
                    inRun,
                    OfPlace(level, prefix => sumsInRun[Math.Min((prefix * 2 * half) + half - 1, runLength - 1)])
                )
            );
            if (code.TableSize > 0)
            {
                Vec bit = code.Select(placeBits[level], code.Bits(0), code.Bits((ulong)half));
                place = code.Let(place is null ? bit : place | bit);
            }
        }
    }

    /// <summary>The entry of the reaction that was chosen; 0 for none.</summary>
    public Vec LookUp(ulong[] table)
    {
        ulong Entry(int run, int at) =>
            at < runLength && (run * runLength) + at < count ? table[(run * runLength) + at] : 0;
        return OfRun(run =>
            place is not null
                ? code.Table([.. Enumerable.Range(0, runLength).Select(at => Entry(run, at))], place)
                : OfPlace(placeBits.Length, at => code.Bits(Entry(run, at)))
        );
    }

    private Vec OfRun(Func<int, Vec> value) =>
        byRun
            .Index()
            .Reverse()
            .Aggregate(code.Let(value(byRun.Length)), (later, run) =>
                code.Let(code.Select(run.Item, value(run.Index), later))
            );

    /// <summary>The value for the number that the first bits of the place spell.</summary>
    private Vec OfPlace(int bits, Func<int, Vec> value)
    {
        // The last bit is the last to be known, so it makes the last choice.
        if (bits == 0)
        {
            return value(0);
        }

        Vec zero = OfPlace(bits - 1, prefix => value(2 * prefix)),
            one = OfPlace(bits - 1, prefix => value((2 * prefix) + 1));
        return zero == one ? zero : code.Let(code.Select(placeBits[bits - 1], zero, one));
    }
}
