namespace MolLink.Cli;

/// <summary>
/// The collector leaves garbage until there is far more of it than a run has alive.
/// Collecting whenever the heap has doubled keeps a long run as small as a short one.
/// </summary>
internal sealed class GarbageWatch : IDisposable
{
    private const long Slack = 12 << 20;
    private const int MillisecondsBetweenChecks = 20;

    private volatile bool isOver;

    // Not a timer: the pool's threads spin after each tick, which takes a core from the trials.
    public GarbageWatch() => new Thread(Watch) { IsBackground = true, Name = "MolLink garbage watch" }.Start();

    public void Dispose() => isOver = true;

    private void Watch()
    {
        for (long live = 0; !isOver; Thread.Sleep(MillisecondsBetweenChecks))
        {
            if (GC.GetTotalMemory(forceFullCollection: false) > (2 * live) + Slack)
            {
                GC.Collect();
                live = GC.GetTotalMemory(forceFullCollection: false);
            }
        }
    }
}
