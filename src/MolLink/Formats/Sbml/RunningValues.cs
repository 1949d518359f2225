using System.Xml.Linq;
using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>Gives a place in the network to all that can change, and each id its value in terms of those.</summary>
internal sealed class RunningValues : SymbolValues
{
    private readonly InitialValues initial;
    private readonly AmountRule amounts;
    private readonly List<string> rounded = [];

    public RunningValues(InitialValues initial, AmountRule amounts, List<string> notices)
        : base(initial.Document, initial.Options, initial.Reader, Formula.Time)
    {
        (this.initial, this.amounts) = (initial, amounts);
        foreach (
            (string id, XElement symbol) in Document.Symbols.Where(symbol =>
                !Document.AssignmentRules.ContainsKey(symbol.Key)
            )
        )
        {
            bool isRuled = Document.RateRules.ContainsKey(id),
                isCount = SbmlDocument.IsSpecies(symbol) && SbmlDocument.Reacts(symbol) && !isRuled;
            if (isCount || isRuled || Document.SetByEvents.Contains(id))
            {
                double start = SbmlDocument.IsSpecies(symbol)
                    ? initial.Amount(symbol) * amounts.PerUnit(symbol)
                    : initial.Number(symbol);
                Places[id] = State.Count;
                State.Add(
                    double.IsFinite(start)
                        ? new Species(id, isCount ? Molecules(id, symbol, start) : start) { IsCount = isCount }
                        : throw symbol.Fault(Invariant($"{id} starts at {start}, which is not a finite number"))
                );
            }
        }

        if (rounded.Count > 0)
        {
            string more = rounded.Count > 5 ? Invariant($" and {rounded.Count - 5} more") : "";
            notices.Add(
                $"amounts are rounded to whole molecules: {string.Join(", ", rounded.Take(5))}{more}; "
                    + "a larger --volume, or --deterministic, changes them less"
            );
        }
    }

    public List<Species> State { get; } = [];

    public Dictionary<string, int> Places { get; } = [];

    /// <summary>What the network holds for one unit of a symbol's value.</summary>
    public Formula Scale(XElement symbol) =>
        !SbmlDocument.IsSpecies(symbol)
            ? 1
            : amounts.PerUnit(symbol)
                * (Document.RateRules.ContainsKey(symbol.Required("id")) ? initial.SizeFor(symbol) : SizeFor(symbol));

    /// <summary>Whether it is a species, and not one that a rule fills with a ratio of others.</summary>
    public bool IsInMolecules(string id, XElement symbol) =>
        SbmlDocument.IsSpecies(symbol)
        && !(
            Document.AssignmentRules.ContainsKey(id)
            && Of(symbol).SpeciesRead().Any(place => State[place].IsCount)
            && Degree(Of(symbol)) == 0
        );

    public Formula Reported(string id, XElement symbol)
    {
        if (!IsInMolecules(id, symbol))
        {
            return Of(symbol);
        }

        double molecules = amounts.MoleculesPerUnit(symbol);
        return Document.AssignmentRules.ContainsKey(id) || Document.RateRules.ContainsKey(id)
            ? Of(symbol) * (SizeFor(symbol) * molecules)
            : Held(id, symbol) * (molecules / amounts.PerUnit(symbol));
    }

    /// <summary>What an event does to the network.</summary>
    public (int Species, Formula Value)[] Assignments(XElement happening)
    {
        var set = Document
            .Assignments(happening)
            .ToDictionary(entry => Places[entry.Key], entry => Read(entry.Value) * Scale(Document.Symbols[entry.Key]));
        Dictionary<int, Formula> all = new(set);

        // Under a rate rule the network holds a concentration, but it is the amount that stays when a compartment
        // jumps.
        foreach (
            (string id, XElement species) in Document
                .RateRules.Keys.Select(id => (id, Document.Symbols[id]))
                .Where(ruled => SbmlDocument.IsSpecies(ruled.Item2))
        )
        {
            Formula size = SizeFor(species);
            if (size.SpeciesRead().Any(set.ContainsKey))
            {
                Formula after = size.Replace(leaf =>
                    leaf is Formula.Count count ? set.GetValueOrDefault(count.Species, leaf) : leaf
                );
                all[Places[id]] = Reader.Checked(
                    set.GetValueOrDefault(Places[id], Held(id, species)) * size / after,
                    happening
                );
            }
        }

        return [.. all.Select(entry => (entry.Key, entry.Value))];
    }

    protected override Formula Unruled(string id, XElement symbol) => Held(id, symbol) / Scale(symbol);

    // The power of the counts that a formula is in proportion to, if there is one.
    private int? Degree(Formula formula) =>
        formula switch
        {
            Formula.Constant => 0,
            Formula.Count count when State[count.Species].IsCount => 1,
            Formula.Binary { Operation: Arithmetic.Multiply } product => Degree(product.Left) + Degree(product.Right),
            Formula.Binary { Operation: Arithmetic.Divide } ratio => Degree(ratio.Left) - Degree(ratio.Right),
            Formula.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } sum
                when Degree(sum.Left) is { } left && left == Degree(sum.Right) => left,
            _ => null,
        };

    private Formula Held(string id, XElement symbol)
    {
        if (Places.TryGetValue(id, out int place))
        {
            return new Formula.Count(place);
        }

        return SbmlDocument.IsSpecies(symbol)
            ? initial.Amount(symbol) * amounts.PerUnit(symbol)
            : initial.Number(symbol);
    }

    private double Molecules(string id, XElement species, double count)
    {
        if (count < 0 || (count > Limits.Molecules && !Options.Deterministic))
        {
            string unit = Options.Deterministic ? "" : " molecules";
            throw species.Fault(
                count < 0
                    ? Invariant($"{id} starts at {count:G4}{unit}, and an amount cannot be negative")
                    : Invariant($"{id} starts at {count:0.##e0} molecules, ")
                        + Invariant($"past the limit of {Limits.Molecules:0e0} for a stochastic run; ")
                        + "try --amounts counts, a small --volume such as 1fL, or --deterministic"
            );
        }

        double whole = Options.Deterministic ? count : Math.Round(count, MidpointRounding.AwayFromZero);
        if (Math.Abs(whole - count) > 1e-9 * count)
        {
            rounded.Add(Invariant($"{id} from {count:G8} to {whole}"));
        }

        return whole;
    }
}
