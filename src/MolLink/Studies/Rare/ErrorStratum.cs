using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>
/// The errors of one symbol in one direction. A boundary lies between each two neighbouring symbols. Its side 0 is the
/// lower symbol erring upwards, and its side 1 the higher one erring downwards. Every stratum has as many trials, whose
/// <see cref="Trials.TrialId.Symbol"/> is its index.
/// </summary>
internal readonly record struct ErrorStratum(int Index)
{
    /// <summary>Counted by the lower of its symbols.</summary>
    public int Boundary => Index / 2;

    public int Side => Index % 2;

    /// <summary>What is sent.</summary>
    public int Symbol => Boundary + Side;

    /// <summary>From the symbol towards its errors: 1 or -1.</summary>
    public int Direction => Side == 0 ? 1 : -1;

    public static ErrorStratum Of(int boundary, int side) => new((2 * boundary) + side);

    public static ErrorStratum[] All(Alphabet alphabet) =>
        [.. Enumerable.Range(0, 2 * (alphabet.Count - 1)).Select(index => new ErrorStratum(index))];

    /// <summary>Whether a decision is one of its errors. No error is in two strata.</summary>
    public bool Holds(Verdict verdict)
    {
        if (verdict.Symbol != Symbol)
        {
            return Math.Sign(verdict.Symbol - Symbol) == Direction;
        }

        // A bit that is decided on its own can be wrong where the symbol is right.
        return verdict.WrongBits(Symbol) > 0 && (Side == 1 || Symbol == 0);
    }
}
