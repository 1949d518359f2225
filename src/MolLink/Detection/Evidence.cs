namespace MolLink.Detection;

/// <summary>What a detector reads of a trial.</summary>
[Flags]
internal enum Evidence
{
    None = 0,

    /// <summary>How many K have arrived.</summary>
    Arrivals = 1,

    /// <summary>The count of the receiver's output, J*.</summary>
    Output = 2,

    /// <summary>Every jump of X*, in a front-end that is alone.</summary>
    Path = 4,

    /// <summary>How often X* has jumped up.</summary>
    Activations = 8,

    /// <summary>The count of X* at every moment, through <see cref="Detector.Integrand"/>.</summary>
    Active = 16,

    /// <summary>The count of free K at every moment, through <see cref="Detector.Integrand"/>.</summary>
    FreeK = 32,

    /// <summary>When each K arrived, and what the interferers sent.</summary>
    ArrivalTimes = 64,
}
