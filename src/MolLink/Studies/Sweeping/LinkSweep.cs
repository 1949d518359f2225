using MolLink.Channels;
using MolLink.Formats.Toml;
using MolLink.Studies;

namespace MolLink;

/// <summary>
/// A link at every combination of some keys' values, from <see cref="Link.Sweep"/>. Points with the same medium solve
/// it once. Threads may share one.
/// </summary>
public sealed class LinkSweep
{
    // Keys are changed in a scenario's text. A caller never sees that text, so its lines are no place for a fault.
    private const string UnseenText = "the scenario as TOML";

    private readonly ScenarioDocument document;
    private readonly string[] sweeps;
    private readonly ChannelCache channels;

    internal LinkSweep(ScenarioDocument document, string[] sweeps, ChannelCache channels)
    {
        this.document = document;
        this.sweeps = sweeps;
        this.channels = channels;
        ScenarioPoint[] points = WithoutUnseenPlaces(() => PointsFor(CancellationToken.None));
        Points = [.. points.Select(point => new SweptLink(point.Sweep, point.Link))];
    }

    /// <summary>Every combination, with the last key changing fastest. Without keys there is one.</summary>
    public IReadOnlyList<SweptLink> Points { get; }

    /// <summary>The error rates at each point, from the same seed. Every point is checked before any is run.</summary>
    /// <param name="options">What to run at each point.</param>
    /// <param name="progress">Is given a point's result so far a few times a second, and then its last.</param>
    /// <param name="cancellation">
    /// Once trials have begun, ends the sweep with the points that were begun; before that, throws.
    /// </param>
    public IReadOnlyList<SweptErrorRates> ErrorRates(
        ErrorRateOptions? options = null,
        IProgress<SweptErrorRates>? progress = null,
        CancellationToken cancellation = default
    ) =>
        WithoutUnseenPlaces(() =>
        {
            using ErrorRateSweep runs = Prepare(options ?? new(), null, cancellation);
            return RunEach(runs, progress is null ? null : progress.Report, cancellation);
        });

    /// <summary>
    /// As <see cref="ErrorRates"/>, saving the trials as they are done. If the folder holds this run, it carries on.
    /// </summary>
    /// <param name="folder">As the tool's <c>--out</c>. It is made if it is missing.</param>
    /// <param name="options">What to run at each point. The trials include those that are saved.</param>
    /// <param name="progress">Is given a point's result so far a few times a second, and then its last.</param>
    /// <param name="cancellation">
    /// Once trials have begun, ends the sweep with those that are done, and saves them; before that, throws.
    /// </param>
    /// <exception cref="ScenarioException">The folder holds something else or more trials, or is in use.</exception>
    /// <exception cref="IOException">A save failed. The one before it is whole.</exception>
    public SavedErrorRates SaveErrorRates(
        string folder,
        ErrorRateOptions? options = null,
        IProgress<SweptErrorRates>? progress = null,
        CancellationToken cancellation = default
    ) => Save(folder, options ?? new(), progress is null ? null : progress.Report, cancellation);

    internal static LinkSweep Of(Scenario scenario, string[] sweeps, ChannelCache channels) =>
        new(ScenarioDocument.Parse(ScenarioFile.ToToml(scenario), UnseenText), sweeps, channels);

    internal SavedErrorRates Save(
        string folder,
        ErrorRateOptions options,
        Action<SweptErrorRates>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(folder);
        OutputFolder output = OutputFolder.WithoutOtherResults(folder);
        return WithoutUnseenPlaces(() =>
        {
            using ErrorRateSweep runs = Prepare(options, output, cancellation);
            RunFolder saved = runs.SaveIn(output, sweeps, shard: null);
            SweptErrorRates[] results = RunEach(runs, progress, cancellation);
            saved.Finish(runs.SettingsThatRepeat(results[0].Result));
            return new SavedErrorRates(this, options, results, runs.Warnings);
        });
    }

    /// <summary>The results of the trials that are saved for each point.</summary>
    internal SavedErrorRates Read(ErrorRateOptions options, TrialTally[][] tallies, CancellationToken cancellation)
    {
        using ErrorRateSweep runs = Prepare(options, null, cancellation);
        List<SweptErrorRates> results = [];
        foreach ((int index, ScenarioPoint point) in runs.Points.Index())
        {
            results.Add(new(Points[index], point.Locating(() => runs.Read(point, tallies[index], cancellation))));
            cancellation.ThrowIfCancellationRequested();
        }

        return new SavedErrorRates(this, options, results, []);
    }

    private static T WithoutUnseenPlaces<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ScenarioException fault) when (fault.Place?.StartsWith(UnseenText, StringComparison.Ordinal) == true)
        {
            throw new ScenarioException(fault.Key, fault.Reason);
        }
    }

    private ScenarioPoint[] PointsFor(CancellationToken cancellation) =>
        ScenarioPoint.AllOf(document, sweeps, channels, cancellation);

    private ErrorRateSweep Prepare(ErrorRateOptions options, OutputFolder? folder, CancellationToken cancellation)
    {
        var runs = new ErrorRateSweep();
        ScenarioPoint[] points = PointsFor(cancellation);
        foreach (ScenarioPoint point in points)
        {
            point.Locating(() => runs.Check(point, options));
        }

        if (folder is not null)
        {
            runs.CheckFolder(folder, shard: null);
        }

        foreach (ScenarioPoint point in points)
        {
            cancellation.ThrowIfCancellationRequested();
            point.Locating(() => runs.Prepare(point));
        }

        return runs;
    }

    private SweptErrorRates[] RunEach(
        ErrorRateSweep runs,
        Action<SweptErrorRates>? progress,
        CancellationToken cancellation
    )
    {
        List<SweptErrorRates> results = [];
        try
        {
            foreach ((ScenarioPoint point, SweptLink swept) in runs.Points.Zip(Points))
            {
                void Report(ErrorRateResult soFar) => progress(new(swept, soFar));
                ErrorRateResult result = point.Locating(() =>
                    runs.Run(point, progress is null ? null : Report, cancellation)
                );
                results.Add(new(swept, result));
                progress?.Invoke(results[^1]);
                cancellation.ThrowIfCancellationRequested();
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested && results.Count > 0)
        {
            // The points that are done are the result.
        }

        return [.. results];
    }
}
