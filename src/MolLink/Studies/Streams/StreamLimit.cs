using MolLink.Channels;
using MolLink.Detection;

namespace MolLink.Studies;

/// <summary>
/// The MAP decision on each slot by a receiver that sees every arrival of the stream and is told every other symbol,
/// the interferers' too. No receiver knows more, so none does better.
/// </summary>
internal sealed class StreamLimit(StreamLink link) : Detector(CountingLimit.DetectorName, Evidence.Arrivals)
{
    public override double[][] Courses(Observation seen, CancellationToken cancellation)
    {
        double[] weights = LogPosteriors(seen.Stream!, cancellation);
        return
        [
            [.. weights.Chunk(link.Levels).Select(slot => Verdict.Of(slot).Value)],
        ];
    }

    /// <summary>By slot and then symbol, up to a term for each slot.</summary>
    public double[] LogPosteriors(SentStream sent, CancellationToken cancellation)
    {
        (SlotPulse own, int levels, double[] edges) = (link.Pulses[0], link.Levels, link.Edges);
        double[] weights = new double[link.Stream.Slots * levels],
            shapes = new double[own.Slots],
            older = new double[own.Slots + 1];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] =
                Math.Log(own.Alphabet.Priors[i % levels])
                - (own.Releases[i % levels] * own.Unit.Arrivals(Math.Min(own.Span, edges[^1] - edges[i / levels])));
        }

        IArrivals arrivals = sent.Arrivals();
        int slot = 0;
        using var stage = Stage.Begin("weighing the arrivals");
        for (double time = arrivals.Next(); double.IsFinite(time); time = arrivals.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            while (time > edges[slot + 1])
            {
                stage.Report((double)++slot / link.Stream.Slots);
            }

            // The rate without one slot is summed from both sides: a difference would lose a faint tail under a strong
            // pulse.
            int reach = Math.Min(own.Slots, slot + 1);
            older[reach] = 0;
            for (int lag = reach - 1; lag >= 0; lag--)
            {
                shapes[lag] = own.At(time - edges[slot - lag]);
                older[lag] = older[lag + 1] + (shapes[lag] * own.Releases[sent.Symbols[0][slot - lag]]);
            }

            double newer = Foreign(sent, slot, time);
            for (int lag = 0; lag < reach; lag++)
            {
                for (int symbol = 0; symbol < levels && shapes[lag] > 0; symbol++)
                {
                    weights[((slot - lag) * levels) + symbol] += Math.Log(
                        newer + older[lag + 1] + (shapes[lag] * own.Releases[symbol])
                    );
                }

                newer += shapes[lag] * own.Releases[sent.Symbols[0][slot - lag]];
            }
        }

        return weights;
    }

    private double Foreign(SentStream sent, int slot, double time)
    {
        double rate = link.Background;
        for (int sender = 1; sender < link.Pulses.Length; sender++)
        {
            SlotPulse pulse = link.Pulses[sender];
            for (int from = Math.Max(0, slot - pulse.Slots + 1); from <= slot; from++)
            {
                rate += pulse.Releases[sent.Symbols[sender][from]] * pulse.At(time - link.Edges[from]);
            }
        }

        return rate;
    }
}
