using MolLink.Studies;

namespace MolLink;

/// <summary>Everything that happens at the receiver in one trial.</summary>
public sealed class TrialEvents
{
    internal TrialEvents(EventList list)
    {
        string[] quantities = [.. list.Observables.Select(observable => observable.Name)];
        Quantities = quantities.AsReadOnly();
        Events = [.. list.Events.Select(each => new TrialEvent(each, list.SymbolAt(each.Time), quantities))];
        HeldBack = list.HeldBack;
    }

    /// <summary>The names of what is counted, such as <c>X*</c>.</summary>
    public IReadOnlyList<string> Quantities { get; }

    /// <summary>In order of time, from one named <c>start</c> to one named <c>end</c>.</summary>
    public IReadOnlyList<TrialEvent> Events { get; }

    /// <inheritdoc cref="SimulationResult.HeldBack"/>
    public IReadOnlyList<string> HeldBack { get; }
}

/// <summary>One thing that happened, and the counts just after it.</summary>
public sealed class TrialEvent
{
    private readonly string[] quantities;

    internal TrialEvent(ListedEvent listed, int symbol, string[] quantities)
    {
        (Time, Name, Counts) = listed;
        Symbol = symbol;
        this.quantities = quantities;
    }

    /// <summary>In s.</summary>
    public double Time { get; }

    /// <summary>What was being sent: in a stream, the symbol of the slot.</summary>
    public int Symbol { get; }

    /// <summary>
    /// The name of a reaction or of an SBML event, or <c>start</c>, <c>arrival</c>, <c>reset</c> or <c>end</c>.
    /// </summary>
    public string Name { get; }

    /// <summary>In the order of <see cref="TrialEvents.Quantities"/>.</summary>
    public IReadOnlyList<double> Counts { get; }

    /// <summary>The count of one quantity, such as <c>X*</c>.</summary>
    public double this[string quantity] =>
        Array.IndexOf(quantities, quantity) is >= 0 and var index
            ? Counts[index]
            : throw new KeyNotFoundException($"The trial counts {string.Join(", ", quantities)}, and no {quantity}.");
}
