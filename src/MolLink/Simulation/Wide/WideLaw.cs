using MolLink.Chemistry;

namespace MolLink.Simulation.Wide;

/// <summary>A rate law in the operations that the kernel has.</summary>
internal static class WideLaw
{
    private const int MostParts = 200,
        HighestPower = 8;

    /// <summary>
    /// Null unless the law is made of + - × ÷, whole powers, max and min, and is finite and not negative for all
    /// counts: the kernel has no time to look. A factor of 0 or 1 stops it from using up molecules that are not there.
    /// </summary>
    public static Formula? Of(Reaction reaction, Network network)
    {
        if (
            reaction.Law!.Parts().Skip(MostParts).Any()
            || Rewrite(reaction.Law) is not { } law
            || law.Parts().Skip(4 * MostParts).Any()
        )
        {
            return null;
        }

        return Bounds(law, Plenty(network)) is { Low: >= 0, High: < 1e290 } ? reaction.Gated(law) : null;
    }

    /// <summary>What the factor of <see cref="Of"/> takes from the law. Null if it is sure to take nothing.</summary>
    public static Formula? Withheld(Reaction reaction, Network network)
    {
        if (reaction.Law is null || Rewrite(reaction.Law) is not { } law)
        {
            return null;
        }

        bool MayBePositiveWithout(Term used)
        {
            double[] most = Plenty(network);
            most[used.Species] = -used.Count - 1;
            return Bounds(law, most).High > 0;
        }

        return reaction.Changes.Where(term => term.Count < 0).Any(MayBePositiveWithout)
            ? law - reaction.Gated(law)
            : null;
    }

    private static double[] Plenty(Network network) => [.. network.Species.Select(_ => 10 * Limits.Molecules)];

    private static Interval Bounds(Formula law, double[] most) =>
        Interval.Of(law, new double[most.Length], most, default);

    private static Formula? Rewrite(Formula formula) =>
        formula switch
        {
            Formula.Constant or Formula.Count => formula,
            Formula.Binary
            {
                Operation: Arithmetic.Power,
                Right: Formula.Constant { Value: >= 1 and <= HighestPower } power
            } raised when double.IsInteger(power.Value) => Rewrite(raised.Left) is { } factor
            && !factor.Parts().Skip(MostParts).Any()
                ? Enumerable.Repeat(factor, (int)power.Value).Aggregate((a, b) => a * b)
                : null,
            Formula.Binary { Operation: <= Arithmetic.Min } binary => Rewrite(binary.Left) is { } left
            && Rewrite(binary.Right) is { } right
                ? Formula.Of(binary.Operation, left, right)
                : null,
            _ => null,
        };
}
