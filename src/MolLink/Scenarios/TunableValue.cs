namespace MolLink;

/// <summary>
/// A named constant, parameter or initial amount of a user's receiver, for code that varies them all alike.
/// </summary>
/// <param name="Key">As <c>--set</c> takes it.</param>
/// <param name="Value">In the unit that the scenario holds it in.</param>
/// <param name="IsAmount">Whether it ends up as whole molecules.</param>
/// <param name="Change">The receiver with another value in the same unit.</param>
internal sealed record TunableValue(
    string Key,
    double Value,
    bool IsAmount,
    Func<ReceiverNetwork, double, ReceiverNetwork> Change
)
{
    /// <summary>None for the paper's receiver, whose constants are in <see cref="CircuitKey.All"/>.</summary>
    public static IReadOnlyList<TunableValue> Of(Scenario scenario) =>
        scenario.Receiver.Network is not { } own
            ? []
            :
            [
                .. own.Constants.Select(given => new TunableValue(
                    NetworkKeys.Constant(given.Key),
                    given.Value.Value,
                    false,
                    (n, value) => n with { Constants = Put(n.Constants, given.Key, given.Value with { Value = value }) }
                )),
                .. own.Parameters.Select(given => new TunableValue(
                    NetworkKeys.Parameter(given.Key),
                    given.Value,
                    false,
                    (n, value) => n with { Parameters = Put(n.Parameters, given.Key, value) }
                )),
                .. own.Initial.Select(given => new TunableValue(
                    NetworkKeys.Start(given.Key),
                    given.Value.Value,
                    true,
                    (n, value) =>
                        n with
                        {
                            Initial = Put(
                                n.Initial,
                                given.Key,
                                given.Value.IsConcentration ? Amount.Nanomolar(value) : Amount.Molecules(value)
                            ),
                        }
                )),
            ];

    public Scenario With(Scenario scenario, double value) =>
        scenario with
        {
            Receiver = scenario.Receiver with { Network = Change(scenario.Receiver.Network!, value) },
        };

    private static Dictionary<string, T> Put<T>(IReadOnlyDictionary<string, T> values, string name, T value) =>
        new(values) { [name] = value };
}
