using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using MolLink.Formats.Text;

namespace MolLink.Studies;

/// <summary>
/// The hidden files of one save in one folder, which are not results yet. Their names share a tag, and while the
/// save lasts it locks an empty file with that tag. The system drops the lock however the process ends.
/// </summary>
internal sealed partial class PartialFiles : IDisposable
{
    private static readonly string Machine = Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(Environment.MachineName))
    )[..8];

    // No save takes this long. It decides where a free lock proves nothing.
    private static readonly TimeSpan SurelyOver = TimeSpan.FromHours(1);

    private readonly string folder;
    private readonly string tag = $"{Machine}-{Path.GetRandomFileName()}";
    private readonly HashSet<string> named = [];
    private readonly FileStream held;

    public PartialFiles(string folder)
    {
        this.folder = folder;
        held = HeldFile.Open(() => Lock(OwnerOf(folder, tag)));
    }

    /// <summary>Locks a file that lasts only as long as the lock.</summary>
    public static FileStream Lock(string path) =>
        new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>Removes what killed processes left in a folder, as far as it may.</summary>
    public static void RemoveAbandoned(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return;
        }

        // These options also pass over a folder that cannot be listed.
        var ownFiles = new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint };
        var saves = Directory
            .GetFiles(folder, ".*.partial", ownFiles)
            .Select(path => (Path: path, Name: PartialName().Match(Path.GetFileName(path))))
            .Where(file => file.Name.Success)
            .GroupBy(file => file.Name.Groups["tag"].Value, file => file.Path);
        foreach (IGrouping<string, string> save in saves)
        {
            Quietly(() => RemoveIfAbandoned(folder, save.Key, [.. save]));
        }
    }

    /// <summary>A path for a file of this save. Whatever is there at the end is removed.</summary>
    public string PathFor(string name)
    {
        string path = Path.Combine(folder, $".{name}.{tag}.partial");
        named.Add(path);
        return path;
    }

    public void Dispose()
    {
        foreach (string path in named)
        {
            Quietly(() => HeldFile.Delete(path));
        }

        held.Dispose();
    }

    private static string OwnerOf(string folder, string tag) => Path.Combine(folder, $".owner.{tag}.partial");

    private static void RemoveIfAbandoned(string folder, string tag, string[] files)
    {
        // A cluster's file system may keep each node's locks to itself. Release 0.1.0 named no machine.
        bool isFromHere =
            !tag.Contains('-', StringComparison.Ordinal) || tag.StartsWith($"{Machine}-", StringComparison.Ordinal);
        bool isOld = files.All(file => DateTime.UtcNow - File.GetLastWriteTimeUtc(file) > SurelyOver);
        if (!isOld && !(isFromHere && LocksWorkIn(folder)))
        {
            return;
        }

        // Each lock fails while a living process has the file.
        string owner = OwnerOf(folder, tag);
        using FileStream ownerless = Lock(owner);
        foreach (string file in files.Except([owner]))
        {
            Lock(file).Dispose();
        }
    }

    private static bool LocksWorkIn(string folder)
    {
        using var probe = new PartialFiles(folder);
        try
        {
            Lock(probe.held.Name).Dispose();
            return false;
        }
        catch (IOException fault) when (HeldFile.IsInUse(fault))
        {
            return true;
        }
    }

    /// <summary>Tidying must not fail a save, nor hide why one failed. The next save tries again.</summary>
    private static void Quietly(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return;
        }
    }

    [GeneratedRegex(@"\A\..+\.(?<tag>([0-9a-f]{8}-)?[a-z0-9]{8}\.[a-z0-9]{3})\.partial\z")]
    private static partial Regex PartialName();
}
