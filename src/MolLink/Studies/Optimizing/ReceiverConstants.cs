using MolLink.Chemistry;
using MolLink.Formats.Toml;
using MolLink.Receivers;
using MolLink.Units;

namespace MolLink.Studies;

/// <summary>Lists the constants of a scenario's receiver that a search could change, with their usual bounds.</summary>
internal sealed class ReceiverConstants(Scenario scenario)
{
    private const double UsualMaxRate = 100;

    private readonly double maxBinding = scenario.Optimize.MaxBinding ?? CircuitDesign.DiffusionLimit;
    private readonly double maxRate = scenario.Optimize.MaxRate ?? UsualMaxRate;

    /// <summary>Null for an order that has none.</summary>
    public double? UsualHigh(ReactionRate rate) =>
        rate.Order switch
        {
            1 => maxRate,
            2 => rate.IsInMolecules ? maxBinding / scenario.Omega : maxBinding,
            _ => null,
        };

    /// <param name="design">The value of each constant, by name.</param>
    public FreeConstant[] OfPaper(Func<string, double> design)
    {
        FreeConstant Of(CircuitKey key)
        {
            double start = design(key.Name);
            (Dimension unit, double high) = key.Kind switch
            {
                ConstantKind.Amount when key.Name == "P_T" => (Dimension.Molecules, Math.Max(start, design("X_T"))),
                ConstantKind.Amount => (Dimension.Molecules, start),
                ConstantKind.Binding => (Dimension.RateConstant(2), maxBinding),
                _ => (Dimension.RateConstant(1), maxRate),
            };
            Scenario With(Scenario s, double value) =>
                s with
                {
                    Circuit = key.With(s.Circuit, Amount.Molecules(value)),
                };
            return new FreeConstant("circuit." + key.Name, start, unit, high, With);
        }

        return [.. CircuitKey.All.Where(key => key.Kind != ConstantKind.Number).Select(Of)];
    }

    /// <summary>All but the rates at which an input degrades.</summary>
    public IEnumerable<FreeConstant> OfOwn(IReceiver receiver)
    {
        ReceiverNetwork own = scenario.Receiver.Network!;
        bool DegradesInput(Reaction reaction) =>
            reaction is { Reactants: [var only], Products: [] } && receiver.Network.Inputs.Contains(only.Species);
        string?[] degradations =
        [
            .. receiver.Rates.Where((_, i) => DegradesInput(receiver.Network.Reactions[i])).Select(rate => rate.Name),
        ];
        foreach (TunableValue value in TunableValue.Of(scenario))
        {
            string name = ScenarioKey.LeafOf(value.Key);
            if (value.IsAmount)
            {
                double count = own.Initial[name].Count(scenario.Omega);
                yield return new(value.Key, count, Dimension.Molecules, count, (s, to) => WithInitial(s, name, to));
            }
            else if (!degradations.Contains(name))
            {
                yield return own.Constants.TryGetValue(name, out ReactionRate rate)
                    ? new(value.Key, value.Value, rate.Dimension, UsualHigh(rate), value.With)
                    : new(value.Key, value.Value, Dimension.None, null, value.With);
            }
        }
    }

    private static Scenario WithInitial(Scenario scenario, string species, double molecules)
    {
        ReceiverNetwork own = scenario.Receiver.Network!;
        var initial = new Dictionary<string, Amount>(own.Initial) { [species] = Amount.Molecules(molecules) };
        return scenario with { Receiver = scenario.Receiver with { Network = own with { Initial = initial } } };
    }
}
