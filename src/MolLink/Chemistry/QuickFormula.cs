namespace MolLink.Chemistry;

/// <summary>
/// A formula of counts, for evaluating often. A sum of mass-action terms is laid out flat, and gives the same bits as
/// the formula itself.
/// </summary>
internal sealed class QuickFormula
{
    private const int NoSpecies = -1;

    private readonly Formula formula;
    private readonly Product[]? products;

    public QuickFormula(Formula formula)
    {
        this.formula = formula;
        Product?[] terms = [.. Terms(formula).Select(ProductOf)];
        products = terms.Contains(null) ? null : [.. terms.OfType<Product>()];
    }

    public double Evaluate(double[] counts)
    {
        if (products is null)
        {
            return formula.Evaluate(counts);
        }

        double sum = 0;
        foreach ((double rate, int first, int second) in products)
        {
            double term = rate * counts[first];
            sum += second == NoSpecies ? term : term * counts[second];
        }

        return sum;
    }

    private static IEnumerable<Formula> Terms(Formula sum)
    {
        Stack<Formula> terms = [];
        while (sum is Formula.Binary(Arithmetic.Add, var earlier, var last))
        {
            terms.Push(last);
            sum = earlier;
        }

        return terms.Prepend(sum);
    }

    private static Product? ProductOf(Formula term) =>
        term switch
        {
            Formula.Count count => new Product(1, count.Species, NoSpecies),
            Formula.Binary(Arithmetic.Multiply, Formula.Constant rate, Formula.Count count) => new Product(
                rate.Value,
                count.Species,
                NoSpecies
            ),
            Formula.Binary(Arithmetic.Multiply, var rest, Formula.Count count)
                when ProductOf(rest) is { Second: NoSpecies } product => product with
            {
                Second = count.Species,
            },
            _ => null,
        };

    private readonly record struct Product(double Rate, int First, int Second);
}
