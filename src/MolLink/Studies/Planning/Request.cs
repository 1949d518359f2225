namespace MolLink.Studies;

/// <summary>What is made of a link's trials.</summary>
internal enum Study
{
    /// <summary>Nothing: the link is only described, as by <c>channel</c> and <c>design</c>.</summary>
    None,
    Simulate,
    Events,
    Deterministic,
    ErrorRates,
    Optimize,
    Decode,
    Export,
}

/// <summary>What is asked of a scenario, as far as that bears on what must be run and on what combines.</summary>
internal sealed record Request(Study Study)
{
    /// <summary>As typed.</summary>
    public IReadOnlyList<string> Detectors { get; init; } = [];

    public ChannelMethod Method { get; init; }

    /// <summary>The only symbol to send.</summary>
    public int? Symbol { get; init; }

    /// <summary>See <see cref="ErrorRateOptions.Rare"/>.</summary>
    public bool Rare { get; init; }

    /// <summary>See <see cref="ErrorRateOptions.Errors"/>.</summary>
    public bool StopsAtErrors { get; init; }
}
