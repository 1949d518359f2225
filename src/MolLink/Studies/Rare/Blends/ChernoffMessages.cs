using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Draws the slot and the message for the limit on a stream. Nearly all of its rare errors fall on one pattern in one
/// slot, such as the last after a run of strong symbols, and Chernoff's bound says which. So most draws take each slot
/// and each symbol near it in proportion to that bound. Threads may share one.
/// </summary>
internal sealed class ChernoffMessages
{
    // In slots, to each side of the scored one. Symbols further off are drawn by their priors.
    private const int LongestReach = 16;

    // A bound must stay above 0, and a symbol must stay possible.
    private const double LeastChance = 1e-300;

    private readonly RareTask task;
    private readonly ArrivalLaw law;
    private readonly SpanMeans spans;
    private readonly Rivals rivals;
    private readonly IReadOnlyList<int>? given;
    private readonly int reach;

    // By stratum.
    private readonly Lazy<Choices>[] choices;

    public ChernoffMessages(RareTask task)
    {
        (this.task, law, given) = (task, task.Link.Law, task.Link.Scenario.Stream!.Symbols);
        (spans, rivals, reach) = (new(law), new(law), Math.Min(law.Reach, LongestReach));
        choices = Array.ConvertAll(ErrorStratum.All(task.Alphabet), stratum => new Lazy<Choices>(() => For(stratum)));
        int last = law.Slots.Count - 1;
        MostErrors = Math.Clamp(new[] { 0, Math.Min(1, last), last }.Max(MostErrorsIn), LeastChance, 1);
    }

    /// <summary>
    /// Chernoff's bound for a receiver that sees less than the limit does: only the counts in the spans of the slot
    /// itself, among the strongest symbols of all senders.
    /// </summary>
    public double MostErrors { get; }

    // So that weights are no larger than those of the usual messages.
    private double PlainShare => 1 / task.Messages.LargestWeight;

    public DrawnMessage Draw(TrialId trial, ErrorStratum stratum)
    {
        (int[] slots, Surroundings[] around, Alphabet chances) = choices[stratum.Index].Value;
        var random = new RandomStream(trial.SymbolKey);
        bool isPlain = random.Uniform() < PlainShare;
        double uniform = random.Uniform();
        int index = isPlain ? Math.Min(slots.Length - 1, (int)(uniform * slots.Length)) : chances.Draw(uniform);

        double logRatio = Math.Log(slots.Length * chances.Priors[index]);
        byte[][] bySender = Array.ConvertAll(law.Alphabets, _ => new byte[law.Slots.Count]);
        foreach ((int sender, Alphabet plain) in law.Alphabets.Index())
        {
            for (int at = 0; at < law.Slots.Count; at++)
            {
                int lag = slots[index] - at;
                if (!task.Messages.IsDrawn(sender, lag))
                {
                    bySender[0][at] = (byte)(lag == 0 ? stratum.Symbol : Strongest((0, at)));
                    continue;
                }

                Alphabet favoured = around[index].Chances.GetValueOrDefault((sender, lag), plain);
                int drawn = (isPlain ? plain : favoured).Draw(random.Uniform());
                bySender[sender][at] = (byte)drawn;
                logRatio += Math.Log(favoured.Priors[drawn] / plain.Priors[drawn]);
            }
        }

        double ratio = Math.Min(Math.Exp(logRatio), double.MaxValue);
        return new(new Message(bySender), slots[index], 1 / (PlainShare + ((1 - PlainShare) * ratio)));
    }

    /// <summary>Chances in proportion to some numbers, and the logarithm of their sum, from their logarithms.</summary>
    private static (Alphabet Chances, double LogSum) InProportion(double[] logs)
    {
        double most = logs.Max();
        double[] shares = Array.ConvertAll(logs, log => Math.Max(LeastChance, Math.Exp(log - most)));
        return (new(shares.Length, shares), most + Math.Log(shares.Sum()));
    }

    /// <summary>That the message can have there.</summary>
    private int Strongest((int Sender, int Slot) place) =>
        place.Sender == 0 && given is not null
            ? given[place.Slot % given.Count]
            : task.Messages.Strongest[place.Sender];

    private double Needed(int sent, int rival) => Math.Log(task.Alphabet.Priors[sent] / task.Alphabet.Priors[rival]);

    /// <summary>Of all pulses in a range of slots but the scored one.</summary>
    private IEnumerable<(int Sender, int Slot)> Places(int scored, int earlier, int later)
    {
        (int first, int last) = (Math.Max(0, scored - earlier), Math.Min(law.Slots.Count - 1, scored + later));
        return law
            .Alphabets.SelectMany((_, sender) => Enumerable.Range(first, last - first + 1).Select(at => (sender, at)))
            .Where(place => place != (0, scored));
    }

