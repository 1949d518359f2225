using System.Numerics;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// Watches the exact filters of many hypotheses. One that has lost its accuracy does no harm while it lies far behind,
/// so the filters are distrusted only when such a one comes to count.
/// </summary>
internal sealed class MixtureMonitor<T> : IFilterMonitor
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // As logarithms of how far a hypothesis lies behind. The true one ever falls x behind another with a chance of at
    // most exp(-x).
    private const double Negligible = 12,
        Dropped = 40;

    private readonly List<Hypothesis> hypotheses;
    private readonly Accuracy? accuracy;
    private readonly List<Watched> live;
    private double lastTime;

    /// <param name="hypotheses">Those that fall far behind are removed.</param>
    /// <param name="accuracy">What the filters are judged by. Without it they are always trusted.</param>
    public MixtureMonitor(List<Hypothesis> hypotheses, Accuracy? accuracy)
    {
        (this.hypotheses, this.accuracy) = (hypotheses, accuracy);
        live = [.. hypotheses.Select((hypothesis, index) => new Watched(hypothesis, index, hypotheses.Count))];
    }

    /// <summary>Whether each symbol's likelihood is wanted, however far behind the others' it is.</summary>
    public bool KeepsRatio { get; init; }

    /// <summary>Whether filtering may end once a single symbol is left.</summary>
    public bool MaySettle { get; init; }

    public bool IsSettled { get; private set; }

    public bool Check(double time, bool isOutputTime)
    {
        live.ForEach(one => one.Reweigh());
        live.ForEach(one => Judge(one, time - lastTime));
        lastTime = time;

        double best = live.Max(one => one.LogWeight);
        double BestOf(int symbol) => live.Where(one => one.Symbol == symbol).Max(one => one.LogWeight);
        double Behind(Watched one) => (KeepsRatio ? BestOf(one.Symbol) : best) - one.LogWeight;
        if (live.Any(one => one.IsInaccurate && !(Behind(one) >= Negligible)))
        {
            return false;
        }

        if (KeepsRatio)
        {
            return true;
        }

        if (live.RemoveAll(one => Behind(one) > Dropped) > 0)
        {
            hypotheses.Clear();
            hypotheses.AddRange(live.Select(one => one.Hypothesis));
        }

        IsSettled = MaySettle && live.All(one => one.Symbol == live[0].Symbol);
        return true;
    }

    private void Judge(Watched one, double elapsed)
    {
        double forgetting = 1 + (one.Filter.Forgetting * elapsed);
        foreach (Watched other in live)
        {
            double lost = other.Gain - one.Gain;
            ref double against = ref one.Against[other.Index];
            against = double.IsFinite(lost) ? Math.Max(0, (against + lost) / forgetting) : 0;
        }

        Watched rival = live.MaxBy(other => one.Against[other.Index])!;
        one.Filter.Lag(rival.Filter, one.Against[rival.Index]);
        one.IsInaccurate |= accuracy is not null && !one.Filter.Holds(accuracy, one.Against[rival.Index]);
    }

    private sealed class Watched(Hypothesis hypothesis, int index, int count)
    {
        public Hypothesis Hypothesis => hypothesis;

        public StateFilter<T> Filter => (StateFilter<T>)hypothesis.Filter;

        public int Symbol => hypothesis.Symbol;

        public int Index => index;

        /// <summary>The ratio that it has lost to each other one, within its memory.</summary>
        public double[] Against { get; } = new double[count];

        /// <summary>At the last check.</summary>
        public double LogWeight { get; private set; } = hypothesis.LogWeight;

        /// <summary>Of the <see cref="LogWeight"/>, since the check before.</summary>
        public double Gain { get; private set; }

        public bool IsInaccurate { get; set; }

        public void Reweigh()
        {
            double now = hypothesis.LogWeight;
            Gain = now - LogWeight;
            LogWeight = now;
        }
    }
}
