using System.Runtime.InteropServices;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// Takes a <see cref="FilterBank"/> along one path, slot after slot, by per-survivor processing (Raheli, Polydoros and
/// Tzou, 1995). Each hypothesis has its own filter, fed by the rate of its whole history. When a slot ends, of those
/// that end in the same symbols only the likeliest survives.
/// </summary>
internal sealed class FilterRun : IDisposable
{
    private const int JumpsBetweenChecks = 16;

    // A true sequence falls this far behind another with a chance below exp(-30).
    private const double Hopeless = 30;

    private readonly FilterBank bank;
    private readonly Slots slots;
    private readonly IReadOnlyList<Jump> path;
    private readonly MonitorMaker? makeMonitor;
    private readonly Stage stage;

    // All that are not yet disposed, and those of them that are still filtered.
    private readonly List<Hypothesis> held = [],
        live = [];

    private IFilterMonitor? monitor;
    private int slot = -1,
        nextJump;

    public FilterRun(FilterBank bank, IReadOnlyList<Jump> path, string stageName, MonitorMaker? makeMonitor)
    {
        (this.bank, slots, this.path, this.makeMonitor) = (bank, bank.Slots, path, makeMonitor);
        stage = Stage.Begin(stageName);
    }

    /// <summary>Makes the monitor of one slot.</summary>
    /// <param name="live">The slot's hypotheses, from which it may remove some.</param>
    /// <param name="isLastSlot">Whether no later slot needs the filters.</param>
    public delegate IFilterMonitor MonitorMaker(List<Hypothesis> live, bool isLastSlot);

    /// <summary>Of the slot that it has reached.</summary>
    public IReadOnlyList<Hypothesis> Hypotheses => live;

    /// <returns>False if the monitor no longer trusts the filters.</returns>
    public bool AdvanceTo(double time, CancellationToken cancellation)
    {
        for (int reached = slots.At(time); slot < reached; )
        {
            if (slot >= 0 && !FilterUntil(slots.Edges[slot + 1], cancellation))
            {
                return false;
            }

            cancellation.ThrowIfCancellationRequested();
            BeginNextSlot();
        }

        return FilterUntil(time, cancellation);
    }

    /// <summary>
    /// The log-likelihood of one of our symbols in this slot, summed over all else that is not known.
    /// </summary>
    public double LogLikelihoodOf(int symbol, double prior)
    {
        double[] logs = [.. live.Where(one => one.Symbol == symbol).Select(one => one.LogWeight)];
        double most = logs.DefaultIfEmpty(double.NegativeInfinity).Max();
        return double.IsNegativeInfinity(most) ? most : most + Math.Log(logs.Sum(log => Math.Exp(log - most)) / prior);
    }

    public Hypothesis Likeliest() => Survivors().MaxBy(survivor => survivor.LogWeight)!;

    public void Dispose()
    {
        Release(held.Count);
        stage.Dispose();
    }

    private void BeginNextSlot()
    {
        slot++;
        int ended = held.Count;
        IEnumerable<Hypothesis> next =
            slot == 0 ? bank.Start() : Survivors().SelectMany(survivor => bank.Extend(survivor, slot));

        // One at a time, so that each is disposed even if the next cannot be made.
        foreach (Hypothesis hypothesis in next)
        {
            held.Add(hypothesis);
        }

        Release(ended);
        live.Clear();
        live.AddRange(held);
        monitor = makeMonitor?.Invoke(live, slot == slots.Count - 1);
    }

    private Hypothesis[] Survivors()
    {
        double best = live.Max(one => one.LogWeight);
        Hypothesis[] kept =
        [
            .. live.Where(one => one.LogWeight > best - Hopeless)
                .GroupBy(one => one.Ending, (_, rivals) => rivals.MaxBy(rival => rival.LogWeight)!),
        ];
        return kept.Length > 0
            ? kept
            : throw new ScenarioException(
                "stream.memory",
                "no sequence that was kept could have made the path; raise this"
            );
    }

    private bool FilterUntil(double time, CancellationToken cancellation)
    {
        for (; !IsSettled() && nextJump < path.Count && path[nextJump].Time <= time; nextJump++)
        {
            Jump jump = path[nextJump];
            double within = WithinSlot(jump.Time);
            AdvanceAll(within, cancellation);
            foreach (Hypothesis hypothesis in CollectionsMarshal.AsSpan(live))
            {
                hypothesis.Filter.Observe(jump.IsUp);
            }

            if (nextJump % JumpsBetweenChecks != 0)
            {
                continue;
            }

            stage.Report((double)nextJump / path.Count);
            if (monitor?.Check(within, isOutputTime: false) == false)
            {
                return false;
            }
        }

        if (IsSettled())
        {
            return true;
        }

        AdvanceAll(WithinSlot(time), cancellation);
        return monitor?.Check(WithinSlot(time), isOutputTime: true) != false;
    }

    // In turns, so that the processor can start on one filter while it ends another.
    private void AdvanceAll(double within, CancellationToken cancellation)
    {
        foreach (Hypothesis hypothesis in CollectionsMarshal.AsSpan(live))
        {
            hypothesis.Filter.AdvanceTo(within, cancellation);
        }
    }

    private bool IsSettled() => monitor?.IsSettled == true;

    private double WithinSlot(double time) => Math.Min(time - slots.Edges[slot], slots.Period);

    private void Release(int count)
    {
        foreach (Hypothesis hypothesis in held.Take(count))
        {
            hypothesis.Filter.Dispose();
        }

        held.RemoveRange(0, count);
    }
}
