using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>The solution of rate equations, in the form of a simulation whose standard deviations are 0.</summary>
internal static class DeterministicRun
{
    private const string Engine = "rate equations";

    public static bool IsSolution(SimulationResult result) => result.Engine == Engine;

    /// <summary>
    /// A link's receiver, fed at the channel's mean rate. That is averaged over the symbols which are left to chance.
    /// </summary>
    public static SimulationResult Of(LinkModel link, int? only, CancellationToken cancellation)
    {
        var plan = Plan.Compile(link, new Request(Study.Deterministic) { Symbol = only });
        return Result(plan.Timeline.Times, plan.TrialSymbols.SelectMany(symbol => Solve(plan, symbol, cancellation)));
    }

    public static IEnumerable<TimeCourse> Courses(
        int symbol,
        IEnumerable<(string Name, Formula Value)> quantities,
        double[] times,
        double[][] states
    ) =>
        quantities.Select(quantity =>
            Certain(
                symbol,
                quantity.Name,
                [.. states.Zip(times, (state, time) => quantity.Value.Evaluate(state, time))]
            )
        );

    public static SimulationResult Result(double[] times, IEnumerable<TimeCourse> courses) =>
        new(times, [.. courses], 1, StopReason.Trials, Engine);

    private static IEnumerable<TimeCourse> Solve(Plan plan, int trialSymbol, CancellationToken cancellation)
    {
        (LinkModel link, double[] times) = (plan.Link, plan.Timeline.Times);
        Message message = link.Messages.Common(trialSymbol);
        ArrivalRate rate = link.Law.RateOf(message);
        string[] beside = link.Slots.IsStream ? [SimulationRun.Sent] : [];
        IReadOnlyList<Observable> observables = link.ObservablesBeside(beside);
        Reset? reset = link.Scenario.Stream is { IdealReset: true }
            ? link.Receiver.IdealReset(Array.ConvertAll(times, link.Slots.EndsAt))
            : null;
        double[][] states = RateEquations.Solve(
            WithPresent(link.Receiver.Network, rate.Present),
            times,
            [rate.At],
            rate.Pieces.Select(piece => piece.End),
            reset,
            cancellation
        );

        int label = SimulationRun.LabelOf(trialSymbol, link.Slots);
        double MeanSymbol(double time) =>
            link.Alphabet.Outcomes(message.Own[link.Slots.At(time)]).Sum(sent => sent.Symbol * sent.Chance);
        return
        [
            .. beside.Select(name => Certain(label, name, Array.ConvertAll(times, MeanSymbol))),
            .. Courses(
                label,
                observables.Select(observable => (observable.Name, observable.AsFormula())),
                times,
                states
            ),
        ];
    }

    private static Network WithPresent(Network network, double present)
    {
        Species[] species = [.. network.Species];
        int input = network.Inputs[0];
        species[input] = species[input] with { Initial = species[input].Initial + present };
        return network with { Species = species };
    }

    private static TimeCourse Certain(int symbol, string quantity, double[] values) =>
        new(symbol, quantity, values, new double[values.Length], []);
}
