using System.Globalization;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Receivers;
using MolLink.Units;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>A constant that a search could change. Amounts are in molecules.</summary>
/// <param name="Key">As <c>--set</c> takes it.</param>
/// <param name="Start">Its value in the scenario.</param>
/// <param name="Unit">That of its values.</param>
/// <param name="High">Its upper bound; null where there is no usual one.</param>
/// <param name="With">A scenario with another value.</param>
internal sealed record FreeConstant(
    string Key,
    double Start,
    Dimension Unit,
    double? High,
    Func<Scenario, double, Scenario> With
)
{
    public double Low { get; init; }

    public string Name => ScenarioKey.LeafOf(Key);

    public bool IsAmount => Unit == Dimension.Molecules;

    /// <summary>
    /// The nearest value within the bounds that someone could build: whole molecules, or three digits.
    /// </summary>
    public double Buildable(double value) =>
        Math.Clamp(
            IsAmount
                ? Math.Round(value)
                : double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            Low,
            High!.Value
        );
}

/// <summary>The free constants of a scenario and their bounds. A point holds the logarithm of each.</summary>
internal sealed class SearchSpace
{
    private const double UsualMaxRate = 100,
        FarBelowStart = 1e-4;

    private readonly Scenario written;
    private readonly double omega,
        maxBinding,
        maxRate;

    /// <exception cref="ScenarioException">Nothing is free, or <c>[optimize]</c> cannot be used.</exception>
    public SearchSpace(LinkModel link)
    {
        Scenario scenario = link.Scenario;
        OptimizeSettings settings = scenario.Optimize;
        (omega, maxBinding, maxRate) = (
            scenario.Omega,
            settings.MaxBinding ?? CircuitDesign.DiffusionLimit,
            settings.MaxRate ?? UsualMaxRate
        );
        bool isOwn = scenario.Receiver.Network is not null;
        FreeConstant[] all = isOwn ? [.. Own(link)] : [.. Papers(link)];

        // With every constant written out, a change to one no longer moves others through the design rule.
        written = isOwn
            ? scenario
            : all.Aggregate(
                scenario with
                {
                    Design = scenario.Design with { HM0 = null, Gamma = null },
                    Circuit = new() { OutputScale = 1 },
                },
                (s, constant) => constant.With(s, constant.Start)
            );
        Dictionary<string, FreeConstant> ranged = [];
        foreach ((string name, (string low, string high)) in settings.Ranges)
        {
            FreeConstant constant = Find(all, name, OptimizeSettings.RangeKey(name));
            ranged[constant.Key] = Ranged(constant, low, high, OptimizeSettings.RangeKey(name));
        }

        IEnumerable<FreeConstant> free = settings.Free?.Select(name => Find(all, name, OptimizeSettings.FreeKey))
            ?? all.Where(constant =>
                !isOwn
                || (
                    ranged.Count > 0
                        ? ranged.ContainsKey(constant.Key)
                        : constant is { IsAmount: false, High: not null }
                )
            );
        Constants =
        [
            .. free.Distinct().Select(constant => ranged.GetValueOrDefault(constant.Key) ?? Bounded(constant)),
        ];
        if (Constants.Count is 0 or > Limits.FreeConstants)
        {
            throw new ScenarioException(
                OptimizeSettings.FreeKey,
                Constants.Count > 0
                    ? Invariant($"{Constants.Count} constants are free, and the limit is {Limits.FreeConstants}")
                    : "no constant is free; name some. In your own receiver they must be under [constants], [parameters] or [initial]"
            );
        }
    }

    public IReadOnlyList<FreeConstant> Constants { get; }

    /// <summary>The scenario's own design, moved within the bounds.</summary>
    public double[] Start =>
        [.. Constants.Select(constant => Math.Log(Math.Clamp(constant.Start, constant.Low, constant.High!.Value)))];

    /// <summary>The width of each range.</summary>
    public IEnumerable<double> Widths => Constants.Select(constant => Math.Log(constant.High!.Value / constant.Low));

    public double[] Values(double[] point) =>
        [
            .. Constants.Select(
                (constant, i) => constant.Buildable(Math.Exp(Math.Min(point[i], Math.Log(constant.High!.Value) + 1)))
            ),
        ];

    public Scenario With(double[] values) =>
        Constants.Zip(values).Aggregate(written, (scenario, pair) => pair.First.With(scenario, pair.Second));

    /// <summary>The squared distance from a point to the bounds.</summary>
    public double Outside(double[] point) =>
        Constants
            .Select(
                (constant, i) =>
                    Math.Pow(point[i] - Math.Clamp(point[i], Math.Log(constant.Low), Math.Log(constant.High!.Value)), 2)
            )
            .Sum();

    /// <summary>Rates of a result that were not free, and so are still above the bounds.</summary>
    public IEnumerable<string> HeldAboveBounds(IReceiver result) =>
        result
            .Rates.Zip(result.Network.Reactions)
            .Where(pair =>
                pair.Second.Law is null
                && pair.Second.Changes.Length > 0
                && pair.First.Rate.Value > UsualHigh(pair.First.Rate)
                && !Constants.Any(free => free.Name == pair.First.Name)
                && pair.First.Name?.StartsWith("receiver.", StringComparison.Ordinal) != true
            )
            .Select(pair =>
                $"{pair.First.Name ?? pair.Second.Name} = {pair.First.Rate} is above the bound, and stays so because it is not free"
            )
            .Distinct();

    private static void CheckNames(OptimizeSettings settings, FreeConstant[] all)
    {
        foreach (string name in settings.Ranges.Keys)
        {
            Find(all, name, OptimizeSettings.RangeKey(name));
        }

        foreach (string name in settings.Free ?? [])
        {
            Find(all, name, OptimizeSettings.FreeKey);
        }
    }

