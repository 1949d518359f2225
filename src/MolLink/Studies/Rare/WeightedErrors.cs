using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>
/// One trial's errors at each time. The mean of a weight over trials is a chance, given the stratum's symbol.
/// </summary>
internal sealed class WeightedErrors(ErrorStratum stratum, Alphabet alphabet, int times)
{
    public ErrorStratum Stratum => stratum;

    /// <summary>Whether the trial erred as it was drawn.</summary>
    public bool[] IsWrong { get; } = new bool[times];

    /// <summary>Of a wrong symbol.</summary>
    public double[] Symbols { get; } = new double[times];

    /// <summary>Of a wrong bit. Empty for two symbols, where it says nothing more.</summary>
    public double[] Bits { get; } = new double[alphabet.Count > 2 ? times : 0];

    /// <summary>Of each wrong symbol, by time and then symbol. Empty for two symbols.</summary>
    public double[] Confusion { get; } = new double[alphabet.Count > 2 ? times * alphabet.Count : 0];

    /// <summary>Takes the decision of one of the trial's paths. Only the first counts as drawn.</summary>
    public void Add(int time, Verdict verdict, double weight, bool isFirstPath = true)
    {
        if (!stratum.Holds(verdict))
        {
            return;
        }

        bool isWrongSymbol = verdict.Symbol != stratum.Symbol;
        IsWrong[time] |= isFirstPath && isWrongSymbol;
        Symbols[time] += isWrongSymbol ? weight : 0;
        if (alphabet.Count > 2)
        {
            Bits[time] += weight * alphabet.WrongShare(stratum.Symbol, verdict.Bits);
            Confusion[(time * alphabet.Count) + verdict.Symbol] += isWrongSymbol ? weight : 0;
        }
    }
}
