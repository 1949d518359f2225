using MolLink.Chemistry;
using MolLink.Formats.Text;
using MolLink.Simulation;
using static System.FormattableString;

namespace MolLink.Receivers;

/// <summary>A scenario's own receiver. Making one checks it.</summary>
internal sealed class UserReceiver : IReceiver
{
    /// <summary>What the rate of <c>receiver.degradation</c> is called.</summary>
    public const string Degradation = "receiver.degradation";

    private const string OutputName = "output";

    private readonly Dictionary<string, int> indices = [];
    private readonly SbmlReceiver? model;

    public UserReceiver(Scenario scenario)
    {
        ReceiverNetwork own = scenario.Receiver.Network!;
        double omega = scenario.Omega,
            degradation = scenario.Receiver.Degradation;
        model = own.Sbml is null ? null : new SbmlReceiver(scenario);
        (Network network, IReadOnlyList<NamedRate> rates) = model is null
            ? ReactionList.Build(own, omega)
            : (model.Network, model.Rates);
        if (network.Species.Count > Limits.ReceiverSpecies)
        {
            throw new ScenarioException(
                model is null ? NetworkKeys.Reactions : NetworkKeys.Sbml,
                Invariant($"there are {network.Species.Count:N0} species, and the limit is {Limits.ReceiverSpecies:N0}")
            );
        }

        Species[] species = [.. network.Species];
        indices = species
            .Index()
            .Where(entry => entry.Item.IsCount)
            .ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        foreach ((string name, Amount amount) in own.Initial)
        {
            int index = IndexOf(NetworkKeys.Start(name), name);
            species[index] = species[index] with { Initial = amount.Count(omega) };
        }

        int input = IndexOf(NetworkKeys.Input, own.Input.Trim());
        Reaction[] decay =
            degradation > 0 ? [new($"{species[input].Name} ->", [new Term(input, 1)], [], degradation)] : [];
        Network = network with { Species = species, Reactions = [.. decay, .. network.Reactions], Inputs = [input] };
        Rates = [.. decay.Select(_ => new NamedRate(Degradation, ReactionRate.PerSecond(degradation))), .. rates];

        Observable[] sums = [.. own.Report.Select(sum => Reported(sum.Key, sum.Value))];
        Output = sums.Concat(Ruled).FirstOrDefault(sum => sum.Name == own.Output.Trim())
            ?? Unnamed(Sum(NetworkKeys.Output, own.Output));
        Observables =
            sums.Length > 0
                ? sums
                :
                [
                    .. indices
                        .Select(entry => new Observable(entry.Key, [entry.Value]))
                        .Concat(Ruled)
                        .Append(Output)
                        .DistinctBy(observable => observable.Name),
                ];
    }

    public Network Network { get; }

    public IReadOnlyList<NamedRate> Rates { get; }

    public IReadOnlyList<Observable> Observables { get; }

    public Observable Output { get; }

    /// <summary>What was assumed in reading an SBML file.</summary>
    public IReadOnlyList<string> Notices => model?.Notices ?? [];

    private IReadOnlyList<Observable> Ruled => model?.Sums ?? [];

    /// <summary>Makes it as new, in whatever free input there is. Bound input goes with its complexes.</summary>
    public Reset IdealReset(bool[] after) => Reset.AllButInputs(after, Network);

    /// <summary>The end of a message about an unknown name.</summary>
    public static string Nearest(string typed, IEnumerable<string> names) =>
        Spelling.ByNearness(typed, names).FirstOrDefault() is { } nearest ? $"; the nearest is {nearest}" : "";

    private Observable Unnamed(int[] sum)
    {
        if (sum is [var only])
        {
            return new(Network.Species[only].Name, sum);
        }

        bool isTaken = indices.ContainsKey(OutputName) || Ruled.Any(ruled => ruled.Name == OutputName);
        return new(isTaken ? NetworkKeys.Output + " (sum)" : OutputName, sum);
    }

    private Observable Reported(string name, string text)
    {
        string key = NetworkKeys.Sum(Spelling.Excerpt(name));
        int[] sum = Sum(key, text ?? "");
        if (name.Length is 0 or > Limits.NameLength || name != name.Trim() || name.Any(char.IsControl))
        {
            throw new ScenarioException(
                key,
                Invariant($"a name has 1 to {Limits.NameLength} characters on one line, and no space at its ends")
            );
        }

        if (indices.TryGetValue(name, out int namesake) && !sum.SequenceEqual([namesake]))
        {
            throw new ScenarioException(key, "a species has this name; give the sum another");
        }

        return new Observable(name, sum);
    }

    private int[] Sum(string key, string text)
    {
        try
        {
            return
            [
                .. Equation
                    .Sum(text)
                    .SelectMany(name => Ruled.FirstOrDefault(sum => sum.Name == name)?.Species ?? [IndexOf(key, name)]),
            ];
        }
        catch (FormatException fault)
        {
            throw new ScenarioException(key, $"{fault.Message}; expected a species or a sum, such as \"C + 2 D\"");
        }
    }

    private int IndexOf(string key, string name)
    {
        if (!indices.TryGetValue(name, out int index))
        {
            throw new ScenarioException(key, WhyNoSpecies(name));
        }

        return index;
    }

    private string WhyNoSpecies(string name)
    {
        if (model is null)
        {
            return $"the receiver's reactions have no species \"{Spelling.Excerpt(name)}\""
                + Nearest(name, indices.Keys);
        }

        if (model.Fixed.Contains(name) || Ruled.Any(sum => sum.Name == name))
        {
            return $"the model holds {name} constant, on the boundary or by a rule; "
                + "this needs a species that reactions can change";
        }

        return $"the model has no species with the id \"{Spelling.Excerpt(name)}\""
            + Nearest(name, indices.Keys.Concat(Ruled.Select(sum => sum.Name)));
    }
}
