using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

/// <summary>A trial that keeps all it is told, and fails if it is told out of order.</summary>
internal sealed class LoggedTrial(SimulationPlan plan, RandomKey key, IEnumerable<double> arrivals) : Trial(key)
{
    public const int Arrival = -1;

    private readonly Queue<double> pending = new(arrivals);
    private double latest;

    public List<double[]> Counts { get; } = [];

    public List<double[]> Integrals { get; } = [];

    public List<(double Time, int Reaction)> Events { get; } = [];

    public double[] Final => Counts[^1];

    public long[] Bits =>
        [
            .. Counts
                .Concat(Integrals)
                .SelectMany(row => row)
                .Concat(Events.SelectMany(entry => new[] { entry.Time, entry.Reaction }))
                .Select(BitConverter.DoubleToInt64Bits),
        ];

    public override double NextArrival() => pending.TryDequeue(out double time) ? time : double.PositiveInfinity;

    public override void Arrived(double time) => Fired(time, Arrival);

    public override void Fired(double time, int reaction) => Events.Add((InOrder(time), reaction));

    public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        Assert.True(timeIndex == Counts.Count, "A recording was skipped or repeated.");
        InOrder(plan.Times[timeIndex]);
        Counts.Add(counts.ToArray());
        Integrals.Add(integrals.ToArray());
    }

    private double InOrder(double time)
    {
        if (!(time >= latest))
        {
            Assert.Fail($"Time ran from {latest:R} to {time:R}.");
        }

        return latest = time;
    }
}
