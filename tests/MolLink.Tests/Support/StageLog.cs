namespace MolLink.Tests.Support;

/// <summary>Hears every stage that this test begins, until it is disposed.</summary>
internal sealed class StageLog : IStageListener, IDisposable
{
    private readonly OrderedDictionary<Stage, List<double>> shares = [];
    private readonly IDisposable listening;
    private int open;

    public StageLog() => listening = Stage.Listen(this);

    /// <summary>Is called on the working thread, with a stage's name, at each of its reports.</summary>
    public Action<string>? OnReport { get; set; }

    /// <summary>How many stages have begun and not ended.</summary>
    public int Open => open;

    /// <summary>In the order in which they began.</summary>
    public string[] Names
    {
        get
        {
            lock (shares)
            {
                return [.. shares.Keys.Select(stage => stage.Name)];
            }
        }
    }

    /// <summary>For each stage of this name, the shares that it reported.</summary>
    public double[][] Shares(string name)
    {
        lock (shares)
        {
            return [.. shares.Where(entry => entry.Key.Name == name).Select(entry => entry.Value.ToArray())];
        }
    }

    public void Began(Stage stage)
    {
        Interlocked.Increment(ref open);
        lock (shares)
        {
            shares.Add(stage, []);
        }
    }

    public void Advanced(Stage stage, double share)
    {
        lock (shares)
        {
            shares[stage].Add(share);
        }

        OnReport?.Invoke(stage.Name);
    }

    public void Ended(Stage stage) => Interlocked.Decrement(ref open);

    public void Dispose() => listening.Dispose();
}
