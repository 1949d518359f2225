using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Finds a smooth pulse in a law that falls between the stages of a step, and so shows no error.</summary>
internal sealed class PulseCheck(IEnumerable<Flux> fluxes, int places, double[] negligible)
{
    private readonly RootSearch search = new(places, negligible);
    private readonly Watch[] watches = [.. fluxes.Where(flux => MayPulse(flux.Law)).SelectMany(Terms)];

    public bool IsNeeded => watches.Length > 0;

    /// <summary>A time inside such a pulse; infinite if there is none.</summary>
    public double Missed(StepCurve curve)
    {
        // A pole would otherwise shorten the steps for ever.
        if (curve.Length < 1e-12 * curve.End)
        {
            return double.PositiveInfinity;
        }

        foreach (Watch watch in watches)
        {
            double low = search.ValueAt(curve, watch, curve.Start),
                high = low;
            foreach (double node in StepCurve.Nodes)
            {
                double seen = search.ValueAt(curve, watch, curve.Start + (node * curve.Length));
                (low, high) = (Math.Min(low, seen), Math.Max(high, seen));
            }

            double spread = high - low;
            if (
                double.IsFinite(spread)
                && search.Any(curve, watch, new(low - spread, high + spread)) is var found
                && found < curve.End
            )
            {
                return found;
            }
        }

        return double.PositiveInfinity;
    }

    // Sums, products and plain ratios of amounts change slowly enough for the error of a step to see them coming.
    private static bool MayPulse(Formula formula) =>
        formula
            .Parts()
            .Any(part =>
                part switch
                {
                    Formula.Clock or Formula.Unary { Function: >= Function.Exp } => true,
                    Formula.Binary { Operation: Arithmetic.Divide } ratio => ratio.Right.HasDifference,
                    Formula.Binary { Operation: Arithmetic.Power } power => power.Right
                        is not Formula.Constant { Value: > 0 and < 20 },
                    _ => false,
                }
            );

    // Each term is watched by itself, since a larger one beside it would hide its pulse.
    private static IEnumerable<Watch> Terms(Flux flux) =>
        flux
            .Law.Parts()
            .SelectMany(
                IEnumerable<Formula> (part) =>
                    part is Formula.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } sum
                        ? [sum.Left, sum.Right]
                        : []
            )
            .Where(term => term is not Formula.Clock && MayPulse(term))
            .Prepend(flux.Law)
            .Select(term => new Watch(term, flux.Owner));
}
