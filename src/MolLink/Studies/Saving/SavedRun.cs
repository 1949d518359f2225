using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// run.json, or a shard's file. docs/saved-runs.md describes it, and every later release must open it.
/// </summary>
/// <param name="Command">ber or optimize.</param>
/// <param name="Scenario">See <see cref="ResolvedScenario.Text"/>.</param>
/// <param name="Sweeps">See <see cref="ResolvedScenario.Sweeps"/>.</param>
internal sealed record SavedRun(string Command, string Scenario, string[] Sweeps)
{
    public const int LatestFormat = 2;
    public const string FileName = "run.json";

    /// <summary>The <see cref="Command"/> of a run of error rates.</summary>
    public const string Ber = "ber";

    private const string ChecksumStart = ",\n  \"sha256\": \"";

    /// <summary>The earliest that can hold this run, so that an earlier release opens all that it can read.</summary>
    [JsonPropertyOrder(-1)]
    public int Format => (Points ?? []).SelectMany(pieces => pieces).Any(NeedsFormat2) ? 2 : 1;

    /// <summary>Such as 3/7; null for a whole run.</summary>
    public string? Shard { get; init; }

    /// <summary>Of a shard: the trials that it is to do at each point of the sweep, as first and end.</summary>
    public long[][]? Ranges { get; init; }

    /// <summary>For each point of the sweep, ranges of trials that follow one another.</summary>
    public TrialTally[][]? Points { get; init; }

    /// <summary>Of optimize: the options that say what is sought.</summary>
    public string? Goal { get; init; }

    public SearchState? Search { get; init; }

    [JsonIgnore]
    public ResolvedScenario Resolved => new(Scenario, Sweeps);

    /// <summary>Of a shard, from 0 to 1.</summary>
    [JsonIgnore]
    public double ShareDone
    {
        get
        {
            long all = Ranges!.Sum(range => range[1] - range[0]);
            return all == 0 ? 1 : (double)Points!.Sum(TrialsIn) / all;
        }
    }

    /// <summary>One past the last trial of a point's tallies; 0 without any.</summary>
    public static long EndOf(TrialTally[] tallies) => tallies is [.., var last] ? last.End : 0;

    public static long TrialsIn(TrialTally[] tallies) => tallies.Sum(tally => tally.End - tally.First);

    /// <summary>Null if it is missing or cannot be read, for whatever reason.</summary>
    public static SavedRun? TryRead(string path)
    {
        try
        {
            return Read(path);
        }
        catch (Exception fault) when (fault is ScenarioException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Null if there is no such file.</summary>
    /// <exception cref="ScenarioException">It is damaged, or from a later release.</exception>
    public static SavedRun? Read(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        ScenarioException Damaged(string how) =>
            new(
                null,
                $"this is not a saved run, or it is damaged: {how}. "
                    + "Restore it from a copy, or remove it to run those trials again",
                path
            );
        if (new FileInfo(path).Length > Limits.SavedRunBytes)
        {
            throw Damaged("it is too large");
        }

        // A copy through Windows or git may have changed the line ends.
        string text = HeldFile.ReadAllText(path).ReplaceLineEndings("\n");
        try
        {
            using var document = JsonDocument.Parse(text);
            if (document.RootElement.GetProperty("format").GetInt32() is > LatestFormat and var later)
            {
                FormattableString reason =
                    $"format {later} is from a later release of MolLink, and this one reads up to {LatestFormat}";
                throw new ScenarioException(null, $"{FormattableString.Invariant(reason)}; update MolLink", path);
            }

            int end = text.LastIndexOf(ChecksumStart, StringComparison.Ordinal);
            string? stated = end < 0 ? null : document.RootElement.GetProperty("sha256").GetString();
            if (stated is null || stated != Checksum(Encoding.UTF8.GetBytes(text, 0, end)))
            {
                throw Damaged("its checksum does not match");
            }

            return document.Deserialize(SavedRunJson.Readable.SavedRun)!;
        }
        catch (Exception fault)
            when (fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Damaged("it does not read as one");
        }
    }

    /// <summary>For each symbol, of the whole run even if this is a shard.</summary>
    public long? TrialsAsked() => ScenarioDocument.Parse(Scenario).Run.Trials;

    /// <summary>Whether it is a shard of just these trials.</summary>
    public bool HasRanges(IEnumerable<TrialRange> ranges) =>
        Ranges is not null && Ranges.Select(range => new TrialRange(range[0], range[1])).SequenceEqual(ranges);

    /// <exception cref="RunTooLargeException">It could not be read back. The old file stays.</exception>
    public void Write(OutputFolder folder, string file)
    {
        byte[] json = Json() ?? throw new RunTooLargeException(folder.PathOf(file), folder.LargestRun);
        ReadOnlyMemory<byte> body = json.AsMemory(..^"\n}".Length);
        byte[] end = Encoding.UTF8.GetBytes($"{ChecksumStart}{Checksum(body.Span)}\"\n}}\n");

        // It must still open once a copy has given every line a second byte at its end.
        long lines = body.Span.Count((byte)'\n') + end.AsSpan().Count((byte)'\n');
        if (lines + body.Length + end.Length > folder.LargestRun)
        {
            throw new RunTooLargeException(folder.PathOf(file), folder.LargestRun);
        }

        folder.Save(file, stream =>
        {
            stream.Write(body.Span);
            stream.Write(end);
        });
    }

    // In format 1 every score begins with a count. A negative number there is a mark.
    private static bool NeedsFormat2(TrialTally tally) =>
        tally.SbmlRevision is not null || tally.Scores.Any(score => score.StartsWith('-'));

    private static string Checksum(ReadOnlySpan<byte> body) => Convert.ToHexStringLower(SHA256.HashData(body));

    /// <summary>Null if it is past what the serialiser can hold.</summary>
    private byte[]? Json()
    {
        try
        {
            return JsonSerializer.SerializeToUtf8Bytes(this, SavedRunJson.Readable.SavedRun);
        }
        catch (Exception fault) when (fault is ArgumentException or OutOfMemoryException && Points is not null)
        {
            return null;
        }
    }
}

/// <summary>A run has grown past the size that a saved one may have.</summary>
internal sealed class RunTooLargeException(string path, long limit)
    : IOException(
        FormattableString.Invariant(
            $"cannot save \"{path}\": the tallies are too large for its limit of {limit:N0} bytes; "
        ) + "use fewer decision times, or run the points of a sweep into separate folders"
    );

[JsonSerializable(typeof(SavedRun))]
internal sealed partial class SavedRunJson : JsonSerializerContext
{
    public static SavedRunJson Readable { get; } =
        new(
            new JsonSerializerOptions
            {
                WriteIndented = true,
                NewLine = "\n",
                PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
                NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );
}
