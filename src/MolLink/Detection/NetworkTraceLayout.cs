using MolLink.Chemistry;

namespace MolLink.Detection;

/// <summary>The trace of any reaction network: its output, and its inputs, which show a lost arrival.</summary>
internal sealed class NetworkTraceLayout : TraceLayout
{
    public NetworkTraceLayout(Network network, Observable output)
    {
        IEnumerable<Observable> inputs = network
            .Inputs.Select(input => new Observable(network.Species[input].Name, [input]))
            .Where(input => input.Name != output.Name);
        Output = Traced(output, network);
        Counts = [Output, .. inputs.Select(input => Traced(input, network))];
    }

    public override IReadOnlyList<TracedCount> Counts { get; }

    public override TracedCount Observed => Output;

    public override TracedCount Output { get; }

    private static TracedCount Traced(Observable count, Network network)
    {
        int Weight(int species) => count.Species.Count(counted => counted == species);
        int ChangeBy(Reaction reaction) => reaction.Changes.Sum(term => term.Count * Weight(term.Species));

        ILookup<string, int> changes = network.Reactions.ToLookup(reaction => reaction.Name, ChangeBy);
        int perArrival = network.Inputs.Max(Weight);
        int largest = network.Reactions.Select(ChangeBy).Append(perArrival).Max(Math.Abs);
        return new(count.Name, name => changes[name].Distinct().ToArray() is [var change] ? change : null)
        {
            Initial = count.Of(network.InitialCounts()),
            PerArrival = perArrival,
            LargestStep = network.Events.Count > 0 ? double.PositiveInfinity : largest,
            IsReset = count.Species.Except(network.Inputs).Any(),
        };
    }
}
