namespace MolLink;

/// <summary>Input that cannot be used. The message names the cause and, where it is known, the place.</summary>
public sealed class ScenarioException : Exception
{
    internal ScenarioException(string? key, string reason, string? place = null)
        : base(string.Join(": ", new[] { place, key, reason }.OfType<string>())) =>
        (Key, Reason, Place) = (key, reason, place);

    /// <summary>The key at fault, such as <c>receiver.voxel</c>, when one is.</summary>
    public string? Key { get; }

    /// <summary>Where the fault is, such as <c>link.toml:12</c>, when the input came from text.</summary>
    public string? Place { get; }

    internal string Reason { get; }
}
