using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Models write a sign as x / |x|. That has no value at 0, which is just where a step must end.</summary>
internal static class Signs
{
    /// <summary>With each such ratio as a choice between -1 and 1.</summary>
    public static Formula AsChoices(Formula whole) =>
        whole.Rebuild(part => part is Formula.Binary { Operation: Arithmetic.Divide } ratio ? Cancelled(ratio) : part);

    private static Formula Cancelled(Formula.Binary ratio)
    {
        List<Formula> above = Factors(ratio.Left),
            below = Factors(ratio.Right);
        if ((TakePair(above, below) ?? TakePair(below, above)) is not { } x)
        {
            return ratio;
        }

        above.Add(Formula.If(Formula.Of(Arithmetic.Less, x, 0), -1, 1));
        return Formula.Of(Arithmetic.Divide, Product(above), Product(below));
    }

    /// <summary>Takes |x| from one list and x from the other, and gives x; null if there is no such pair.</summary>
    private static Formula? TakePair(List<Formula> sizes, List<Formula> plain)
    {
        foreach (Formula factor in sizes)
        {
            if (factor is Formula.Unary { Function: Function.Abs } size && plain.Remove(size.Argument))
            {
                sizes.Remove(size);
                return size.Argument;
            }
        }

        return null;
    }

    private static List<Formula> Factors(Formula x) =>
        x is Formula.Binary { Operation: Arithmetic.Multiply } product
            ? [.. Factors(product.Left), .. Factors(product.Right)]
            : [x];

    private static Formula Product(List<Formula> factors) =>
        factors.Aggregate((Formula)1, (left, right) => left * right);
}
