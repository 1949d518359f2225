using System.Diagnostics;
using MolLink.Formats.Text;

namespace MolLink.Studies;

/// <summary>
/// The sole right to one saved run, or one shard of it, in an output folder. The system drops the lock however the
/// process ends.
/// </summary>
internal sealed class RunClaim : IDisposable
{
    // A slow save is followed by a longer wait, so that saving takes under a tenth of a run.
    private const int WaitPerSaveTime = 10;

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
        this.folder = folder;
        file = shard?.File ?? SavedRun.FileName;
        ReadIfSame(identity);
        held = Lock(shard);
        try
        {
            // The last holder may have saved since the first look.
            (Whole, Saved) = ReadIfSame(identity);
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

    public bool IsSaveDue => clock.Elapsed >= nextSave;

    public void Save(SavedRun run)
    {
        TimeSpan before = clock.Elapsed;
        run.Write(folder, file);
        nextSave = clock.Elapsed + BetweenSaves + (WaitPerSaveTime * (clock.Elapsed - before));
    }

    public void Dispose() => held.Dispose();

    private FileStream Lock(Shard? shard)
    {
        string name = $".{Path.GetFileNameWithoutExtension(file)}.lock";
        string path = folder.PathOf(Path.Combine(Path.GetDirectoryName(file)!, name));
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            // A tenth of the usual patience outlasts a scanner, and soon refuses a second run.
            return HeldFile.Retry(
                () => new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None),
                HeldFile.IsInUse,
                milliseconds => Thread.Sleep(milliseconds / 10)
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            string part = shard is null ? "" : $"shard {shard} of ";
            string reason = $"another process is using {part}\"{folder.Name}\"; wait for it, or name another folder";
            throw new ScenarioException(null, reason, "--out");
        }
    }

    private (SavedRun? Whole, SavedRun? Own) ReadIfSame(RunIdentity identity)
    {
        SavedRun? whole = SavedRun.Read(folder.PathOf(SavedRun.FileName));
        SavedRun? own = file == SavedRun.FileName ? whole : SavedRun.Read(folder.PathOf(file));
        SavedRun?[] found = whole is null && own is null ? [AnyShard()] : [whole, own];
        foreach (SavedRun saved in found.OfType<SavedRun>().Distinct())
        {
            if (identity.DifferenceOf(RunIdentity.Of(saved, folder.Name)) is { } difference)
            {
                throw new ScenarioException(
                    null,
                    $"\"{folder.Name}\" holds another run: {difference}. Name another folder, or remove that one",
                    "--out"
                );
            }
        }

        return (whole, own);
    }

    /// <summary>A damaged one is for its own process, or merge, to report.</summary>
    private SavedRun? AnyShard() =>
        ShardFiles.In(folder.Name).Select(SavedRun.TryRead).OfType<SavedRun>().FirstOrDefault();
}
