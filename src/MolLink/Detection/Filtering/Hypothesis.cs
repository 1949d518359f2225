namespace MolLink.Detection;

/// <summary>One way that the arrivals so far may have come about, with the filter that weighs it.</summary>
/// <param name="History">What every sender sent.</param>
/// <param name="Ending">The choices of its latest slots, as the digits of a number.</param>
/// <param name="LogPrior">Of the history.</param>
/// <param name="Filter">For the latest slot.</param>
internal sealed record Hypothesis(History History, int Ending, double LogPrior, IPathFilter Filter)
{
    /// <summary>Ours, in the latest slot.</summary>
    public int Symbol => History.Symbols[0];

    /// <summary>The logarithm of its likelihood times its prior, up to a term that all hypotheses share.</summary>
    public double LogWeight => Filter.LogLikelihood + LogPrior;
}

/// <summary>
/// Each sender's symbol in one slot, and the slots before. Hypotheses share the past that they agree on.
/// </summary>
internal sealed class History(int[] symbols, History? earlier)
{
    public int[] Symbols => symbols;

    private History? Earlier => earlier;

    public IEnumerable<int[]> LatestFirst()
    {
        for (History? at = this; at is not null; at = at.Earlier)
        {
            yield return at.Symbols;
        }
    }
}
