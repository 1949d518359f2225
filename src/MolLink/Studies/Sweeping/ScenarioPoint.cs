using MolLink.Channels;
using MolLink.Formats.Toml;

namespace MolLink.Studies;

/// <summary>The link at one point of a sweep.</summary>
internal sealed class ScenarioPoint(
    SweepPoint sweep,
    ScenarioDocument document,
    ChannelCache channels,
    CancellationToken interrupt
)
{
    public SweepPoint Sweep { get; } = sweep;

    public RunSettings Saved { get; } = document.Run;

    public Link Link { get; } = new(document.ToScenario(), channels);

    public LinkModel Model => Link.Model(interrupt);

    /// <inheritdoc cref="Locating{T}"/>
    public void Locating(Action work) =>
        Locating(() =>
        {
            work();
            return true;
        });

    /// <summary>Gives a fault that is found late the line of its key.</summary>
    public T Locating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ScenarioException fault) when (fault.Place is null)
        {
            throw document.Locate(fault);
        }
    }
}
