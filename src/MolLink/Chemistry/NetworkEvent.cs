namespace MolLink.Chemistry;

/// <summary>Assignments that are made, without delay, whenever a trigger turns from false to true.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Trigger">On time, counts or both.</param>
/// <param name="Assignments">
/// All are worked out before any is made. A count is rounded to whole molecules in a stochastic run.
/// </param>
internal sealed record NetworkEvent(
    string Name,
    Formula Trigger,
    IReadOnlyList<(int Species, Formula Value)> Assignments
)
{
    /// <summary>The trigger's value just before time 0. When false, the event can fire at time 0.</summary>
    public bool InitialValue { get; init; } = true;

    /// <summary>Whether it still fires when another event of the same instant has made its trigger false.</summary>
    public bool IsPersistent { get; init; } = true;

    /// <summary>Whether its values are worked out before the other events of the same instant fire.</summary>
    public bool UsesValuesFromTriggerTime { get; init; } = true;

    /// <summary>
    /// Of the events of one instant the highest fires first. Ties among those with a priority are drawn at random;
    /// those without go last, in order.
    /// </summary>
    public Formula? Priority { get; init; }
}
