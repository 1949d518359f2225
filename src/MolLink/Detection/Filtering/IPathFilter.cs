namespace MolLink.Detection;

/// <summary>Follows the path of a count through one slot, under one hypothesis of what was sent.</summary>
internal interface IPathFilter : IDisposable
{
    /// <summary>
    /// Of the path so far, up to a term that is the same for every hypothesis. Minus infinity once the path is
    /// impossible.
    /// </summary>
    double LogLikelihood { get; }

    /// <param name="time">Since the start of its slot.</param>
    /// <param name="cancellation">Throws.</param>
    void AdvanceTo(double time, CancellationToken cancellation);

    void Observe(bool isUp);
}

/// <summary>What the filters for one arrival rate share. Threads may share one.</summary>
internal interface IFilterPlan
{
    /// <summary>For the first slot.</summary>
    IPathFilter Start();

    /// <summary>Goes on from where a filter of the slot before has ended, and leaves that one as it is.</summary>
    IPathFilter Fork(IPathFilter earlier);
}

/// <summary>Watches the filters of one slot, for a detector whose filters can lose their accuracy.</summary>
internal interface IFilterMonitor
{
    /// <summary>Whether no more of the path can change the decision.</summary>
    bool IsSettled { get; }

    /// <summary>Is asked every few jumps, and at each output time. It may drop hypotheses that cannot count.</summary>
    /// <param name="time">Since the start of the slot.</param>
    /// <param name="isOutputTime">Whether the filters are read next.</param>
    /// <returns>Whether the filters can still be trusted.</returns>
    bool Check(double time, bool isOutputTime);
}
