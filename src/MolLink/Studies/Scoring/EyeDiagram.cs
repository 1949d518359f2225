using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Signals;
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
    public static EyeDiagram Of(Plan plan, ulong seed, CancellationToken cancellation)
    {
        (StreamSettings stream, Slots slots) = (plan.Link.Scenario.Stream!, plan.Link.Slots);
        int count = Math.Min(MostSlots, slots.Count);
        double[] within = [.. Enumerable.Range(0, Steps + 1).Select(step => slots.Period * step / Steps)];
        double[] times =
        [
            .. slots.Edges[..count].SelectMany(start => within[..Steps].Select(time => start + time)),
            slots.Edges[count],
        ];

        // A receiver without an output shows the last count of its chain.
        IReceiver receiver = plan.Link.Receiver;
        Observable shown = receiver.Output ?? receiver.Observables[^1];
        var recorder = new Recorder(plan.Setup, new Timeline(times, slots), [], [shown]);
        RecordedTrial trial = recorder.Run([new TrialId(seed, 0, 0)], cancellation).Single();
        double[] counts = trial.Counts[0];
        bool showsRise = stream is { Decide: SlotReading.Rise, IdealReset: false };
        (int, double[]) Within(int slot)
        {
            double[] values = counts[(slot * Steps)..(((slot + 1) * Steps) + 1)];
            if (stream.IdealReset)
            {
                values[0] = counts[0];
            }

            return (
                trial.Sent.Message.Own[slot],
                showsRise ? Array.ConvertAll(values, value => value - values[0]) : values
            );
        }

        return new(
            showsRise ? $"Rise of {shown.Name}" : shown.Name,
            within,
            [.. Enumerable.Range(0, count).Select(Within)]
        );
    }
}
