using MolLink.Paper;

namespace MolLink.Tests.Detection;

public sealed class ExponentialSeriesTests
{
    private const int Lengths = 400,
        Decays = 100;

    /// <summary>On a single mode, Q is a number, and the polynomial should be its exponential.</summary>
    [Theory]
    [InlineData(true, Accuracy.SingleSeries)]
    [InlineData(false, Accuracy.SingleSeries / 10)]
    [InlineData(false, Accuracy.DoubleSeries)]
    public void A_step_of_any_length_gives_the_exponential_of_every_decay(bool isChebyshev, double tolerance)
    {
        var table = new ExponentialSeries(isChebyshev, tolerance);
        HashSet<bool> forms = [];
        for (int length = 1; length <= Lengths; length++)
        {
            double z = ExponentialSeries.LongestStep * length * length / (Lengths * Lengths);
            Polynomial series = table.For(z);
            forms.Add(series.IsChebyshev);
            for (int decay = 0; decay <= Decays; decay++)
            {
                // The tail is left out, and the rest is scaled up by as much: twice the tolerance.
                double exponent = -2 * z * decay / Decays;
                Assert.Equal(Math.Exp(exponent), Evaluate(series, exponent), 2 * tolerance);
            }
        }

        Assert.Equal(isChebyshev ? 2 : 1, forms.Count);
    }

    [Fact]
    public void Weights_of_powers_do_not_cancel_enough_to_magnify_rounding()
    {
        var table = new ExponentialSeries(isChebyshev: true, Accuracy.SingleSeries);
        Polynomial[] inPowers =
        [
            .. Enumerable
                .Range(1, Lengths)
                .Select(length => table.For(ExponentialSeries.LongestStep * length / Lengths))
                .Where(series => !series.IsChebyshev),
        ];

        Assert.NotEmpty(inPowers);
        Assert.All(inPowers, series => Assert.InRange(series.Weights.Sum(Math.Abs) / series.Excess, 0.999, 1.01));
    }

    private static double Evaluate(Polynomial series, double exponent)
    {
        double m = series.Identity + (series.ScalePerLength * exponent),
            last = 0,
            beforeLast = 0;
        for (int k = series.Weights.Length - 1; k >= 0; k--)
        {
            (last, beforeLast) = (series.Weights[k] + (m * last) - (series.IsChebyshev ? beforeLast : 0), last);
        }

        return last / series.Excess;
    }
}
