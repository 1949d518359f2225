using MolLink.Channels;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Detection;

/// <summary>
/// A filter for each way that a slot may have been sent: each of our symbols, with each choice of the interferers'.
/// Levels, interferers and sequences are written once here, over any kind of filter. Threads may share one.
/// </summary>
internal sealed class FilterBank
{
    private readonly ArrivalLaw law;
    private readonly Func<ArrivalRate, IFilterPlan> plan;
    private readonly Choice[] choices;
    private readonly IFilterPlan[] firstPlans;
    private readonly int endings;

    /// <param name="law">Of the arrivals.</param>
    /// <param name="memory">See <see cref="StreamSettings.Memory"/>.</param>
    /// <param name="plan">Prepares filters for the arrival rate within a slot.</param>
    public FilterBank(ArrivalLaw law, int memory, Func<ArrivalRate, IFilterPlan> plan)
    {
        (this.law, this.plan) = (law, plan);
        choices = Choices(law.Alphabets);
        endings = (int)Math.Pow(choices.Length, memory);
        firstPlans = Array.ConvertAll(choices, choice => plan(law.RateIn(0, [choice.Symbols])));
    }

    public Slots Slots => law.Slots;

    /// <summary>Refuses more hypotheses than can be filtered.</summary>
    public static void Check(string detector, Alphabet[] alphabets, int memory)
    {
        double choices = alphabets.Aggregate(1.0, (product, alphabet) => product * alphabet.Count);
        if (choices > Limits.Hypotheses)
        {
            throw new ScenarioException(
                "run.detectors",
                Invariant($"{detector} cannot sum over the interferers' symbols: with ours they make {choices:G6} ")
                    + Invariant($"combinations, and the limit is {Limits.Hypotheses}; use circuit and limit")
            );
        }

        double sequences = Math.Pow(choices, memory);
        if (sequences > Limits.Survivors)
        {
            throw new ScenarioException(
                "stream.memory",
                Invariant($"{detector} would keep {sequences:N0} sequences, and the limit is {Limits.Survivors:N0}; ")
                    + "lower this"
            );
        }
    }

    /// <summary>The hypotheses of the first slot, our symbol 0's first.</summary>
    public IEnumerable<Hypothesis> Start() =>
        choices.Select(
            (choice, index) =>
                new Hypothesis(new(choice.Symbols, null), index % endings, choice.LogPrior, firstPlans[index].Start())
        );

    /// <summary>Each way that a hypothesis of the slot before may go on in this one.</summary>
    public IEnumerable<Hypothesis> Extend(Hypothesis earlier, int slot)
    {
        foreach ((int index, Choice choice) in choices.Index())
        {
            var history = new History(choice.Symbols, earlier.History);
            IPathFilter filter = plan(law.RateIn(slot, history.LatestFirst())).Fork(earlier.Filter);
            int ending = ((earlier.Ending * choices.Length) + index) % endings;
            yield return new Hypothesis(history, ending, earlier.LogPrior + choice.LogPrior, filter);
        }
    }

    private static Choice[] Choices(Alphabet[] alphabets)
    {
        IEnumerable<int[]> all =
        [
            [],
        ];
        foreach (Alphabet alphabet in alphabets)
        {
            all = all.SelectMany(others => Enumerable.Range(0, alphabet.Count).Select(int[] (own) => [.. others, own]));
        }

        // An interferer's symbols are equally likely.
        double ofInterferers = alphabets.Skip(1).Aggregate(1.0, (chance, alphabet) => chance / alphabet.Count);
        return
        [
            .. all.Select(symbols => new Choice(symbols, Math.Log(ofInterferers * alphabets[0].Priors[symbols[0]]))),
        ];
    }

    /// <summary>A symbol for each sender, in one slot.</summary>
    private sealed record Choice(int[] Symbols, double LogPrior);
}