    private ChernoffBlend Between(int sent, int rival, int slot, double[] rest)
    {
        double[] With(int symbol)
        {
            double[] means = [.. rest];
            spans.Add(means, slot, (0, slot), symbol);
            return means;
        }

        return new(With(sent), With(rival));
    }

    private double MostErrorsIn(int slot)
    {
        double[] rest = spans.Background(slot, slots: 1);
        foreach ((int Sender, int Slot) place in Places(slot, law.Reach - 1, later: 0))
        {
            spans.Add(rest, slot, place, task.Messages.Strongest[place.Sender]);
        }

        double Confused(int sent, int rival)
        {
            ChernoffBlend blend = Between(sent, rival, slot, rest);
            double needed = Needed(sent, rival);
            return Math.Exp(blend.LogBound(blend.Theta(rest.Length, needed), needed));
        }

        // The bound is on the sum of both symbols' errors, by their priors.
        IEnumerable<int> all = Enumerable.Range(0, task.Alphabet.Count);
        double byPriors = all.Sum(sent =>
            task.Alphabet.Priors[sent] * Enumerable.Range(0, sent).Sum(rival => Confused(sent, rival))
        );
        return given is null ? byPriors : byPriors / task.Alphabet.Priors.Min();
    }

    private Choices For(ErrorStratum stratum)
    {
        int[] slots = task.Messages.SlotsOf(stratum.Symbol);
        Dictionary<(int, int, int), Surroundings> known = [];
        Surroundings Around(int slot)
        {
            // Slots far from both ends are alike.
            (int, int, int) kind = (
                Math.Min(slot, reach),
                Math.Min(law.Slots.Count - slot, reach),
                slot % (given?.Count ?? 1)
            );
            if (!known.TryGetValue(kind, out Surroundings? found))
            {
                found = rivals
                    .Of(stratum)
                    .Select(rival => Weigh(stratum.Symbol, rival, slot))
                    .MaxBy(own => own.LogChance)!;
                known[kind] = found;
            }

            return found;
        }

        Surroundings[] around = Array.ConvertAll(slots, Around);
        return new(slots, around, InProportion(Array.ConvertAll(around, own => own.LogChance)).Chances);
    }

    /// <summary>
    /// Changes one symbol at a time from the worst message. Several changes together help more than their sum, so this
    /// draws no message much too seldom.
    /// </summary>
    private Surroundings Weigh(int sent, int rival, int slot)
    {
        (int Sender, int Slot)[] places = [.. Places(slot, reach - 1, reach - 1)];
        double[] worst = spans.Background(slot, Math.Min(reach, law.Slots.Count - slot));
        Array.ForEach(places, place => spans.Add(worst, slot, place, Strongest(place)));
        ChernoffBlend blend = Between(sent, rival, slot, worst);
        double needed = Needed(sent, rival);
        double theta = blend.Theta(worst.Length, needed);
        double logOfWorst = blend.LogBound(theta, needed);
        double LogFactor((int Sender, int Slot) place, int symbol)
        {
            double[] rest = [.. worst];
            spans.Add(rest, slot, place, Strongest(place), factor: -1);
            spans.Add(rest, slot, place, symbol);
            return Between(sent, rival, slot, rest).LogBound(theta, needed) - logOfWorst;
        }

        double logChance = logOfWorst;
        Dictionary<(int, int), Alphabet> chances = [];
        foreach ((int sender, int at) in places.Where(place => task.Messages.IsDrawn(place.Sender, slot - place.Slot)))
        {
            IEnumerable<double> priors = law.Alphabets[sender].Priors;
            double[] logs = [.. priors.Select((prior, symbol) => Math.Log(prior) + LogFactor((sender, at), symbol))];
            (Alphabet favoured, double logSum) = InProportion(logs);
            chances[(sender, slot - at)] = favoured;
            logChance += logSum;
        }

        return new(logChance, chances);
    }

    /// <param name="LogChance">Of an error in the slot, roughly.</param>
    /// <param name="Chances">Of the symbols near it, given an error: by sender and the slots before it.</param>
    private sealed record Surroundings(double LogChance, Dictionary<(int Sender, int Lag), Alphabet> Chances);

    /// <param name="Slots">That may be scored.</param>
    /// <param name="Around">Each of them.</param>
    /// <param name="Chances">Of each of them, given an error.</param>
    private sealed record Choices(int[] Slots, Surroundings[] Around, Alphabet Chances);
}
