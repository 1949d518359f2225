using MolLink.Detection;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>The error rates at one time, from the distribution of the output for each symbol.</summary>
internal sealed class SolvedRate
{
    /// <summary>The relative error that is claimed. It leaves room for the channel's, and for rounding.</summary>
    public const double Tolerance = 1e-4;

    private readonly Alphabet alphabet;
    private readonly OutputDistribution[] outputs;

    // By symbol, then the side of a boundary that it stands on.
    private readonly Tail[][] tails;

    /// <param name="task">Of a single symbol.</param>
    /// <param name="outputs">By symbol.</param>
    public SolvedRate(RareTask task, OutputDistribution[] outputs)
    {
        (alphabet, this.outputs) = (task.Alphabet, outputs);
        tails = Array.ConvertAll(outputs, TailsOf);
        Thresholds = task.Thresholds
            ?? [.. task.Boundaries.Select(boundary => BestThreshold(boundary, task.MayAlwaysDecideHigher)).Order()];
        Wrong = [.. Symbols.Select(WrongChances)];
        SymbolRate = Mean(sent => Wrong[sent].Sum());
        BitRate = Mean(sent =>
            Symbols.Sum(decided => Wrong[sent][decided] * alphabet.WrongShare(sent, Alphabet.Gray(decided)))
        );
        Error = Mean(sent => outputs[sent].Error);
    }

    /// <summary>On the output.</summary>
    public double[] Thresholds { get; }

    /// <summary>The chance of each wrong decision, by the symbol sent and then the symbol decided.</summary>
    public double[][] Wrong { get; }

    public double SymbolRate { get; }

    public double BitRate { get; }

    /// <summary>The most by which the projection can have changed either rate.</summary>
    public double Error { get; }

    public bool IsResolved => Error <= Tolerance / 2 * BitRate;

    private IEnumerable<int> Symbols => Enumerable.Range(0, alphabet.Count);

    private static Tail[] TailsOf(OutputDistribution distribution)
    {
        var weights = distribution.Chances.ToDictionary(each => each.Key, each => WeightSum.Of(each.Value));
        return [new(0, weights, 1), new(1, weights, 1)];
    }

    private double Mean(Func<int, double> bySymbol) =>
        Symbols.Sum(sent => alphabet.Weight(sent) * bySymbol(sent)) / alphabet.Count;

    // The furthest outputs first, or rounding would swamp them.
    private double[] WrongChances(int sent)
    {
        double[] chances = new double[alphabet.Count];
        foreach ((double output, double chance) in outputs[sent].Chances.OrderByDescending(each => each.Key))
        {
            int decided = Slicer.Decide(Thresholds, output);
            chances[decided] += decided > sent ? chance : 0;
        }

        foreach ((double output, double chance) in outputs[sent].Chances.OrderBy(each => each.Key))
        {
            int decided = Slicer.Decide(Thresholds, output);
            chances[decided] += decided < sent ? chance : 0;
        }

        return chances;
    }

    /// <summary>
    /// The bit errors are a sum of one term for each threshold: what crossing it adds for each symbol.
    /// </summary>
    private double BestThreshold(int boundary, bool mayBeBelowAll)
    {
        double BitsAdded(int sent, double level)
        {
            int upwards = Alphabet.BitErrors(sent, boundary + 1) - Alphabet.BitErrors(sent, boundary);
            double added =
                sent <= boundary ? upwards * tails[sent][0].Chance(level) : -upwards * tails[sent][1].Chance(level);
            return alphabet.Weight(sent) * added;
        }

        return Tail.BestThreshold(
            tails.SelectMany(own => own[0].Outputs),
            level => Symbols.Sum(sent => BitsAdded(sent, level)),
            mayBeBelowAll
        );
    }
}
