using MathNet.Numerics.LinearAlgebra;
using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>A network's rate equations. Mass action takes powers: 2A has A², not A (A - 1).</summary>
internal sealed class NetworkRates(Network network, Func<double, double>? inputRate) : IRates
{
    private readonly int[][] read = [.. network.Reactions.Select(reaction => reaction.SpeciesRead().ToArray())];

    public void Slopes(double time, double[] values, double[] slopes)
    {
        Array.Clear(slopes);
        foreach (Reaction reaction in network.Reactions)
        {
            double flux = Flux(reaction, time, values);
            foreach (Term change in reaction.Changes)
            {
                slopes[change.Species] += change.Count * flux;
            }
        }

        if (inputRate is not null)
        {
            slopes[network.Input!.Value] += inputRate(time);
        }
    }

    public Matrix<double> Jacobian(double time, double[] values, double[] sizes)
    {
        Matrix<double> jacobian = Matrix<double>.Build.Dense(values.Length, values.Length);
        foreach ((int index, Reaction reaction) in network.Reactions.Index())
        {
            double flux = Flux(reaction, time, values);
            foreach (int species in read[index])
            {
                double value = values[species], nudge = (values[species] += 1e-8 * sizes[species]) - value, slope = (Flux(reaction, time, values) - flux) / nudge;
                values[species] = value;
                Array.ForEach(reaction.Changes, change => jacobian[change.Species, species] += double.IsFinite(slope) ? change.Count * slope : 0);
            }
        }

        return jacobian;
    }

    public Reaction? FirstUndefined(double time, double[] values) => network.Reactions.FirstOrDefault(reaction => !double.IsFinite(Flux(reaction, time, values)));

    private double Flux(Reaction reaction, double time, double[] values)
    {
        if (reaction.Law is { } law)
        {
            // An amount that falls to 0 can pass it by a rounding error, which a fractional power does not forgive.
            return law.Evaluate(values, time) is var flux && !double.IsNaN(flux) ? flux : law.Evaluate(NotNegative(values), time);
        }

        double product = reaction.Rate;
        foreach (Term term in reaction.Reactants)
        {
            product *= term.Count == 1 ? values[term.Species] : Math.Pow(values[term.Species], term.Count);
        }

        return product;
    }

    private double[] NotNegative(double[] values) => [.. values.Select((value, species) => network.Species[species].IsCount ? Math.Max(value, 0) : value)];
}
