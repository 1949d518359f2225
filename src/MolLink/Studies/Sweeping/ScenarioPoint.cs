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

    /// <summary>Every point of some sweeps, checked.</summary>
    public static ScenarioPoint[] AllOf(
        ScenarioDocument document,
        IEnumerable<string> sweeps,
        ChannelCache channels,
        CancellationToken interrupt
    ) =>
        [
            .. Formats
                .Toml.Sweep.Parse(sweeps)
                .Select(point => new ScenarioPoint(point, document.With(point), channels, interrupt)),
        ];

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
