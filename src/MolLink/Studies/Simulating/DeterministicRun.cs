using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>The solution of rate equations, in the form of a simulation whose standard deviations are 0.</summary>
internal static class DeterministicRun
{
    private const string Engine = "rate equations";

    public static bool IsSolution(SimulationResult result) => result.Engine == Engine;

    /// <summary>A link's receiver, fed at the channel's mean rate.</summary>
    public static SimulationResult Of(LinkModel link, int? only, CancellationToken cancellation) =>
        link.Scenario.Stream is not null
            ? throw StreamChecks.Refusal("the deterministic solution")
            : Result(
                link.Times,
                Enumerable
                    .Range(0, link.Channel.Symbols)
                    .Where(symbol => symbol == link.Checked(only ?? symbol))
                    .SelectMany(symbol =>
                    {
                        ArrivalRate rate = link.Interference.MeanRate(symbol);
                        Network network = link.Receiver.Network;
                        network = network with
                        {
                            Species =
                            [
                                .. network.Species.Select(
                                    (species, index) =>
                                        index == network.Input
                                            ? species with
                                            {
                                                Initial = species.Initial + rate.Present,
                                            }
                                            : species
                                ),
                            ],
                        };
                        double[][] states = RateEquations.Solve(
                            network,
                            link.Times,
                            rate.At,
                            rate.Pieces.Select(piece => piece.End),
                            cancellation
                        );
                        return Courses(
                            symbol,
                            link.Receiver.Observables.Select(observable => (observable.Name, observable.AsFormula())),
                            link.Times,
                            states
                        );
                    })
            );

    public static IEnumerable<TimeCourse> Courses(
        int symbol,
        IEnumerable<(string Name, Formula Value)> quantities,
        double[] times,
        double[][] states
    ) =>
        quantities.Select(quantity => new TimeCourse(
            symbol,
            quantity.Name,
            [.. states.Zip(times, (state, time) => quantity.Value.Evaluate(state, time))],
            new double[times.Length],
            []
        ));

    public static SimulationResult Result(double[] times, IEnumerable<TimeCourse> courses) =>
        new(times, [.. courses], 1, StopReason.Trials, Engine);
}
