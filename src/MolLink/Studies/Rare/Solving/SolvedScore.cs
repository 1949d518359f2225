using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>The master equation's error rate, as long as the errors of plain trials bear it out.</summary>
internal sealed class SolvedScore(RareTask task, SolvedCircuit circuit) : WeightedScore(task, circuit)
{
    // By Bernstein's inequality, a count strays further from its mean less than once in 1e9 times.
    private const double MostDeviations = 7,
        MostStrayErrors = 15;

    // So many plain errors have a 95% interval as narrow as the tolerance.
    private const double EffectiveErrors = 1.96 * 1.96 / SolvedRate.Tolerance / SolvedRate.Tolerance;

    public override ErrorRate At(int time, long trials) => Checked(time, trials) with { IsSolved = true };

    private static RateEstimate Within(double rate)
    {
        double margin = SolvedRate.Tolerance * rate;
        return new(rate, rate - margin, Math.Min(1, rate + margin));
    }

    private ErrorRate Checked(int time, long trials)
    {
        SolvedRate solved = circuit.Rates[time];
        double expected = solved.Wrong.Sum(row => row.Sum()) / Alphabet.Count * trials;
        long counted = Decide(time).Errors;
        if (Math.Abs(counted - expected) > (MostDeviations * Math.Sqrt(expected)) + MostStrayErrors)
        {
            double heaviest = Enumerable.Range(0, Alphabet.Count).Max(Alphabet.Weight);
            double most = heaviest * BinomialInterval.Of(counted, trials).High;
            return Bound(time, trials, most, most, 0);
        }

        (RateEstimate bits, RateEstimate symbols) = (Within(solved.BitRate), Within(solved.SymbolRate));
        if (!solved.IsResolved)
        {
            return Bound(time, trials, bits.High + solved.Error, symbols.High + solved.Error, 0);
        }

        return Rate(
            time,
            trials,
            bits,
            symbols,
            (sent, decided) => solved.Wrong[sent][decided],
            Math.Round(EffectiveErrors)
        );
    }
}
