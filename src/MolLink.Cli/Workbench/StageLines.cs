namespace MolLink.Cli.Workbench;

/// <summary>Tells the page of the longest <see cref="Stage"/> of one request, until it is disposed.</summary>
internal sealed class StageLines : IDisposable
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromMilliseconds(250),
        Long = TimeSpan.FromSeconds(1);

    private readonly StageBoard stages = new();
    private readonly ManualResetEventSlim closing = new();
    private readonly IDisposable listening;
    private readonly Thread teller;

    /// <param name="send">Sends one line. It is called on a thread of its own.</param>
    public StageLines(Action<object> send)
    {
        listening = Stage.Listen(stages);
        teller = new Thread(() => Tell(send)) { IsBackground = true, Name = "MolLink stage lines" };
        teller.Start();
    }

    public void Dispose()
    {
        closing.Set();
        teller.Join();
        closing.Dispose();
        listening.Dispose();
    }

    private void Tell(Action<object> send)
    {
        try
        {
            while (!closing.Wait(BetweenLines))
            {
                // Of stages within stages, the outer one may have nothing to say until the inner one ends.
                if (stages.OlderThan(Long).OrderBy(each => each.Share is null).FirstOrDefault() is { } stage)
                {
                    send(
                        new
                        {
                            type = "stage",
                            stage.Name,
                            stage.Share,
                        }
                    );
                }
            }
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // The page has gone, which cancels the work too.
        }
    }
}
