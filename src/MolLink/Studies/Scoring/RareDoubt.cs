namespace MolLink;

/// <summary>Why a sampled rare error rate is only a bound.</summary>
internal enum RareDoubt
{
    /// <summary>Too few effective errors, which more trials mend.</summary>
    FewErrors,

    /// <summary>Too much of the rate may lie where the sampler does not go, however many trials it draws.</summary>
    OutOfReach,

    /// <summary>The weights are too small to add up.</summary>
    TooRare,
}
