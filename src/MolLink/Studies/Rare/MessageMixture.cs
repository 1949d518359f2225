using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>A message with one slot to score.</summary>
/// <param name="Message">What is sent.</param>
/// <param name="Slot">That is scored.</param>
/// <param name="Weight">How much likelier it is by the priors than from the <see cref="MessageMixture"/>.</param>
internal sealed record DrawnMessage(Message Message, int Slot, double Weight);

/// <summary>How a message is drawn.</summary>
internal readonly record struct MessageDraw
{
    /// <summary>Whether the trial ends with the scored slot. Later ones are then left at symbol 0.</summary>
    public bool EndsAtSlot { get; init; }

    /// <summary>
    /// For tuning, where one slot stands for all: given symbols start from anywhere in their pattern.
    /// </summary>
    public bool MovesGiven { get; init; }

    /// <summary>It is not in the message's weight.</summary>
    public SymbolTilt? Tilt { get; init; }
}

/// <summary>
/// Draws what a scored symbol is sent among: its slot, our other symbols and the interferers'. Rare errors gather in a
/// few slots and patterns, which chance alone may never give. So half of the draws favour those, and each draw has a
/// weight that undoes the favour. Threads may share one.
/// </summary>
internal sealed class MessageMixture
{
    private const double FavouredShare = 0.5;

    // Within a run, the chance that a symbol is set to the extreme. Otherwise it is drawn by the priors.
    private const double RunPurity = 0.8;
    private const int LongestReach = 32;

    // Tuning takes the logarithm of a weight.
    private const double LeastWeight = 1e-100;

    private readonly Slots slots;
    private readonly Alphabet[] alphabets;
    private readonly IReadOnlyList<int>? given;
    private readonly Run[] runs;

    // By symbol, the slots that may hold it. Null for all.
    private readonly int[]?[] slotsOf;

    public MessageMixture(LinkModel link)
    {
        (slots, alphabets, given) = (link.Slots, link.Alphabets, link.Scenario.Stream?.Symbols);
        int[] symbols = [.. Enumerable.Range(0, link.Alphabet.Count)];
        slotsOf = Array.ConvertAll(symbols, symbol => given is null ? null : SlotsGiven(symbol));
        Weights = Array.ConvertAll(symbols, symbol =>
            slotsOf[symbol] is { } own
                ? (double)symbols.Length * own.Length / slots.Count
                : link.Alphabet.Weight(symbol)
        );

        int[] ByStrength(Alphabet alphabet, int sender) =>
            [.. Enumerable.Range(0, alphabet.Count).OrderBy(link.Law.PulseOf(sender, 0).Total)];
        int[][] ranked = [.. alphabets.Select(ByStrength)];
        int[] weakest = Array.ConvertAll(ranked, own => own[0]);
        Strongest = Array.ConvertAll(ranked, own => own[^1]);
        runs = [.. Reaches().SelectMany(reach => new Run[] { new(weakest, reach), new(Strongest, reach) })];
    }

    /// <summary>By sender, ours first.</summary>
    public Alphabet[] Alphabets => alphabets;

    /// <summary>By symbol: its share of all that are sent, times the number of symbols.</summary>
    public double[] Weights { get; }

    /// <summary>By sender, the symbol that brings the most arrivals.</summary>
    public int[] Strongest { get; }

    /// <summary>Of a slot and a message together.</summary>
    public double LargestWeight =>
        (slots.Count > 1 ? 1 / (1 - FavouredShare) : 1) * (runs.Length > 0 ? 1 / (1 - FavouredShare) : 1);

    /// <summary>
    /// Favours the first slots, where the receiver starts up, and the last, whose pulses are cut off.
    /// </summary>
    public (int Slot, double Weight) DrawSlot(TrialId trial, int symbol)
    {
        int[]? own = slotsOf[symbol] is [_, ..] some ? some : null;
        int count = own?.Length ?? slots.Count;
        if (count == 1)
        {
            return (own?[0] ?? 0, 1);
        }

        var random = new RandomStream(trial.InterfererKey);
        (double way, double uniform) = (random.Uniform(), random.Uniform());
        int nearEnd = Math.Min(count - 1, (int)Math.Pow(count + 1, uniform) - 1);
        int place = way switch
        {
            < FavouredShare / 2 => nearEnd,
            < FavouredShare => count - 1 - nearEnd,
            _ => Math.Min(count - 1, (int)(uniform * count)),
        };

        double ChanceAt(int distance) => Math.Log((distance + 2.0) / (distance + 1)) / Math.Log(count + 1);
        double favoured = (ChanceAt(place) + ChanceAt(count - 1 - place)) / 2;
        return (own?[place] ?? place, 1 / (1 - FavouredShare + (FavouredShare * count * favoured)));
    }

