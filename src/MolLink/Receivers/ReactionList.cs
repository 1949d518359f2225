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
        CheckCount(own.Reactions.Count);
        foreach ((string name, ReactionRate rate) in own.Constants)
        {
            if (ProblemOfConstant(name, rate) is { } problem)
            {
                throw new ScenarioException(NetworkKeys.Constant(Spelling.Excerpt(name)), problem);
            }
        }

        var list = new ReactionList(own, omega);
        HashSet<string> seen = [];
        foreach (ReceiverReaction reaction in own.Reactions)
        {
            Equation equation = Read(reaction?.Equation ?? "");
            string key = NetworkKeys.Reaction(equation.ToString());
            if (!seen.Add(key))
            {
                throw new ScenarioException(key, "this reaction is given twice; remove one");
            }

            list.Add(key, equation, reaction!);
        }

        string[] used = [.. list.rates.Select(rate => rate.Name).OfType<string>().Distinct()];
        if (own.Constants.Keys.Except(used).FirstOrDefault() is { } idle)
        {
            throw new ScenarioException(
                NetworkKeys.Constant(idle),
                "no reaction uses this constant" + UserReceiver.Nearest(idle, used)
            );
        }

        return (list.builder.Build(), list.rates);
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

    private static void CheckCount(int reactions)
    {
        if (reactions == 0)
        {
            throw new ScenarioException(
                NetworkKeys.Reactions,
                $"a receiver of your own needs a table [reactions], or {NetworkKeys.Sbml}; "
                    + "`mollink new ligand-receptor` prints an example"
            );
        }

        if (reactions > Limits.ReceiverReactions)
        {
            throw new ScenarioException(
                NetworkKeys.Reactions,
                Invariant($"there are {reactions:N0} reactions, and the limit is {Limits.ReceiverReactions:N0}")
            );
        }
    }

    private static string? ProblemOfConstant(string name, ReactionRate rate)
    {
        if (!Equation.IsName(name))
        {
            return Equation.NameRule;
        }

        if (name == UserReceiver.Degradation)
        {
            return "this is a key of [receiver]; give the constant another name";
        }

        if (rate.Name is not null)
        {
            return $"\"{Spelling.Excerpt(rate.Name)}\" is not a number with its unit, such as \"0.1 /s\"";
        }

        return ProblemOfValue(rate);
    }

    private static string? ProblemOfValue(ReactionRate rate)
    {
        if (!double.IsFinite(rate.Value))
        {
            return $"{rate} is not a finite number";
        }

        return rate.Value < 0 ? $"{rate} must not be negative" : null;
    }

    private static string WrongUnit(int order)
    {
        if (order == 1)
        {
            return "has the wrong kind of unit for 1 reactant; expected one such as /s";
        }

        return Invariant($"has the wrong kind of unit for {order} reactants; ")
            + $"expected one such as {Dimension.RateConstant(order)} or {ReactionRate.Molecules(0, order).Dimension}";
    }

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
        if (ProblemOfValue(rate) is { } problem)
        {
            throw new ScenarioException(key, problem);
        }

        if (rate.Order != order)
        {
            throw new ScenarioException(key, $"{shown} {WrongUnit(order)}");
        }

        double inMolecules = rate.InMolecules(omega);
        if (!(inMolecules <= Limits.Rate))
        {
            throw new ScenarioException(
                key,
                Invariant($"{shown} is {inMolecules:G4} /s in this receiver, above the limit of {Limits.Rate:0e0} /s")
            );
        }

        builder.React(from, to, inMolecules);
        rates.Add(new NamedRate(given.Name, rate));
    }
}
