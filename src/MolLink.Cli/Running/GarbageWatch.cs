namespace MolLink.Cli;

/// <summary>
/// A block of trials outlives two collections and is then garbage, which the collector leaves until there is far more of it.
/// Collecting whenever the heap has doubled keeps a long run as small as a short one.
/// </summary>
internal sealed class GarbageWatch : IDisposable
{
    private const long Slack = 12 << 20;

    private readonly Timer timer;
    private long live;

    public GarbageWatch() => timer = new Timer(_ => Look(), null, dueTime: 100, period: 20);

    public void Dispose() => timer.Dispose();

    private void Look()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > (2 * live) + Slack)
        {
            GC.Collect();
            live = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