    /// <summary>A slot that holds this symbol of ours, and the whole message around it.</summary>
    public DrawnMessage Draw(TrialId trial, int symbol)
    {
        (int slot, double weight) = DrawSlot(trial, symbol);
        DrawnMessage drawn = Draw(trial, symbol, slot, default);
        return drawn with { Weight = weight * drawn.Weight };
    }

    /// <summary>Favours runs of the weakest and of the strongest symbols around the slot.</summary>
    /// <param name="trial">Which.</param>
    /// <param name="symbol">Ours, in the slot.</param>
    /// <param name="slot">That is scored.</param>
    /// <param name="how">What else bears on the draw.</param>
    public DrawnMessage Draw(TrialId trial, int symbol, int slot, MessageDraw how)
    {
        var random = new RandomStream(trial.SymbolKey);
        SymbolTilt? tilt = random.Uniform() < SymbolTilt.Share ? how.Tilt : null;
        bool takesRun = tilt is null && runs.Length > 0 && random.Uniform() < FavouredShare;
        Run? run = takesRun ? runs[(int)(random.Uniform() * runs.Length)] : null;
        int shift = how.MovesGiven ? ShiftOfGiven(symbol, slot, random.Uniform()) : 0;

        byte[][] bySender = Array.ConvertAll(alphabets, _ => new byte[slots.Count]);
        double[] ratios = Array.ConvertAll(runs, _ => 1.0);
        for (int at = 0; at < (how.EndsAtSlot ? slot + 1 : slots.Count); at++)
        {
            int lag = slot - at;
            for (int sender = 0; sender < alphabets.Length; sender++)
            {
                if (!IsDrawn(sender, lag))
                {
                    bySender[0][at] = (byte)(lag == 0 ? symbol : given![(at + shift) % given.Count]);
                    continue;
                }

                bool isSet = Math.Abs(lag) <= run?.Reach && random.Uniform() < RunPurity;
                Alphabet chances = tilt?.For(sender, lag) ?? alphabets[sender];
                int drawn = isSet ? run!.Symbols[sender] : chances.Draw(random.Uniform());
                bySender[sender][at] = (byte)drawn;
                Reweigh(ratios, sender, Math.Abs(lag), drawn);
            }
        }

        double weight = runs.Length == 0 ? 1 : 1 / (1 - FavouredShare + (FavouredShare * ratios.Average()));
        return new(new Message(bySender), slot, Math.Max(weight, LeastWeight));
    }

    /// <summary>
    /// The symbols that are left to chance, by their sender and how many slots before this one they are.
    /// </summary>
    public IEnumerable<(int Sender, int Lag)> DrawnUpTo(int slot) =>
        Enumerable
            .Range(0, alphabets.Length)
            .SelectMany(_ => Enumerable.Range(0, slot + 1), (sender, lag) => (sender, lag))
            .Where(place => IsDrawn(place.sender, place.lag));

    /// <summary>Whether a sender's symbol, so many slots before the scored one, is left to chance.</summary>
    public bool IsDrawn(int sender, int lag) => sender > 0 || (lag != 0 && given is null);

    /// <summary>Those that may hold this symbol of ours, or all if none does.</summary>
    public int[] SlotsOf(int symbol) => slotsOf[symbol] is [_, ..] some ? some : [.. Enumerable.Range(0, slots.Count)];

    /// <summary>Multiplies in how much likelier each run makes one symbol than the priors do.</summary>
    private void Reweigh(double[] ratios, int sender, int distance, int drawn)
    {
        for (int run = 0; run < runs.Length; run++)
        {
            if (distance <= runs[run].Reach)
            {
                double set = drawn == runs[run].Symbols[sender] ? RunPurity / alphabets[sender].Priors[drawn] : 0;
                ratios[run] *= 1 - RunPurity + set;
            }
        }
    }

    /// <summary>
    /// Moves a given pattern along, so that one of its slots with this symbol falls on the scored one.
    /// </summary>
    private int ShiftOfGiven(int symbol, int slot, double uniform)
    {
        if (given is null || slotsOf[symbol] is not [_, ..] own)
        {
            return 0;
        }

        return (own[(int)(uniform * own.Length)] % given.Count) + given.Count - (slot % given.Count);
    }

    private int[] SlotsGiven(int symbol) =>
        [.. Enumerable.Range(0, slots.Count).Where(slot => given![slot % given.Count] == symbol)];

    private IEnumerable<int> Reaches()
    {
        bool hasInterferers = alphabets.Length > 1;
        if (hasInterferers)
        {
            yield return 0;
        }

        int furthest = hasInterferers || given is null ? Math.Min(slots.Count - 1, LongestReach) : 0;
        for (int reach = 1; reach < 2 * furthest; reach *= 2)
        {
            yield return reach;
        }
    }

    /// <param name="Symbols">By sender.</param>
    /// <param name="Reach">In slots, to each side of the scored one.</param>
    private sealed record Run(int[] Symbols, int Reach);
}
