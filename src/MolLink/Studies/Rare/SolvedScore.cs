using MolLink.Detection;
using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>The master equation's error rate, as long as the errors of plain trials bear it out.</summary>
internal sealed class SolvedScore(Detector detector, double[] times, SolvedCircuit circuit)
    : WeightedScore(detector, times, circuit)
{
    // By Bernstein's inequality, a count strays further from its mean less than once in 1e9 times.
    private const double MostDeviations = 7,
        MostStrayErrors = 15;

    // So many plain errors have a 95% interval as narrow as the tolerance.
    private const double EffectiveErrors = 1.96 * 1.96 / SolvedRate.Tolerance / SolvedRate.Tolerance;

    public override ErrorRate At(int time, long trials) => Checked(time, trials) with { IsSolved = true };

    private ErrorRate Checked(int time, long trials)
    {
        SolvedRate solved = circuit.Rates[time];
        double expected = solved.Rate * trials;
        long counted = Decide(time).Errors;
        if (Math.Abs(counted - expected) > (MostDeviations * Math.Sqrt(expected)) + MostStrayErrors)
        {
            return Bound(time, trials, BinomialInterval.Of(counted, trials).High, 0);
        }

        double margin = SolvedRate.Tolerance * solved.Rate;
        if (!solved.IsResolved)
        {
            return Bound(time, trials, solved.Rate + margin + solved.Error, 0);
        }

        var estimate = new RateEstimate(solved.Rate, solved.Rate - margin, Math.Min(1, solved.Rate + margin));
        return Rate(time, trials, estimate, solved.Wrong, Math.Round(EffectiveErrors));
    }
}
