using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Trials drawn as <c>ber</c> draws them, with other random numbers. They serve any link. Every transmitter sends the
/// same messages.
/// </summary>
internal static class DrawnTrials
{
    // Fewer of each symbol, or fewer streams, would leave lanes idle and cost as much.
    private const int FewestTrials = 16;

    // A smaller group says too little of its spread.
    private const int SmallestGroup = 16;
    private const int MeteredEvery = 4;

    /// <param name="plans">One for each transmitter.</param>
    /// <param name="slots">When to decide. A single symbol may be decided before its plan's last time.</param>
    /// <param name="decisions">The fewest for each transmitter.</param>
    /// <param name="seed">The user's.</param>
    /// <param name="round">Chooses the random numbers.</param>
    /// <param name="cancellation">Throws.</param>
    public static EvaluationTrials Of(
        Plan[] plans,
        Slots slots,
        int decisions,
        ulong seed,
        int round,
        CancellationToken cancellation
    )
    {
        (LinkModel link, int[] trialSymbols) = (plans[0].Link, plans[0].TrialSymbols);
        long first = EvaluationTrials.FirstIndex(round);
        int count = Math.Max(FewestTrials, decisions / slots.Count / trialSymbols.Length);
        TrialId[] ids = TrialId.Of(new TrialRange(first, first + count), seed, trialSymbols, TrialSet.Tuning);
        Transmission[] sent = [.. plans.SelectMany(plan => ids.Select(id => plan.Setup.Source.Send(id, cancellation)))];
        Message[] messages = [.. sent.Take(ids.Length).Select(trial => trial.Message)];
        byte[] symbols = [.. messages.SelectMany(message => message.Own)];
        int[] timesSent = [.. link.Alphabet.Priors.Select((_, symbol) => symbols.AsSpan().Count((byte)symbol))];
        int[][] groups = Groups(link, messages);

        // A transmitter's decisions follow those of the one before.
        double[] WeightsOf(int transmitter, int symbol)
        {
            double[] weights = new double[plans.Length * symbols.Length];
            for (int i = 0; i < symbols.Length; i++)
            {
                weights[(transmitter * symbols.Length) + i] = symbols[i] == symbol ? 1.0 / timesSent[symbol] : 0;
            }

            return weights;
        }

        double[][] WeightsBySymbol(int transmitter) =>
            [.. Enumerable.Range(0, timesSent.Length).Select(symbol => WeightsOf(transmitter, symbol))];
        IEnumerable<int[]> GroupsOf(int transmitter) =>
            groups.Select(group => Array.ConvertAll(group, i => (transmitter * symbols.Length) + i));

        // Single symbols all have as many trials. A stream's count as often as they come.
        double[] sharesSent = [.. timesSent.Select(times => (double)times / symbols.Length)];
        return new EvaluationTrials
        {
            Setup = plans[0].Setup,
            Slots = slots,
            Inputs = [.. sent.Select(trial => (trial.Id.ReactionKey, trial.Arrivals))],
            MostArrivals = plans.Max(plan => plan.Setup.Source.MostArrivals),
            MeteredEvery = MeteredEvery,
            CandidateKey = ids[0].MixtureKey,
            Priors = slots.IsStream ? sharesSent : link.Alphabet.Priors,
            Weights = [.. Enumerable.Range(0, plans.Length).Select(WeightsBySymbol)],
            Groups = [.. Enumerable.Range(0, plans.Length).SelectMany(GroupsOf)],
        };
    }

    /// <summary>By our symbol, the one before it, and those of as many interferers as the trials allow.</summary>
    private static int[][] Groups(LinkModel link, Message[] messages)
    {
        int slots = link.Slots.Count;
        int senders = SendersToTellApart(link, messages.Length * slots);
        (int Before, long Now) HistoryOf(int decision)
        {
            (Message message, int slot) = (messages[decision / slots], decision % slots);
            int beforeFirst = link.Channel.StartsSteady ? message.Own[0] : 0;
            long now = 0;
            for (int sender = 0; sender < senders; sender++)
            {
                now = (now * link.Alphabets[sender].Count) + message[sender][slot];
            }

            return (slot == 0 ? beforeFirst : message.Own[slot - 1], now);
        }

        return [.. Enumerable.Range(0, messages.Length * slots).GroupBy(HistoryOf, (_, group) => group.ToArray())];
    }

    private static int SendersToTellApart(LinkModel link, int decisions)
    {
        long groups = link.Slots.Count > 1 ? link.Alphabet.Count * link.Alphabet.Count : link.Alphabet.Count;
        for (int sender = 1; sender < link.Alphabets.Length; sender++)
        {
            groups *= link.Alphabets[sender].Count;
            if (groups * SmallestGroup > decisions)
            {
                return sender;
            }
        }

        return link.Alphabets.Length;
    }
}
