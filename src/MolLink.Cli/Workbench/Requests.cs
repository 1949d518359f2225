namespace MolLink.Cli.Workbench;

internal sealed record SetRequest(string Toml, string?[] Settings);

internal sealed record DescribeRequest(string Toml);

internal sealed record FieldRequest(string Toml, int? Z = null);

/// <summary>What is left out comes from the scenario's <c>[run]</c> table. Only a download names a file.</summary>
internal sealed record RunRequest(
    string Toml,
    string[]? Detectors = null,
    long? Trials = null,
    ulong? Seed = null,
    string? File = null
);

internal sealed record OptimizeRequest(
    string Toml,
    double? TargetBer = null,
    double? At = null,
    double? Seconds = null
);

/// <summary>A request that is turned away for something other than its scenario.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status { get; } = status;
}
