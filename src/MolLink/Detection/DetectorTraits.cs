namespace MolLink.Detection;

/// <summary>What is known of a kind of detector without making one, which may need the channel solved.</summary>
/// <param name="Needs">What it must be shown.</param>
/// <param name="Value">What its value is.</param>
internal sealed record DetectorTraits(Needs Needs, DetectorValue Value)
{
    /// <summary>Whether the scenario's threshold applies. Others decide for the likeliest symbol.</summary>
    public bool HasThreshold => Value is DetectorValue.Count or DetectorValue.Level;
}

/// <summary>What a detector's value is, and so how it becomes a decision.</summary>
internal enum DetectorValue
{
    /// <summary>Whole molecules, and more for a higher symbol. The scenario's thresholds part the symbols.</summary>
    Count,

    /// <summary>The same for any number, which is reported as a log-likelihood ratio.</summary>
    Level,

    /// <summary>That of a <see cref="LikelihoodDetector"/>, from likelihoods that are approximate.</summary>
    Likelihood,

    /// <summary>The same from true likelihoods, so that it also says how likely it is to be wrong.</summary>
    Posterior,
}
