using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>The rate of one reaction. Mass action takes powers: 2A has A², not A (A - 1).</summary>
internal sealed class Flux
{
    private readonly Formula written;
    private readonly Formula[] powerBases;
    private readonly HashSet<int> read;

    public Flux(Reaction reaction, SwitchFinder switches, int size)
    {
        (Owner, Changes) = ($"the rate law of {reaction.Name}", reaction.Changes);
        written = reaction.Law
            ?? reaction
                .Reactants.SelectMany(term => Enumerable.Repeat(new Formula.Count(term.Species), term.Count))
                .Aggregate((Formula)reaction.Rate, (product, amount) => product * amount);
        Law = switches.Law(written, Owner);
        read = [.. Law.SpeciesRead()];
        WithCutoffs = [.. Changes.Select(change => change.Species).Where(place => Reads(size + place))];
        powerBases = [.. written.Parts().OfType<Formula.Binary>().Where(IsFractionalPower).Select(power => power.Left)];
    }

    public string Owner { get; }

    public Term[] Changes { get; }

    /// <summary>In terms of the settings of its switches.</summary>
    public Formula Law { get; }

    /// <summary>The amounts whose cutoffs it reads. See <see cref="Powers.WithCutoff"/>.</summary>
    public int[] WithCutoffs { get; }

    public bool Reads(int place) => read.Contains(place);

    /// <summary>A step runs on past a switch before that is found, to where the old branch may have no value.</summary>
    public double At(double time, double[] values) =>
        Law.Evaluate(values, time) is var flux && double.IsFinite(flux) ? flux : written.Evaluate(values, time);

    /// <summary>Whether it takes a root of a number that is further below 0 than the errors can explain.</summary>
    public bool HasRootOfNegative(double time, double[] values, ErrorMargins margins, Overshoot overshoot)
    {
        foreach (Formula x in powerBases)
        {
            if (
                x.Evaluate(values, time) is < 0 and var value
                && -value > 10 * new Sensitivity().Measure(x, values, time).Uncertainty(margins.Values)
                && double.IsNaN(written.Evaluate(overshoot.Removed(values), time))
            )
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsFractionalPower(Formula.Binary part) =>
        part.Operation == Arithmetic.Power && !(part.Right is Formula.Constant known && double.IsInteger(known.Value));
}
