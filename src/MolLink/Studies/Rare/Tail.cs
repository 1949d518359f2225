namespace MolLink.Studies;

/// <summary>Weights that have been added up, and their squares.</summary>
internal readonly record struct WeightSum(double Sum, double Squares)
{
    /// <summary>How many equal weights would give as sure a sum.</summary>
    public double Effective => Squares > 0 ? Sum / Squares * Sum : 0;

    public static WeightSum Of(double weight) => new(weight, weight * weight);

    public static WeightSum operator +(WeightSum some, WeightSum more) =>
        new(some.Sum + more.Sum, some.Squares + more.Squares);
}

/// <summary>One side's chance of an error at any threshold, from the weights of the outputs that were seen.</summary>
internal sealed class Tail
{
    /// <summary>With fewer effective trials, a sum says little about the chance.</summary>
    public const double FewestEffective = 8;

    private readonly int side;

    // For each number of outputs, counted from the end where the errors are. Rounding would swamp them from the other.
    private readonly WeightSum[] furthest;
    private readonly int[] soundFrom;

    public Tail(int side, IReadOnlyDictionary<double, WeightSum> byOutput, double trials)
    {
        (this.side, Trials) = (side, trials);
        Outputs = [.. byOutput.Keys.Order()];
        furthest = new WeightSum[Outputs.Length + 1];
        for (int count = 1; count < furthest.Length; count++)
        {
            furthest[count] = furthest[count - 1] + byOutput[Outputs[side == 0 ? ^count : count - 1]];
        }

        soundFrom = new int[furthest.Length];
        for (int count = Outputs.Length, sound = -1; count >= 0; count--)
        {
            sound = furthest[count].Effective >= FewestEffective ? count : sound;
            soundFrom[count] = sound;
        }
    }

    public double Trials { get; }

    /// <summary>Ascending.</summary>
    public double[] Outputs { get; }

    /// <summary>A tail for each time, from trials that have an output and a weight at each.</summary>
    public static Tail[] ByTime(int side, int times, IEnumerable<(double[] Outputs, double[] Weights)> trials)
    {
        Dictionary<double, WeightSum>[] seen =
        [
            .. Enumerable.Range(0, times).Select(_ => new Dictionary<double, WeightSum>()),
        ];
        int count = 0;
        foreach ((double[] outputs, double[] weights) in trials)
        {
            count++;
            foreach ((int time, double output) in outputs.Index())
            {
                seen[time][output] = seen[time].GetValueOrDefault(output) + WeightSum.Of(weights[time]);
            }
        }

        return Array.ConvertAll(seen, byOutput => new Tail(side, byOutput, count));
    }

    /// <summary>Side 0 errs above the threshold, and side 1 at or below it.</summary>
    public static bool IsWrong(int side, double output, double threshold) => output > threshold == (side == 0);

    /// <summary>The threshold with the least error, in the middle where several tie.</summary>
    /// <param name="outputs">Those at which the error changes.</param>
    /// <param name="errorAt">The error at a threshold.</param>
    /// <param name="mayBeBelowAll">Whether to try one that every output is above.</param>
    public static double BestThreshold(IEnumerable<double> outputs, Func<double, double> errorAt, bool mayBeBelowAll)
    {
        double[] levels = [.. outputs.Distinct().Order()];
        levels = mayBeBelowAll ? [levels[0] - 1, .. levels] : levels;
        double[] errors = Array.ConvertAll(levels, level => errorAt(level));
        int first = Array.IndexOf(errors, errors.Min()),
            end = first;
        while (end < levels.Length - 1 && errors[end] == errors[first])
        {
            end++;
        }

        return Math.Max(levels[first], Math.Floor((levels[first] + levels[end]) / 2));
    }

    /// <summary>
    /// The best threshold between two sampled tails, where a chance that is not sound counts as higher.
    /// </summary>
    /// <param name="lower">Side 0.</param>
    /// <param name="higher">Side 1.</param>
    /// <param name="canLowerErr">False if its outputs are all that it can have.</param>
    /// <param name="areUneven">Whether it may be best always to decide for one of them.</param>
    public static double BestBetween(Tail lower, Tail higher, bool canLowerErr, bool areUneven)
    {
        double least = Math.Min(lower.Outputs[0], higher.Outputs[0]),
            most = Math.Max(lower.Outputs[^1], higher.Outputs[^1]);
        double ErrorAt(double level)
        {
            // There one side always errs, and the other's tail adds nothing to speak of.
            if (areUneven && (level < least || level >= most))
            {
                return lower.Chance(level) + higher.Chance(level);
            }

            return (canLowerErr ? lower.SoundChance(level) : lower.Chance(level)) + higher.SoundChance(level);
        }

        return BestThreshold(lower.Outputs.Concat(higher.Outputs), ErrorAt, areUneven);
    }

    /// <summary>The estimate.</summary>
    public double Chance(double threshold) => furthest[WrongOutputs(threshold)].Sum / Trials;

    public double EffectiveErrors(double threshold) => furthest[WrongOutputs(threshold)].Effective;

    /// <summary>The estimate where it is sound, or else that at the nearest easier threshold where it is.</summary>
    public double SoundChance(double threshold) =>
        soundFrom[WrongOutputs(threshold)] is >= 0 and var count ? furthest[count].Sum / Trials : 1;

    private int WrongOutputs(double threshold)
    {
        int found = Array.BinarySearch(Outputs, threshold);
        int atMost = found >= 0 ? found + 1 : ~found;
        return side == 0 ? Outputs.Length - atMost : atMost;
    }
}
