namespace MolLink;

/// <summary>Symbols sent one after another, while the medium and the receiver keep their state.</summary>
public sealed record StreamSettings
{
    private const int UsualLength = 100;

    /// <summary>
    /// The length of a slot, in s. A release lasts for its slot, or for the transmitter's duration if that is shorter.
    /// </summary>
    public required double Period { get; init; }

    /// <summary>Symbols in one stream. Without it: as many as <see cref="Symbols"/> has, or 100.</summary>
    public int? Length { get; init; }

    /// <summary>
    /// What every stream sends, repeated to fill its length. Without them, each stream draws its own.
    /// </summary>
    public IReadOnlyList<int>? Symbols { get; init; }

    /// <summary>What the circuit's threshold is applied to.</summary>
    public SlotReading Decide { get; init; }

    /// <summary>
    /// Turns all J* back into J at the end of each slot, at once and at no cost, which no chemistry can do.
    /// </summary>
    public bool IdealReset { get; init; }

    /// <summary>How many of the latest symbols <c>exact</c> keeps every combination of.</summary>
    public int Memory { get; init; } = 2;

    internal int Slots => Length ?? Symbols?.Count ?? UsualLength;
}

/// <summary>What a circuit decides a slot's symbol from.</summary>
public enum SlotReading
{
    /// <summary>Its output at the end of the slot.</summary>
    End,

    /// <summary>Its output at the end of the slot, less that at the start.</summary>
    Rise,
}
