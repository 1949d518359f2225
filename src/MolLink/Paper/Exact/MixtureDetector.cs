using System.Numerics;
using MolLink.Channels;
using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Paper;

/// <summary>
/// One way that the arrivals may have come about: a symbol, with one choice of what the interferers sent.
/// </summary>
/// <param name="Symbol">The transmitter's.</param>
/// <param name="Chance">Of the interferers' symbols.</param>
/// <param name="Rate">Of all arrivals together.</param>
internal sealed record Hypothesis(int Symbol, double Chance, ArrivalRate Rate);

/// <summary>
/// <see cref="ExactDetector"/> for more than two hypotheses: a filter for each, summed over those of a symbol.
/// </summary>
/// <remarks>
/// A filter whose deficit has passed its window's is strained. That does no harm while it lies far behind, so the trial
/// is filtered again in wider windows only when a strained filter comes to count.
/// </remarks>
internal sealed class MixtureDetector : LikelihoodDetector
{
    private const int JumpsBetweenLooks = 16;

    // As logarithms of how far a hypothesis lies behind. The true one ever falls x behind another with a chance of at
    // most exp(-x).
    private const double Counts = 12,
        Dropped = 40;

    private readonly Hypothesis[] hypotheses;
    private readonly double[] logPriors;
    private readonly Lazy<FilterPlan[]>[] ladder;
    private readonly bool keepsRatio;

    /// <param name="x">The front-end.</param>
    /// <param name="hypotheses">At least one for each symbol.</param>
    /// <param name="alphabet">The transmitter's.</param>
    /// <param name="onlyDecides">Whether a ratio too large to sway a decision may be given as infinite.</param>
    public MixtureDetector(FrontEnd x, Hypothesis[] hypotheses, Alphabet alphabet, bool onlyDecides)
        : base(ExactDetector.DetectorName, PathDetector.Traits.Reads, alphabet)
    {
        (this.hypotheses, keepsRatio) = (hypotheses, alphabet.Count == 2 && !onlyDecides);
        logPriors = Array.ConvertAll(hypotheses, hypothesis =>
            Math.Log(hypothesis.Chance * alphabet.Priors[hypothesis.Symbol])
        );
        ladder =
        [
            .. Accuracy.PrecisionLevels.Select(
                (_, rung) =>
                    new Lazy<FilterPlan[]>(() =>
                        Array.ConvertAll(hypotheses, hypothesis => ExactDetector.PlanFor(x, hypothesis.Rate, rung))
                    )
            ),
        ];
    }

    protected override double[][] LogLikelihoods(Observation seen, CancellationToken cancellation) =>
        ladder
            .Select(plans =>
                plans.Value[0].Accuracy.IsSingle
                    ? Filter<float>(seen, plans.Value, cancellation)
                    : Filter<double>(seen, plans.Value, cancellation)
            )
            .FirstOrDefault(found => found is not null)
        ?? throw new ScenarioException(
            "run.detectors",
            "the path of X* is so unlikely under one symbol that exact cannot resolve the ratio. End sooner"
        );

    /// <summary>Null when the path needs more than this accuracy.</summary>
    private double[][]? Filter<T>(Observation seen, FilterPlan[] plans, CancellationToken cancellation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var race = new Race<T>(this, plans);
        double[][] byTime = new double[seen.Times.Length][];
        int next = 0;
        using var stage = Stage.Begin(PathDetector.StageName);
        foreach ((int index, double time) in seen.Times.Index())
        {
            for (; next < seen.Path.Count && seen.Path[next] is var jump && jump.Time <= time; next++)
            {
                race.AdvanceTo(jump.Time, jump.IsUp, cancellation);
                stage.Report((double)next / seen.Path.Count);
                if (next % JumpsBetweenLooks == 0 && !race.IsSound(jump.Time))
                {
                    return null;
                }
            }

            race.AdvanceTo(time, null, cancellation);
            if (!race.IsSound(time))
            {
                return null;
            }

            byTime[index] = [.. Enumerable.Range(0, Alphabet.Count).Select(race.LogLikelihood)];
        }

        return byTime;
    }

    /// <summary>The filters of one trial.</summary>
    private sealed class Race<T>(MixtureDetector detector, FilterPlan[] plans) : IDisposable
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly StateFilter<T>[] filters = Array.ConvertAll(plans, plan => new StateFilter<T>(plan));
        private readonly List<int> live = [.. Enumerable.Range(0, plans.Length)];
        private readonly bool[] strained = new bool[plans.Length];

        // What each has lately lost to each other one.
        private readonly double[][] deficits = Array.ConvertAll(plans, _ => new double[plans.Length]);
        private double[] logs = detector.logPriors;
        private double lastTime;
        private bool isSettled;

        public void AdvanceTo(double time, bool? isUp, CancellationToken cancellation)
        {
            for (int i = 0; i < live.Count && !isSettled; i++)
            {
                filters[live[i]].AdvanceTo(time, cancellation);
                if (isUp is { } up)
                {
                    filters[live[i]].Observe(up);
                }
            }
        }

        public bool IsSound(double time)
        {
            if (isSettled)
            {
                return true;
            }

            double[] now = [.. filters.Select((filter, i) => filter.LogLikelihood + detector.logPriors[i])];
            Accuracy accuracy = plans[0].Accuracy;
            foreach (int i in live)
            {
                double[] against = deficits[i];
                double forgetting = 1 + (filters[i].Forgetting * (time - lastTime));
                foreach (int other in live)
                {
                    double lost = now[other] - logs[other] - (now[i] - logs[i]);
                    against[other] = double.IsFinite(lost) ? Math.Max(0, (against[other] + lost) / forgetting) : 0;
                }

                int rival = live.MaxBy(other => against[other]);
                filters[i].Lag(filters[rival], against[rival]);
                strained[i] |=
                    against[rival] > accuracy.LargestLogRatio || filters[i].LeastMeanXK < accuracy.LeastMeanXK;
            }

            (logs, lastTime) = (now, time);
            double best = live.Max(i => now[i]);
            double Behind(int i) => (detector.keepsRatio ? Of(SymbolOf(i)).Max(other => now[other]) : best) - now[i];
            if (live.Any(i => strained[i] && !(Behind(i) >= Counts)))
            {
                return false;
            }

            if (!detector.keepsRatio)
            {
                live.RemoveAll(i => Behind(i) > Dropped);
                isSettled = live.All(i => SymbolOf(i) == SymbolOf(live[0]));
            }

            return true;
        }

        /// <summary>At the last look.</summary>
        public double LogLikelihood(int symbol)
        {
            double most = Of(symbol).Select(i => logs[i]).DefaultIfEmpty(double.NegativeInfinity).Max();
            return double.IsNegativeInfinity(most)
                ? most
                : most + Math.Log(Of(symbol).Sum(i => Math.Exp(logs[i] - most)) / detector.Alphabet.Priors[symbol]);
        }

        public void Dispose() => Array.ForEach(filters, filter => filter.Dispose());

        private int SymbolOf(int hypothesis) => detector.hypotheses[hypothesis].Symbol;

        private IEnumerable<int> Of(int symbol) => live.Where(i => SymbolOf(i) == symbol);
    }
}
