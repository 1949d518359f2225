using MolLink.Chemistry;
using MolLink.Paper;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>The receiver's output within some slots of one stream, laid over each other.</summary>
/// <param name="Quantity">What is drawn.</param>
/// <param name="Times">From the start of a slot.</param>
/// <param name="Slots">What each sent, and the quantity at those times.</param>
internal sealed record EyeDiagram(string Quantity, double[] Times, (int Symbol, double[] Values)[] Slots)
{
    private const int MostSlots = 100,
        Steps = 24;

    /// <summary>Of the first slots of the first stream that is scored.</summary>
    public static EyeDiagram Of(StreamLink link, ulong seed, CancellationToken cancellation)
    {
        StreamSettings stream = link.Stream;
        int slots = Math.Min(MostSlots, stream.Slots);
        double[] within = [.. Enumerable.Range(0, Steps + 1).Select(step => stream.Period * step / Steps)];
        double[] times =
        [
            .. link.Edges[..slots].SelectMany(start => within[..Steps].Select(time => start + time)),
            link.Edges[slots],
        ];
        Observable shown = link.Model.Receiver.Output ?? ((EnzymaticReceiver)link.Model.Receiver).Active;
        var id = new TrialId(seed, 0, 0);
        var sent = new SentStream(link, id);
        double[] counts = StreamLink.Run(link.Receiver(times, [shown], []), [id], [sent], cancellation)[0].Counts[0];
        bool rises = stream is { Decide: SlotReading.Rise, IdealReset: false };
        double[] Within(int slot) =>
            [
                .. counts
                    .Skip(slot * Steps)
                    .Take(Steps + 1)
                    .Select(
                        (count, step) =>
                            rises ? count - counts[slot * Steps]
                            : step == 0 && stream.IdealReset ? 0
                            : count
                    ),
            ];
        return new(
            rises ? $"Rise of {shown.Name}" : shown.Name,
            within,
            [.. Enumerable.Range(0, slots).Select(slot => ((int)sent.Symbols[0][slot], Within(slot)))]
        );
    }
}
