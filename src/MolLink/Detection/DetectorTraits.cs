namespace MolLink.Detection;

/// <summary>What is known of a kind of detector without making one, which may need the channel solved.</summary>
/// <param name="Reads">What it must be shown.</param>
/// <param name="HasThreshold">Whether the scenario's threshold applies. Others decide for the likelier symbol.</param>
internal sealed record DetectorTraits(Evidence Reads, bool HasThreshold = false);