    private static FreeConstant Find(FreeConstant[] all, string name, string key) =>
        all.Where(constant => constant.Key == name.Trim() || constant.Name == name.Trim()).ToArray() switch
        {
            [var only] => only,
            [] => throw new ScenarioException(
                key,
                $"\"{Spelling.Excerpt(name)}\" is not a constant that can be searched{UserReceiver.Nearest(name, all.Select(constant => constant.Name))}. "
                    + "The channel and the degradation of the input never are; a value of your own receiver must be under [constants], [parameters] or [initial]"
            ),
            var several => throw new ScenarioException(
                key,
                $"\"{name}\" has two meanings; write {string.Join(" or ", several.Select(constant => constant.Key))}"
            ),
        };

    private static FreeConstant Bounded(FreeConstant constant) =>
        constant.High is not ({ } high and > 0)
            ? throw new ScenarioException(
                OptimizeSettings.FreeKey,
                $"{constant.Name} has no usual bounds; give it a range under [{OptimizeSettings.RangesTable}], or leave it out of the free constants"
            )
            : constant with
            {
                Low = constant.IsAmount
                    ? 1
                    : FarBelowStart * (constant.Start > 0 ? Math.Min(constant.Start, high) : FarBelowStart * high),
            };

    private FreeConstant Ranged(FreeConstant constant, string low, string high, string key)
    {
        double Read(string text) =>
            !Quantity.TryParse(text ?? "", out Quantity given, out string? problem)
                ? throw new ScenarioException(key, $"\"{Spelling.Excerpt(text ?? "")}\" {problem}")
            : constant.IsAmount && given.In(Dimension.Nanomolar) is { } nanomolar
                ? Amount.Nanomolar(nanomolar).Count(omega)
            : given.In(constant.Unit) is { } value
                ? constant.IsAmount ? Math.Round(value)
                    : value
            : throw new ScenarioException(
                key,
                $"\"{Spelling.Excerpt(text!)}\" does not have the unit of {constant.Name}, which is now {new Quantity(constant.Start, constant.Unit)}"
            );
        (double least, double most) = (Read(low), Read(high));
        return least >= 1e-15 && least <= most && most <= Limits.Rate
            ? constant with
            {
                Low = least,
                High = most,
            }
            : throw new ScenarioException(
                key,
                "expected the lowest value and then the highest, both from 1e-15 to 1e15 and an amount at least one molecule: the search is on logarithms, so 0 cannot be reached"
            );
    }

    private double? UsualHigh(ReactionRate rate) =>
        rate.Order switch
        {
            1 => maxRate,
            2 => rate.IsInMolecules ? maxBinding / omega : maxBinding,
            _ => null,
        };

    private IEnumerable<FreeConstant> Papers(LinkModel link)
    {
        if (!link.Scenario.Receiver.BackEnd)
        {
            throw new ScenarioException(
                "receiver.back_end",
                "the front-end alone has no output to decide on, so there is nothing to optimize; set this to true"
            );
        }

        // The design may need the channel solved, and a misspelt name should not wait for that.
        CheckNames(link.Scenario.Optimize, [.. Papers(_ => 1)]);
        var design = new CircuitDesign(link.Rule, channel: null, hasBackEnd: true);
        return Papers(name => design[name]);
    }

    private IEnumerable<FreeConstant> Papers(Func<string, double> design)
    {
        return CircuitKey
            .All.Where(key => key.Kind != ConstantKind.Number)
            .Select(key => new FreeConstant(
                "circuit." + key.Name,
                design(key.Name),
                key.Kind switch
                {
                    ConstantKind.Amount => Dimension.Molecules,
                    ConstantKind.Binding => Dimension.RateConstant(2),
                    _ => Dimension.RateConstant(1),
                },
                key.Kind switch
                {
                    ConstantKind.Amount => Math.Max(design(key.Name), key.Name == "P_T" ? design("X_T") : 0),
                    ConstantKind.Binding => maxBinding,
                    _ => maxRate,
                },
                (s, value) => s with { Circuit = key.With(s.Circuit, Amount.Molecules(value)) }
            ));
    }

    private IEnumerable<FreeConstant> Own(LinkModel link)
    {
        ReceiverNetwork own = link.Scenario.Receiver.Network!;
        IReceiver receiver = link.Receiver;
        string?[] degradations =
        [
            .. receiver
                .Rates.Zip(receiver.Network.Reactions)
                .Where(pair =>
                    pair.Second is { Reactants: [var only], Products: [] } && only.Species == receiver.Network.Input
                )
                .Select(pair => pair.First.Name),
        ];
        foreach (TunableValue value in TunableValue.Of(link.Scenario))
        {
            string name = ScenarioKey.LeafOf(value.Key);
            if (value.IsAmount)
            {
                double count = own.Initial[name].Count(omega);
                yield return new(value.Key, count, Dimension.Molecules, count, (s, molecules) =>
                    s with
                    {
                        Receiver = s.Receiver with
                        {
                            Network = s.Receiver.Network! with
                            {
                                Initial = new Dictionary<string, Amount>(s.Receiver.Network.Initial)
                                {
                                    [name] = Amount.Molecules(molecules),
                                },
                            },
                        },
                    }
                );
            }
            else if (!degradations.Contains(name))
            {
                yield return own.Constants.TryGetValue(name, out ReactionRate rate)
                    ? new(value.Key, value.Value, rate.Dimension, UsualHigh(rate), value.With)
                    : new(value.Key, value.Value, Dimension.None, null, value.With);
            }
        }
    }
}
