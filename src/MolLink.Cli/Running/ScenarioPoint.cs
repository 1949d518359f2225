using MolLink.Experiments;
using MolLink.Formats.Toml;

namespace MolLink.Cli;

/// <summary>The link at one point of a sweep.</summary>
internal sealed class ScenarioPoint(SweepPoint sweep, ScenarioDocument document, CancellationToken interrupt)
{
    public SweepPoint Sweep { get; } = sweep;

    public RunSettings Saved { get; } = document.Run;

    public Link Link { get; } = new(document.ToScenario());

    public LinkModel Model => Link.Model(interrupt);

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
