using System.Numerics;
using MolLink.Detection;
using MolLink.Numerics;
using MolLink.Signals;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>
/// One detector's record over trials. Scores merge exactly, so it does not matter how trials were shared out.
/// Every symbol has the same number of trials, and its prior comes in as a weight.
/// </summary>
internal abstract class Score(Detector detector, double[] times, Alphabet? alphabet = null)
{
    protected Detector Detector { get; } = detector;

    protected double[] Times { get; } = times;

    protected Alphabet Alphabet { get; } = alphabet ?? new(2);

    /// <summary>Whether it needs trials of <see cref="TrialSet.Training"/> as well.</summary>
    public virtual bool Trains => false;

    public virtual long FewestErrors => Enumerable.Range(0, Times.Length).Min(time => Decide(time).Errors);

    /// <summary>If it <see cref="Trains"/>: the same among the training trials, at the thresholds they chose.</summary>
    public virtual long FewestTrainingErrors => 0;

    /// <summary>Refuses scores that would be too large, and thresholds that do not fit the symbols.</summary>
    public static void Check(IEnumerable<DetectorTraits> detectors, LinkModel link)
    {
        (int symbols, int times) = (link.Alphabet.Count, link.Slots.IsStream ? 1 : link.Times.Length);
        long cells = (long)symbols * symbols * times;
        if (cells > Limits.ConfusionCells)
        {
            throw new ScenarioException(
                "decision.every",
                Invariant($"the confusion matrices of {symbols} symbols at {times:N0} times have {cells:N0} cells, ")
                    + Invariant($"and the limit is {Limits.ConfusionCells:N0}; raise decision.every")
            );
        }

        Threshold threshold = link.Scenario.Decision.Threshold;
        if (threshold.Kind != ThresholdKind.Best && detectors.Any(traits => traits.HasThreshold))
        {
            Slicer.Thresholds(threshold, scale: 1, symbols);
        }
    }

    /// <summary>Adds each detector's further score to its own.</summary>
    public static void AddEach(Score[] scores, Score[] more)
    {
        foreach ((Score score, Score added) in scores.Zip(more))
        {
            score.Add(added);
        }
    }

    public abstract void Add(Score other);

    /// <summary>
    /// All that it has counted, in an order that does not depend on that of the trials. This is part of the format of
    /// saved runs.
    /// </summary>
    public abstract IEnumerable<BigInteger> Save();

    /// <summary>Takes what <see cref="Save"/> gave, into a score that has seen no trial.</summary>
    public abstract void Load(Queue<BigInteger> saved);

    /// <summary>At each of its times, after so many trials of all symbols together.</summary>
    public IEnumerable<ErrorRate> Rates(long trials) =>
        Enumerable.Range(0, Times.Length).Select(time => At(time, trials));

    /// <param name="time">The index of a time.</param>
    /// <param name="trials">Of all symbols together.</param>
    public virtual ErrorRate At(int time, long trials)
    {
        Decisions made = Decide(time);
        RateEstimate symbols = Alphabet.IsUniform
            ? Counted(made.Errors, trials)
            : Weighted(made, trials, (sent, decided) => sent == decided ? 0 : 1);
        return Rate(
            time,
            trials,
            made,
            Alphabet.Count == 2
                ? symbols
                : Weighted(made, trials, (sent, decided) => Alphabet.WrongShare(sent, Alphabet.Gray(decided))),
            symbols
        );
    }

    protected static void Fill<T>(T[] values, Queue<BigInteger> saved, Func<BigInteger, T> read)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = read(saved.Dequeue());
        }
    }

    protected static BigInteger BitsOf(double value) => BitConverter.DoubleToInt64Bits(value + 0);

    protected static double FromBits(BigInteger bits) => BitConverter.Int64BitsToDouble((long)bits);

    protected abstract Decisions Decide(int time);

    protected ErrorRate Rate(int time, long trials, Decisions made, RateEstimate bits, RateEstimate symbols) =>
        new(Detector.Name, Times[time], bits, symbols)
        {
            Trials = trials,
            Errors = made.Errors,
            Errors0 = made.ErrorsOf(0),
            Errors1 = made.ErrorsOf(1),
            Levels = new([.. made.Thresholds.Select(threshold => threshold * Detector.Scale)]),
            Shares = new([.. made.Counts.Select(count => (double)count * Alphabet.Count / trials)]),
        };

    // Errors of several symbols are less spread than one binomial with their mean, so its interval is safe (Hoeffding,
    // 1956).
    private static RateEstimate Counted(long errors, long trials)
    {
        (double low, double high) = BinomialInterval.Of(errors, trials);
        return new((double)errors / trials, low, high);
    }

    private RateEstimate Weighted(Decisions made, long trials, Func<int, int, double> loss)
    {
        double sum = 0,
            square = 0,
            largest = 0;
        for (int sent = 0; sent < Alphabet.Count; sent++)
        {
            for (int decided = 0; decided < Alphabet.Count; decided++)
            {
                double term = Alphabet.Weight(sent) * loss(sent, decided),
                    count = made[sent, decided];
                sum += count * term;
                square += count * term * term;
                largest = Math.Max(largest, term);
            }
        }

        (double low, double high) = GammaInterval.Of(sum, square, largest);
        return new(sum / trials, low / trials, Math.Min(1, high / trials));
    }
}

/// <summary>What was decided at one time.</summary>
/// <param name="Symbols">How many there are.</param>
/// <param name="Counts">Trials by the symbol sent, then the symbol decided.</param>
/// <param name="Thresholds">In the units of the detector's values.</param>
internal readonly record struct Decisions(int Symbols, long[] Counts, double[] Thresholds)
{
    public long Errors => Enumerable.Range(0, Symbols).Sum(ErrorsOf);

    public long this[int sent, int decided] => Counts[(sent * Symbols) + decided];

    public long ErrorsOf(int sent) => Counts.Skip(sent * Symbols).Take(Symbols).Sum() - this[sent, sent];
}
