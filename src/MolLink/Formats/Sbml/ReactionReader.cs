using System.Xml.Linq;
using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>Turns reactions and rate rules into reactions on molecules.</summary>
internal sealed class ReactionReader(RunningValues values, AmountRule amounts)
{
    private const int LargestStoichiometry = 1_000_000;

    private readonly double[] start = [.. values.State.Select(species => species.Initial)];

    /// <summary>The reversible reactions that became two.</summary>
    public List<string> Split { get; } = [];

    /// <summary>Those whose law has a difference that is not of two directions.</summary>
    public List<string> Unsplit { get; } = [];

    public Reaction OfRateRule(string id, XElement rule)
    {
        if (!values.Options.Deterministic)
        {
            throw rule.Fault(
                $"the rate rule for {id} cannot be part of an exact stochastic run; "
                    + "try --deterministic, or write it as reactions"
            );
        }

        return Flow(
            $"the rate rule of {id}",
            values.Places[id],
            values.Read(rule) * values.Scale(values.Document.Symbols[id])
        );
    }

    public Reaction[] Of(XElement reaction)
    {
        string id = reaction.Required("id");
        Part[] left = Parts(SbmlDocument.Reactants(reaction)),
            right = Parts(SbmlDocument.Products(reaction)),
            all = [.. left, .. right];
        if (all.Length == 0)
        {
            return [];
        }

        // Without a conversion factor, SBML adds a law to an amount as it stands.
        double perExtent = (
            all.Any(part => values.ConversionFactor(part.Species) is not null) ? amounts.PerExtent : null
        ) ?? amounts.PerUnit(all[0].Species);
        Formula law = values.Of(reaction) * perExtent;
        Formula Molecules(Part part) =>
            values.Stoichiometry(part.Reference)
            * (values.ConversionFactor(part.Species) ?? 1)
            * (amounts.PerUnit(part.Species) / perExtent);
        if (Array.Find(all, part => Whole(Molecules(part)) is null) is { } odd)
        {
            if (!values.Options.Deterministic)
            {
                string problem = Molecules(odd) is Formula.Constant known
                    ? Invariant($"comes to {known.Value:G6} molecules")
                    : "changes with time";
                throw odd.Reference.Fault(
                    $"the stoichiometry of {odd.Species.Text("id")} in {id} {problem}, "
                        + Invariant(
                            $"and a stochastic run needs a fixed whole number up to {LargestStoichiometry:N0}; "
                        )
                        + "try --deterministic"
                );
            }

            return
            [
                .. left.Select(part => Flow(id, part.Place, -1 * Molecules(part) * law)),
                .. right.Select(part => Flow(id, part.Place, Molecules(part) * law)),
            ];
        }

        Term[] Terms(Part[] side) => [.. side.Select(part => new Term(part.Place, Whole(Molecules(part))!.Value))];
        var whole = Reaction.WithLaw(id, Terms(left), Terms(right), law);
        if (whole.Changes.Length == 0)
        {
            return [];
        }

        if (values.Options.Deterministic)
        {
            return [whole];
        }

        return [.. Directions(whole, reaction).Select(direction => Checked(direction, reaction))];
    }

    private static Reaction Flow(string name, int place, Formula rate) =>
        Reaction.WithLaw(name, [], [new Term(place, 1)], rate);

    private static int? Whole(Formula count) =>
        count is Formula.Constant { Value: >= 0 and <= LargestStoichiometry and var value }
        && Math.Abs(value - Math.Round(value)) <= 1e-6 * value
            ? (int)Math.Round(value)
            : null;

    private Reaction[] Directions(Reaction net, XElement reaction)
    {
        if (!reaction.Flag("reversible", true))
        {
            return [net];
        }

        if (ReversibleLaw.Split(net.Law!, net.Changes, start.Length) is var (forward, backward))
        {
            Split.Add(net.Name);
            return
            [
                net with
                {
                    Law = forward,
                },
                Reaction.WithLaw($"{net.Name} (reverse)", net.Products, net.Reactants, backward),
            ];
        }

        if (net.Law!.Parts().Any(part => part is Formula.Binary { Operation: Arithmetic.Subtract }))
        {
            Unsplit.Add(net.Name);
        }

        return [net];
    }

    private Reaction Checked(Reaction direction, XElement reaction)
    {
        double rate = direction.Law!.Evaluate(start);
        if (rate is > Limits.Rate and < double.PositiveInfinity)
        {
            throw reaction.Fault(
                Invariant($"{direction.Name} would move {rate:0.##e0} molecules in a unit of time, ")
                    + Invariant($"past the limit of {Limits.Rate:0e0} for a stochastic run; ")
                    + "try --amounts counts, a small --volume such as 1fL, or --deterministic"
            );
        }

        return direction;
    }

    private Part[] Parts(IEnumerable<XElement> references) =>
        [
            .. from reference in references
            let id = reference.Required("species")
            let species = values.Document.Find(id, reference, "species")
            where SbmlDocument.Reacts(species)
            select values.Places.TryGetValue(id, out int place) && values.State[place].IsCount
                ? new Part(reference, species, place)
                : throw reference.Fault(
                    $"{id} is changed by both a rule and a reaction; give it boundaryCondition=\"true\""
                ),
        ];

    private sealed record Part(XElement Reference, XElement Species, int Place);
}
