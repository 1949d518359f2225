using System.Text.Json;
using MolLink.Tests.Channel;

namespace MolLink.Tests.Experiments;

/// <summary>Links that run quickly, and results in a form that compares bit for bit.</summary>
internal static class Runs
{
    /// <summary>The whole receiver in one voxel, where J* begins to tell the symbols apart within seconds.</summary>
    public const string Quick =
        "receiver.back_end=true receiver.degradation=0.5/s transmitter.release=[6/s,20/s] "
        + "circuit.a3=0.01/nM/s decision.until=6s decision.every=2s decision.threshold=100";

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Link PaperLink(string settings = "") => new(Links.Load(settings));

    public static Link QuickLink(string settings = "") => new(Links.Load($"{Quick} {settings}", "one-voxel"));

    public static ErrorRateResult Ber(this Link link, ErrorRateOptions options) =>
        link.ErrorRates(options, null, Token);

    public static SimulationResult Run(this Link link, SimulationOptions options) => link.Simulate(options, Token);

    /// <summary>Every public value of a result, with all its digits.</summary>
    public static string Bytes<T>(T result) => JsonSerializer.Serialize(result);
}

/// <summary>Reports on the run's own thread, which <see cref="Progress{T}"/> does not.</summary>
internal sealed class Watcher(Action<ErrorRateResult> report) : IProgress<ErrorRateResult>
{
    public void Report(ErrorRateResult value) => report(value);
}
