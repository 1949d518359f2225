using MolLink.Channels;
using MolLink.Formats.Toml;
using MolLink.Studies;

namespace MolLink;

/// <summary>
/// What a folder holds of a run of error rates. The tool's <c>ber --out</c> and <see cref="Link.SaveErrorRates"/> write
/// the same folder, and each opens and extends the other's.
/// </summary>
public sealed class SavedErrorRates
{
    internal SavedErrorRates(
        LinkSweep sweep,
        ErrorRateOptions options,
        IEnumerable<SweptErrorRates> results,
        IEnumerable<string> warnings
    )
    {
        Sweep = sweep;
        Options = options;
        Results = [.. results];
        Warnings = [.. Results.SelectMany(swept => swept.Result.Warnings).Concat(warnings).Distinct()];
    }

    /// <summary>The links that were run. Without swept keys it has one point.</summary>
    public LinkSweep Sweep { get; }

    /// <summary>
    /// What was asked for. A folder keeps neither the threads nor the time limit, so to carry on a run that only the
    /// clock was to end, give it an end again.
    /// </summary>
    public ErrorRateOptions Options { get; }

    /// <summary>For each point of the sweep; of a run that was just cancelled, for those that it began.</summary>
    public IReadOnlyList<SweptErrorRates> Results { get; }

    /// <summary>The error rates of a run with one point.</summary>
    /// <exception cref="InvalidOperationException">It is a sweep of several.</exception>
    public ErrorRateResult Result =>
        Sweep.Points.Count == 1
            ? Results[0].Result
            : throw new InvalidOperationException("The run is a sweep, so read Results, which has each of its points.");

    /// <summary>Those of every result, and whether the run grew too large to be saved to its end.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The error rates of the trials that a folder holds, even if its run is unfinished or under way.
    /// It changes no file.
    /// </summary>
    /// <param name="folder">Where the run was saved.</param>
    /// <param name="cancellation">Throws.</param>
    /// <exception cref="ScenarioException">It holds no such run, or a damaged one.</exception>
    public static SavedErrorRates Open(string folder, CancellationToken cancellation = default)
    {
        (SavedRun saved, LinkSweep sweep, ErrorRateOptions options) = Load(folder);
        return sweep.Read(options, saved.Points!, cancellation);
    }

    /// <summary>Runs more trials and saves them. The results are those of one run of all the trials.</summary>
    /// <param name="folder">Where the run was saved.</param>
    /// <param name="trials">For each symbol, with those that are saved. It replaces an end on errors.</param>
    /// <param name="threads">As <see cref="RunOptions.Threads"/>.</param>
    /// <param name="progress">Is given a point's result so far a few times a second, and then its last.</param>
    /// <param name="cancellation">
    /// Once trials have begun, ends the run with those that are done, and saves them; before that, throws.
    /// </param>
    /// <exception cref="ScenarioException">It holds no such run or more trials, or is in use.</exception>
    /// <exception cref="IOException">A save failed. The one before it is whole.</exception>
    public static SavedErrorRates Extend(
        string folder,
        long trials,
        int? threads = null,
        IProgress<SweptErrorRates>? progress = null,
        CancellationToken cancellation = default
    )
    {
        (_, LinkSweep sweep, ErrorRateOptions options) = Load(folder);
        ErrorRateOptions more = options with { Trials = trials, Errors = null, Threads = threads };
        return sweep.SaveErrorRates(folder, more, progress, cancellation);
    }

    /// <summary>Joins the shards in a folder into its run, as the tool's <c>merge</c> does, and opens that.</summary>
    /// <param name="folder">Where the shards were saved.</param>
    /// <param name="cancellation">Throws.</param>
    /// <exception cref="ScenarioException">A shard is missing, damaged, unfinished or of another run.</exception>
    public static SavedErrorRates Merge(string folder, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(folder);
        new ShardSet(ShardFiles.At(folder)).MergeInto(new OutputFolder(folder));
        return Open(folder, cancellation);
    }

    private static (SavedRun Saved, LinkSweep Sweep, ErrorRateOptions Options) Load(string folder)
    {
        ArgumentNullException.ThrowIfNull(folder);
        SavedRun saved = SavedRun.Read(Path.Combine(folder, SavedRun.FileName)) ?? throw NoRunIn(folder);
        if (saved is not { Command: SavedRun.Ber, Shard: null, Points: not null })
        {
            string held = saved.Shard is null ? $"a run of {saved.Command}" : $"shard {saved.Shard}";
            throw new ScenarioException(null, $"this holds {held}, and not a whole run of error rates", folder);
        }

        // The links outlive this call, and the current folder may change.
        string full = Path.GetFullPath(folder);
        ScenarioDocument document = saved.Resolved.DocumentIn(full);
        var sweep = new LinkSweep(document, saved.Resolved.From(full).Sweeps, new ChannelCache());
        if (sweep.Points.Count != saved.Points.Length)
        {
            throw new ScenarioException(null, "the saved tallies do not fit their sweep; the run is damaged", folder);
        }

        return (saved, sweep, RunTable.ErrorRateOptionsOf(document.Run));
    }

    private static ScenarioException NoRunIn(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return new(null, "there is no such folder", folder);
        }

        string reason = ShardFiles.In(folder).Any()
            ? "this holds shards that are not merged yet; merge them first"
            : $"there is no saved run here: it has no {SavedRun.FileName}";
        return new(null, reason, folder);
    }
}
