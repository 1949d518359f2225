using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Rewrites the laws and triggers of a network so that each reads the settings of its switches.</summary>
internal sealed class SwitchFinder
{
    private readonly bool[] moves;
    private readonly Dictionary<Formula, HashSet<int>> drained;
    private readonly OrderedDictionary<(SwitchKind, Formula), Switch> found = [];

    public SwitchFinder(Network network)
    {
        drained = Powers.Drained(network.Reactions);
        moves = [.. network.Species.Select((_, place) => network.Inputs.Contains(place))];
        foreach (Term change in network.Reactions.SelectMany(reaction => reaction.Changes))
        {
            moves[change.Species] = true;
        }
    }

    /// <summary>Each comes after those that its argument reads.</summary>
    public IReadOnlyList<Switch> Switches => found.Values;

    public Formula Law(Formula law, string owner) => Rewrite(law, $"a condition in {owner}", isLaw: true);

    /// <summary>What time alone changes is left to <see cref="EventState"/>, which finds it to the last bit.</summary>
    public NetworkEvent Event(NetworkEvent happening) =>
        happening with
        {
            Trigger = Rewrite(happening.Trigger, $"the trigger of {happening.Name}", isLaw: false),
        };

    private static Formula IsNegative(Formula x) => Formula.Of(Arithmetic.Less, x, 0);

    private Formula Rewrite(Formula whole, string owner, bool isLaw)
    {
        return Signs
            .AsChoices(whole)
            .Rebuild(part =>
                part switch
                {
                    Formula.Binary { Operation: Arithmetic.Power } root
                        when isLaw
                            && drained.TryGetValue(root.Right, out var changed)
                            && Powers.NeedsCutoff(root, changed) => Powers.WithCutoff(root, changed, moves.Length),
                    Formula.Binary { Operation: Arithmetic.Power } power when Moves(power.Left) => Powers.Forgiving(
                        power.Left,
                        power.Right
                    ),
                    Formula.Binary { Operation: Arithmetic.Less or Arithmetic.LessOrEqual or Arithmetic.Equal } relation
                        when Moves(part) => Formula.Of(
                        relation.Operation,
                        Setting(SwitchKind.Relation, relation.Left - relation.Right),
                        0
                    ),
                    Formula.Binary { Operation: Arithmetic.Min } min when Moves(part) => Formula.If(
                        IsNegative(Setting(SwitchKind.Bend, min.Left - min.Right)),
                        min.Left,
                        min.Right
                    ),
                    Formula.Binary { Operation: Arithmetic.Max } max when Moves(part) => Formula.If(
                        IsNegative(Setting(SwitchKind.Bend, max.Left - max.Right)),
                        max.Right,
                        max.Left
                    ),
                    Formula.Unary { Function: Function.Abs } abs when Moves(part) => Formula.If(
                        IsNegative(Setting(SwitchKind.Bend, abs.Argument)),
                        -1,
                        1
                    ) * abs.Argument,
                    Formula.Unary { Function: Function.Floor } floor when Moves(part) => Setting(
                        SwitchKind.Floor,
                        floor.Argument
                    ),
                    Formula.Unary { Function: Function.Ceiling } ceiling when Moves(part) => 0
                        - Setting(SwitchKind.Floor, 0 - ceiling.Argument),
                    _ => part,
                }
            );

        bool Moves(Formula formula) =>
            formula
                .Parts()
                .Any(part =>
                    part is Formula.Count count
                        ? count.Species < moves.Length && moves[count.Species]
                        : isLaw && part is Formula.Clock
                );

        Formula Setting(SwitchKind kind, Formula argument)
        {
            if (!found.TryGetValue((kind, argument), out Switch? known))
            {
                int[] moving = [.. argument.SpeciesRead().Where(place => place < moves.Length && moves[place])];
                known = new Switch(kind, new Watch(argument, owner), (2 * moves.Length) + found.Count)
                {
                    Driver = moving is [int only] && !argument.ReadsTime ? only : null,
                };
                found.Add((kind, argument), known);
            }

            known.Trigger ??= isLaw || kind == SwitchKind.Bend ? null : owner;
            return new Formula.Count(known.Place);
        }
    }
}
