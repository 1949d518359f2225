namespace MolLink.Formats.Text;

/// <summary>Waits out a virus scanner, an indexer or a backup, which hold a new file for a moment.</summary>
internal static class HeldFile
{
    // Windows' errors 32, 33 and 1224 as an HRESULT: the file is shared, locked or mapped.
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int LockViolation = unchecked((int)0x80070021);
    private const int MappedByAnother = unchecked((int)0x800704C8);

    // Windows' error 145: a deleted file stays in its folder until its last reader lets go.
    private const int FolderNotEmpty = unchecked((int)0x80070091);

    // Elsewhere the HRESULT is errno. A mounted Windows share gives EBUSY.
    private const int Busy = 16;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>About 5 s in all.</summary>
    private static readonly int[] PausesInMilliseconds = [5, 10, 20, 40, 80, 160, 320, 640, 1280, 2560];

    /// <summary>Opens a file for reading, without keeping others from writing or deleting it.</summary>
    public static FileStream OpenRead(string path) =>
        Open(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

    public static byte[] ReadAllBytes(string path) => Open(() => File.ReadAllBytes(path));

    public static string ReadAllText(string path) => Open(() => File.ReadAllText(path));

    /// <summary>Windows also denies access to a file that is deleted while someone holds it.</summary>
    public static T Open<T>(Func<T> open) =>
        Retry(
            open,
            fault => IsInUse(fault) || (OperatingSystem.IsWindows() && fault is UnauthorizedAccessException),
            Thread.Sleep
        );

    public static void Move(string from, string to) => Change(() => File.Move(from, to, overwrite: true));

    public static void Delete(string path) => Change(() => File.Delete(path));

    /// <summary>Renames, replaces or deletes. Windows denies access to a held file for these.</summary>
    public static void Change(Action change, Action<int>? pause = null) =>
        Retry(
            () =>
            {
                change();
                return true;
            },
            fault => IsInUse(fault) || fault is UnauthorizedAccessException or IOException { HResult: FolderNotEmpty },
            pause ?? Thread.Sleep
        );

    public static bool IsInUse(Exception fault) =>
        fault is IOException { HResult: var code }
        && (code is SharingViolation or LockViolation or MappedByAnother or Busy || code == WouldBlock);

    /// <summary>Tries again after each pause while the fault may pass. The last fault is thrown as it is.</summary>
    public static T Retry<T>(Func<T> attempt, Func<Exception, bool> mayPass, Action<int> pause)
    {
        foreach (int milliseconds in PausesInMilliseconds)
        {
            try
            {
                return attempt();
            }
            catch (Exception fault) when (mayPass(fault))
            {
                pause(milliseconds);
            }
        }

        return attempt();
    }
}
