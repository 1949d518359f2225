using System.Diagnostics;

namespace MolLink;

/// <summary>
/// A piece of work that may take long: <c>using var stage = Stage.Begin("solving the channel");</c>, and then
/// <see cref="Report"/> as it goes. It finds its listener through the execution context, which threads and tasks
/// inherit, so no layer has to pass anything down. Stages may overlap, and any thread may report to one.
/// </summary>
internal sealed class Stage : IDisposable
{
    private static readonly AsyncLocal<IStageListener?> Current = new();
    private static readonly Stage Unheard = new("", null);

    private readonly IStageListener? listener;
    private readonly long began = Stopwatch.GetTimestamp();

    private Stage(string name, IStageListener? listener)
    {
        Name = name;
        this.listener = listener;
    }

    /// <summary>Who hears of the stages that begin here, if anyone.</summary>
    public static IStageListener? Listener => Current.Value;

    /// <summary>What is being done, in words for the user.</summary>
    public string Name { get; }

    public TimeSpan Age => Stopwatch.GetElapsedTime(began);

    /// <summary>False when reports go nowhere, so that a share that is costly to work out can be skipped.</summary>
    public bool IsHeard => listener is not null;

    /// <summary>Short stages are never shown, so work need not know beforehand whether it will be long.</summary>
    public static Stage Begin(string name)
    {
        if (Listener is not { } listener)
        {
            return Unheard;
        }

        var stage = new Stage(name, listener);
        listener.Began(stage);
        return stage;
    }

    /// <summary>For work that cannot tell how far it has come.</summary>
    public static T Around<T>(string name, Func<T> work)
    {
        using Stage stage = Begin(name);
        return work();
    }

    /// <summary>Until the result is disposed, stages here and in threads that start from here go to this.</summary>
    public static IDisposable Listen(IStageListener listener)
    {
        var scope = new Scope(Current.Value);
        Current.Value = listener;
        return scope;
    }

    /// <summary>Cheap enough to call every few microseconds. A stage that never reports is shown by its age.</summary>
    /// <param name="share">How much is done, from 0 to 1.</param>
    public void Report(double share)
    {
        if (listener is not null && !double.IsNaN(share))
        {
            listener.Advanced(this, Math.Clamp(share, 0, 1));
        }
    }

    public void Dispose() => listener?.Ended(this);

    private sealed class Scope(IStageListener? outer) : IDisposable
    {
        public void Dispose() => Current.Value = outer;
    }
}
