using System.Diagnostics;
using MolLink.Formats.Text;

namespace MolLink.Studies;

/// <summary>
/// The sole right to one saved run, or one shard of it, in an output folder. The system drops the lock however the
/// process ends.
/// </summary>
internal sealed class RunClaim : IDisposable
{
    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(1);

    private readonly OutputFolder folder;
    private readonly string file;
    private readonly FileStream held;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextSave;

    /// <exception cref="ScenarioException">
    /// The folder holds another run, or is in use. Nothing in it has been touched.
    /// </exception>
    public RunClaim(OutputFolder folder, RunIdentity identity, Shard? shard = null)
    {
        (this.folder, file) = (folder, shard?.File ?? SavedRun.FileName);
        Check(identity);
        string path = folder.PathOf(
            Path.Combine(Path.GetDirectoryName(file)!, $".{Path.GetFileNameWithoutExtension(file)}.lock")
        );
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            // A tenth of the usual patience outlasts a scanner, and soon refuses a second run.
            held = HeldFile.Retry(
                () => new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None),
                HeldFile.IsInUse,
                milliseconds => Thread.Sleep(milliseconds / 10)
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new ScenarioException(
                null,
                $"another process is using {(shard is null ? "" : $"shard {shard} of ")}\"{folder.PathOf("")}\"; wait for it, or name another folder",
                "--out"
            );
        }

        try
        {
            // The last holder may have saved since the first look.
            (Whole, Saved) = Check(identity);
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>The folder's run.json.</summary>
    public SavedRun? Whole { get; }

    /// <summary>The file that is claimed.</summary>
    public SavedRun? Saved { get; }

    public void Save(SavedRun run)
    {
        TimeSpan before = clock.Elapsed;
        run.Write(folder, file);
        nextSave = clock.Elapsed + BetweenSaves + (10 * (clock.Elapsed - before));
    }

    public void SaveIfDue(Func<SavedRun> run)
    {
        if (clock.Elapsed >= nextSave)
        {
            Save(run());
        }
    }

    public void Dispose() => held.Dispose();

    private (SavedRun? Whole, SavedRun? Own) Check(RunIdentity identity)
    {
        SavedRun? whole = SavedRun.Read(folder.PathOf(SavedRun.FileName)),
            own = file == SavedRun.FileName ? whole : SavedRun.Read(folder.PathOf(file));
        foreach (
            SavedRun held in new[] { whole, own, whole is null && own is null ? AnyShard() : null }
                .OfType<SavedRun>()
                .Distinct()
        )
        {
            if (identity.DifferenceOf(RunIdentity.Of(held, folder.PathOf(""))) is { } difference)
            {
                throw new ScenarioException(
                    null,
                    $"\"{folder.PathOf("")}\" holds another run: {difference}. Name another folder, or remove that one",
                    "--out"
                );
            }
        }

        return (whole, own);
    }

    /// <summary>A damaged one is for its own process, or merge, to report.</summary>
    private SavedRun? AnyShard() =>
        ShardSet.FilesIn(folder.PathOf("")).Select(ShardSet.TryRead).FirstOrDefault(saved => saved is not null);
}
