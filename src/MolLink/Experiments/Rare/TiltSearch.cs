namespace MolLink.Experiments;

/// <summary>
/// The cross-entropy method for one symbol at one decision time. Each round keeps the trials that came nearest to an error, and gives
/// every kind of event the rate that it had in them.
/// </summary>
internal sealed class TiltSearch(TiltedLink link, int symbol, int time, Tilt start)
{
    private const int Trials = 768, Block = 128, Elite = 77;

    // A fit to fewer trials than this in effect is mostly noise.
    private const double FewestEffective = 35;

    // Events that are assumed to have come at the present rate, so that a kind that is rarely seen keeps a sane factor.
    private const double PriorEvents = 2;

    private readonly List<(double Level, double LogChance)> climb = [];
    private int roundsOnErrors;

    public Tilt Tilt { get; private set; } = start;

    /// <summary>The output that the last round's nearest trials reached.</summary>
    public double Level { get; private set; } = symbol == 0 ? double.NegativeInfinity : double.PositiveInfinity;

    /// <summary>The chance, without a tilt, of reaching that far.</summary>
    public double Chance { get; private set; } = 1;

    public int Rounds { get; private set; }

    /// <summary>Whether it has been fitted to errors themselves, twice or where they need no tilt.</summary>
    public bool IsDone => roundsOnErrors >= 2 || (roundsOnErrors == 1 && Chance > 0.05) || Chance == 0;

    /// <param name="threshold">Symbol 1 is decided above this.</param>
    /// <param name="firstTrial">Names trials that no other round uses.</param>
    /// <param name="options">For the seed and the threads.</param>
    /// <param name="cancellation">Throws.</param>
    public void Advance(double threshold, TrialId firstTrial, RunOptions options, CancellationToken cancellation)
    {
        var run = link.Runner(symbol, Tilt, time + 1);
        IEnumerable<TrialId[]> blocks = Enumerable.Range(0, Trials).Select(offset => firstTrial with { Index = firstTrial.Index + offset }).Chunk(Block);
        Draw[] draws = [.. OrderedWork.Map(blocks, (ids, stop) => run(ids, stop).Select(trial => new Draw(trial.Output[time], trial.Fired[time], trial.Expected[time], -Tilt.LogRatio(trial, time))).ToArray(), options.ThreadCount, cancellation)
            .SelectMany(block => block)];
        cancellation.ThrowIfCancellationRequested();

        // Outputs are often all 0. Arrivals that are more like the other symbol's then show the way.
        double towards = symbol == 0 ? 1 : -1, more = link.MeanArrivals(1 - symbol, time) - link.MeanArrivals(symbol, time);
        Draw[] errors = [.. draws.Where(draw => draw.Output > threshold == (symbol == 0))];

        // A tilt from another time that makes nearly every trial an error has gone too far, and the way back is slow.
        if (Rounds == 0 && errors.Length > 0.7 * Trials && Tilt.Factors.Any(factor => factor != 1))
        {
            (Tilt, Rounds) = (Tilt.None(link.Kinds), 1);
            return;
        }

        Draw[] elite = errors.Length >= Elite ? errors : [.. draws.OrderByDescending(draw => towards * draw.Output).ThenByDescending(draw => more * draw.Fired.Take(TiltedLink.Bins).Sum()).Take(Elite)];
        (Rounds, roundsOnErrors) = (Rounds + 1, roundsOnErrors + (errors.Length >= Elite ? 1 : 0));
        Level = errors.Length >= Elite ? threshold : elite[^1].Output;

        // Where nothing can happen, as without any arrival, there is no error to find.
        bool isStill = errors.Length == 0 && draws.All(draw => draw.Expected.Sum() == 0) && link.MeanArrivals(symbol, time) == 0;
        Chance = isStill ? 0 : elite.Sum(draw => Math.Exp(draw.LogWeight)) / Trials;
        climb.Add((Level, Math.Log(Chance + double.Epsilon)));
        double[] weights = Tempered(elite);
        double[] fired = Pooled(elite, weights, draw => draw.Fired), expected = Pooled(elite, weights, draw => draw.Expected);
        Tilt = new Tilt([.. Tilt.Factors.Select((factor, kind) => Math.Clamp((fired[kind] + PriorEvents) / (expected[kind] + (PriorEvents / factor)), 1e-4, 1e3))]);
    }

    /// <summary>The chance of reaching an output, as a logarithm, between those that the rounds found.</summary>
    public double LogChanceOf(double output)
    {
        int beyond = climb.FindIndex(round => symbol == 0 ? round.Level > output : round.Level < output);
        if (beyond <= 0)
        {
            return beyond == 0 ? 0 : climb[^1].LogChance;
        }

        ((double from, double before), (double to, double after)) = (climb[beyond - 1], climb[beyond]);
        return before + ((after - before) * (output - from) / (to - from));
    }

    /// <summary>Weighted sums by kind. Neighbouring spans of arrivals want much the same factor, so each borrows from the next.</summary>
    private double[] Pooled(Draw[] elite, double[] weights, Func<Draw, double[]> values)
    {
        double[] sums = [.. Enumerable.Range(0, link.Kinds).Select(kind => elite.Zip(weights, (draw, weight) => weight * values(draw)[kind]).Sum())];
        return [.. sums.Select((sum, kind) => kind is 0 or >= TiltedLink.Bins ? sum : sum + (0.5 * ((kind > 1 ? sums[kind - 1] : 0) + (kind < TiltedLink.Bins - 1 ? sums[kind + 1] : 0))))];
    }

    /// <summary>Raised to the highest power that leaves enough trials in effect, and scaled to add up to that number.</summary>
    private static double[] Tempered(Draw[] elite)
    {
        double heaviest = elite.Max(draw => draw.LogWeight);
        for (double power = 1; ; power *= 0.8)
        {
            double[] weights = [.. elite.Select(draw => Math.Exp(power * (draw.LogWeight - heaviest)))];
            double sum = weights.Sum(), effective = sum * sum / weights.Sum(weight => weight * weight);
            if (effective >= FewestEffective)
            {
                return Array.ConvertAll(weights, weight => weight * effective / sum);
            }
        }
    }

    private sealed record Draw(double Output, double[] Fired, double[] Expected, double LogWeight);
}
