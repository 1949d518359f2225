namespace MolLink.Simulation;

/// <summary>Follows trials that run in turn: stops them when cancelled or endless, and shows progress.</summary>
/// <param name="plan">What is simulated.</param>
/// <param name="trials">How many will be run.</param>
/// <param name="cancellation">Throws.</param>
internal sealed class TrialWatch(SimulationPlan plan, int trials, CancellationToken cancellation) : IDisposable
{
    public const string StageName = "simulating a batch of trials";

    private readonly Stage stage = Stage.Begin(StageName);
    private EventForecast? forecast;
    private Runaway runaway;
    private int done = -1;

    /// <summary>Begins the next trial, which keeps its state in these counts.</summary>
    public void Begin(double[] counts)
    {
        (forecast, runaway) = (new EventForecast(plan, counts, cancellation), default);
        done++;
    }

    public void Look(long steps, double time)
    {
        cancellation.ThrowIfCancellationRequested();
        runaway.Check(steps, time, plan.Times[^1], plan.MostEvents, forecast);
        stage.Report((done + (time / plan.Times[^1])) / trials);
    }

    public void Dispose() => stage.Dispose();
}
