using System.Numerics;

namespace MolLink.Signals;

/// <summary>The symbols that a transmitter sends: how often each, and the bits that it stands for.</summary>
internal sealed class Alphabet
{
    private readonly double[] priors;

    /// <param name="count">At least 2.</param>
    /// <param name="priors">Without them, all symbols are equally likely.</param>
    public Alphabet(int count, IReadOnlyList<double>? priors = null)
    {
        IsUniform = priors is null || priors.All(prior => prior == priors[0]);
        double sum = priors?.Sum() ?? 1;
        this.priors = IsUniform
            ? [.. Enumerable.Repeat(1.0 / count, count)]
            : [.. priors!.Select(prior => prior / sum)];
    }

    public int Count => priors.Length;

    /// <summary>They add up to 1.</summary>
    public IReadOnlyList<double> Priors => priors;

    public bool IsUniform { get; }

    /// <summary>Whether this is the paper's case: two symbols, equally likely.</summary>
    public bool IsEvenBinary => Count == 2 && IsUniform;

    /// <summary>The length of a symbol's label: log2 of the count, rounded up.</summary>
    public int Bits => BitOperations.Log2((uint)Count - 1) + 1;

    public static Alphabet Of(Transmitter transmitter) => new(transmitter.Strengths.Count, transmitter.Priors);

    /// <summary>The reflected Gray code, in which neighbouring symbols differ in one bit.</summary>
    public static int Gray(int symbol) => symbol ^ (symbol >> 1);

    public static int BitErrors(int sent, int decided) => BitOperations.PopCount((uint)(Gray(sent) ^ Gray(decided)));

    /// <summary>The share of a symbol's bits that a label has wrong.</summary>
    public double WrongShare(int sent, int label) => (double)BitOperations.PopCount((uint)(Gray(sent) ^ label)) / Bits;

    /// <summary>What a trial of this symbol counts for, when every symbol has as many trials.</summary>
    public double Weight(int symbol) => IsUniform ? 1 : Count * priors[symbol];

    /// <summary>
    /// What a symbol of a message may be, with the chance of each. See <see cref="Message.Unknown"/>.
    /// </summary>
    public IEnumerable<(int Symbol, double Chance)> Outcomes(int symbol) =>
        symbol == Message.Unknown ? priors.Index() : [(symbol, 1)];

    /// <summary>The symbol that a uniform number between 0 and 1 stands for.</summary>
    public int Draw(double uniform)
    {
        int symbol = 0;
        double below = priors[0];
        while (symbol < Count - 1 && uniform >= below)
        {
            symbol++;
            below += priors[symbol];
        }

        return symbol;
    }
}
