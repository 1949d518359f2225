using MolLink.Chemistry;
using MolLink.Formats.Text;
using MolLink.Units;
using static System.FormattableString;

namespace MolLink.Receivers;

/// <summary>
/// Turns the reactions and constants of a scenario into a network, and checks each rate against its reaction.
/// </summary>
internal sealed class ReactionList
{
    private readonly NetworkBuilder builder = new();
    private readonly List<NamedRate> rates = [];
    private readonly ReceiverNetwork own;
    private readonly double omega;

    private ReactionList(ReceiverNetwork own, double omega) => (this.own, this.omega) = (own, omega);

    public static (Network Network, IReadOnlyList<NamedRate> Rates) Build(ReceiverNetwork own, double omega)
    {
        if (own.Reactions.Count is 0 or > Limits.ReceiverReactions)
        {
            throw new ScenarioException(
                NetworkKeys.Reactions,
                own.Reactions.Count == 0
                    ? $"a receiver of your own needs a table [reactions], or {NetworkKeys.Sbml}; `mollink new ligand-receptor` prints an example"
                    : Invariant(
                        $"there are {own.Reactions.Count:N0} reactions, and the limit is {Limits.ReceiverReactions:N0}"
                    )
            );
        }

        foreach ((string name, ReactionRate rate) in own.Constants)
        {
            string? problem =
                !Equation.IsName(name) ? Equation.NameRule
                : name == UserReceiver.Degradation ? "this is a key of [receiver]; give the constant another name"
                : rate.Name is not null
                    ? $"\"{Spelling.Excerpt(rate.Name)}\" is not a number with its unit, such as \"0.1 /s\""
                : Problem(rate);
            _ = problem is null
                ? 0
                : throw new ScenarioException(NetworkKeys.Constant(Spelling.Excerpt(name)), problem);
        }

        var list = new ReactionList(own, omega);
        HashSet<string> seen = [];
        foreach (ReceiverReaction reaction in own.Reactions)
        {
            Equation equation = Read(reaction?.Equation ?? "");
            string key = NetworkKeys.Reaction(equation.ToString());
            list.Add(
                seen.Add(key) ? key : throw new ScenarioException(key, "this reaction is given twice; remove one"),
                equation,
                reaction!
            );
        }

        string[] used = [.. list.rates.Select(rate => rate.Name).OfType<string>().Distinct()];
        return own.Constants.Keys.Except(used).FirstOrDefault() is { } idle
            ? throw new ScenarioException(
                NetworkKeys.Constant(idle),
                "no reaction uses this constant" + UserReceiver.Nearest(idle, used)
            )
            : (list.builder.Build(), list.rates);
    }

    /// <exception cref="ScenarioException">It is not a reaction.</exception>
    public static Equation Read(string text, string? place = null)
    {
        try
        {
            return Equation.Parse(text);
        }
        catch (FormatException fault)
        {
            throw new ScenarioException(NetworkKeys.Reaction(Spelling.Excerpt(text)), fault.Message, place);
        }
    }

    private static string? Problem(ReactionRate rate) =>
        !double.IsFinite(rate.Value) ? $"{rate} is not a finite number"
        : rate.Value < 0 ? $"{rate} must not be negative"
        : null;

    private void Add(string key, Equation equation, ReceiverReaction reaction)
    {
        if (equation.IsReversible != reaction.Reverse.HasValue)
        {
            throw new ScenarioException(
                key,
                equation.IsReversible
                    ? "<-> takes two rates, such as [\"k_on\", \"k_off\"]"
                    : "-> takes one rate; write <-> for both directions"
            );
        }

        Add(key, equation.Left, equation.Right, reaction.Rate);
        if (reaction.Reverse is { } reverse)
        {
            Add(key, equation.Right, equation.Left, reverse);
        }
    }

    private void Add(string key, string[] from, string[] to, ReactionRate given)
    {
        ReactionRate rate = given;
        if (given.Name is { } name && !own.Constants.TryGetValue(name, out rate))
        {
            throw new ScenarioException(
                key,
                $"[constants] has no \"{Spelling.Excerpt(name)}\"{UserReceiver.Nearest(name, own.Constants.Keys)}"
            );
        }

        // A source of "10 /s" makes 10 molecules a second.
        int order = from.Length;
        string shown = given.Name is null ? rate.ToString() : $"{given.Name} = {rate}";
        rate = order == 0 && rate.Order == 1 ? ReactionRate.Molecules(rate.Value, 0) : rate;
        string units =
            order == 1 ? "/s" : $"{Dimension.RateConstant(order)} or {ReactionRate.Molecules(0, order).Dimension}";
        double inMolecules = rate.InMolecules(omega);
        string? problem = Problem(rate)
            ?? (
                rate.Order != order
                    ? Invariant(
                        $"{shown} has the wrong kind of unit for {order} {(order == 1 ? "reactant" : "reactants")}; expected one such as {units}"
                    )
                : !(inMolecules <= Limits.Rate)
                    ? Invariant(
                        $"{shown} is {inMolecules:G4} /s in this receiver, above the limit of {Limits.Rate:0e0} /s"
                    )
                : null
            );
        builder.React(from, to, problem is null ? inMolecules : throw new ScenarioException(key, problem));
        rates.Add(new NamedRate(given.Name, rate));
    }
}
