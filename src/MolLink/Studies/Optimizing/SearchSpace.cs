using MolLink.Chemistry;
using MolLink.Receivers;

namespace MolLink.Studies;

/// <summary>The free constants of a scenario and their bounds. A point holds the logarithm of each.</summary>
internal sealed class SearchSpace
{
    private readonly ReceiverConstants receiverConstants;
    private readonly Scenario written;

    /// <exception cref="ScenarioException">Nothing is free, or <c>[optimize]</c> cannot be used.</exception>
    public SearchSpace(LinkModel link)
    {
        Scenario scenario = link.Scenario;
        receiverConstants = new ReceiverConstants(scenario);
        bool isOwn = scenario.Receiver.Network is not null;
        FreeConstant[] all = isOwn ? [.. receiverConstants.OfOwn(link.Receiver)] : OfPaper(link);
        written = isOwn ? scenario : WrittenOut(scenario, all);
        Constants = ConstantChoice.Of(scenario, all);
    }

    public IReadOnlyList<FreeConstant> Constants { get; }

    /// <summary>The scenario's own design, moved within the bounds.</summary>
    public double[] Start => [.. Constants.Select(free => Math.Log(Math.Clamp(free.Start, free.Low, free.High)))];

    /// <summary>The width of each range.</summary>
    public IEnumerable<double> Widths => Constants.Select(free => Math.Log(free.High / free.Low));

    /// <summary>The nearest that can be built.</summary>
    public double[] Values(double[] point) =>
        [.. Constants.Zip(point, (free, log) => free.Buildable(Math.Exp(Math.Min(log, Math.Log(free.High) + 1))))];

    public Scenario With(double[] values) =>
        Constants.Zip(values).Aggregate(written, (scenario, pair) => pair.First.With(scenario, pair.Second));

    /// <summary>The squared distance from a point to the bounds.</summary>
    public double Outside(double[] point)
    {
        static double Beyond(FreeConstant free, double log) =>
            log - Math.Clamp(log, Math.Log(free.Low), Math.Log(free.High));
        return Constants.Zip(point, Beyond).Sum(distance => Math.Pow(distance, 2));
    }

    /// <summary>Warns of the rates of a result that were not free, and so are still above the bounds.</summary>
    public IEnumerable<string> HeldAboveBounds(IReceiver result)
    {
        static string Warning(NamedRate rate, Reaction reaction) =>
            $"{rate.Name ?? reaction.Name} = {rate.Rate} is above the bound, and stays so because it is not free";
        return result
            .Rates.Zip(result.Network.Reactions)
            .Where(pair => IsHeldAboveBound(pair.First, pair.Second))
            .Select(pair => Warning(pair.First, pair.Second))
            .Distinct();
    }

    // With every constant written out, a change to one no longer moves others through the design rule.
    private static Scenario WrittenOut(Scenario scenario, FreeConstant[] all)
    {
        Scenario bare = scenario with
        {
            Design = scenario.Design with { HM0 = null, Gamma = null },
            Circuit = new() { OutputScale = 1 },
        };
        return all.Aggregate(bare, (sofar, constant) => constant.With(sofar, constant.Start));
    }

    private FreeConstant[] OfPaper(LinkModel link)
    {
        // The design may need the channel solved, and a misspelt name should not wait for that.
        ConstantChoice.CheckNames(link.Scenario.Optimize, receiverConstants.OfPaper(_ => 1));
        var design = new CircuitDesign(link.Rule, channel: null, hasBackEnd: true);
        return receiverConstants.OfPaper(name => design[name]);
    }

    private bool IsHeldAboveBound(NamedRate rate, Reaction reaction)
    {
        bool isOfChannel = rate.Name?.StartsWith("receiver.", StringComparison.Ordinal) == true;
        bool isFree = Constants.Any(free => free.Name == rate.Name);
        if (isOfChannel || isFree || reaction.Law is not null || reaction.Changes.Length == 0)
        {
            return false;
        }

        return rate.Rate.Value > receiverConstants.UsualHigh(rate.Rate);
    }
}
