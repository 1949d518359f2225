using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>
/// Gives each trial its message. A single symbol is the trial's own, so that every symbol has as many trials. A
/// stream's symbols are given, or drawn by the priors. Interferers always draw theirs.
/// </summary>
/// <param name="slots">Of each message.</param>
/// <param name="alphabets">By sender, ours first.</param>
/// <param name="given">What every stream sends, repeated to fill it.</param>
internal sealed class MessageSource(Slots slots, Alphabet[] alphabets, IReadOnlyList<int>? given)
{
    /// <summary>The <see cref="TrialId.Symbol"/> of each set of trials. Streams are all of one set.</summary>
    public int[] TrialSymbols { get; } = [.. Enumerable.Range(0, slots.IsStream ? 1 : alphabets[0].Count)];

    public Message Of(TrialId trial)
    {
        var random = new RandomStream(slots.IsStream ? trial.SymbolKey : trial.InterfererKey);
        // A stream draws a symbol even where one is given, so that its interferers send the same either way.
        return Compose(trial.Symbol, sender =>
            slots.IsStream || sender > 0 ? alphabets[sender].Draw(random.Uniform()) : 0
        );
    }

    /// <summary>What all trials of a symbol have in common. The rest is <see cref="Message.Unknown"/>.</summary>
    public Message Common(int trialSymbol) => Compose(trialSymbol, _ => Message.Unknown);

    private Message Compose(int trialSymbol, Func<int, int> draw)
    {
        IReadOnlyList<int>? own = slots.IsStream ? given : [trialSymbol];
        byte[][] bySender = Array.ConvertAll(alphabets, _ => new byte[slots.Count]);
        for (int slot = 0; slot < slots.Count; slot++)
        {
            for (int sender = 0; sender < bySender.Length; sender++)
            {
                int drawn = draw(sender);
                bySender[sender][slot] = (byte)(sender == 0 && own is not null ? own[slot % own.Count] : drawn);
            }
        }

        return new Message(bySender);
    }
}
