using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Simulation;
using static System.FormattableString;

namespace MolLink.Trials;

/// <summary>A count whose every jump is kept.</summary>
/// <param name="Name">Of its observable.</param>
/// <param name="Steps">What each reaction adds to it: 1, -1 or 0.</param>
internal sealed record WatchedCount(string Name, int[] Steps)
{
    /// <summary>Those that make it jump, the upward ones first.</summary>
    public IEnumerable<int> Reactions => Making(1).Concat(Making(-1));

    public static WatchedCount Of(Observable count, Network network)
    {
        int[] steps = new int[network.Reactions.Count];
        Array.ForEach(count.ChangedBy(network, 1), reaction => steps[reaction] = 1);
        Array.ForEach(count.ChangedBy(network, -1), reaction => steps[reaction] = -1);
        return new(count.Name, steps);
    }

    private IEnumerable<int> Making(int step) => Enumerable.Range(0, Steps.Length).Where(index => Steps[index] == step);
}

/// <summary>A trial that also keeps every jump of some counts.</summary>
internal sealed class PathTrial(
    RandomKey key,
    SimulationPlan plan,
    Observable[] observables,
    IArrivals arrivals,
    WatchedCount[] watched
) : RecordingTrial(key, plan, observables, arrivals)
{
    /// <summary>By watched count.</summary>
    public List<Jump>[] Paths { get; } = Array.ConvertAll(watched, _ => new List<Jump>());

    public override void Fired(double time, int reaction)
    {
        for (int i = 0; i < watched.Length; i++)
        {
            int step = watched[i].Steps[reaction];
            if (step == 0)
            {
                continue;
            }

            if (Paths[i].Count == Limits.PathJumps)
            {
                throw TooManyJumps(watched[i].Name, time);
            }

            Paths[i].Add(new Jump(time, step > 0));
        }
    }

    private static ScenarioException TooManyJumps(string name, double time) =>
        new(
            null,
            Invariant($"{name} passes the limit of {Limits.PathJumps:N0} jumps for a filter at {time:G4} s; ")
                + "lower decision.until, or the length of a stream"
        );
}
