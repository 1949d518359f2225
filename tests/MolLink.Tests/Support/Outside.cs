namespace MolLink.Tests.Support;

/// <summary>Things outside the test assembly. See <see cref="NeedsAttribute"/> for those that may be absent.</summary>
internal static class Outside
{
    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository();

    public static string SharedFolder => Path.GetFullPath(Path.Combine(Repository, "..", "shared"));

    /// <summary>An input that an earlier release got wrong.</summary>
    public static string Fault(string file) =>
        Path.Combine(Repository, "tests", "MolLink.Tests", "Faults", "Inputs", file);

    /// <summary>A file or folder of the reference material that lies beside the checkout.</summary>
    public static string Shared(string relativePath)
    {
        NeedsAttribute.AssertMarked($"[NeedsShared(\"{relativePath}\")]");
        return Path.GetFullPath(Path.Combine(SharedFolder, relativePath));
    }

    /// <summary>Every program of this name on the PATH.</summary>
    public static IEnumerable<string> Programs(string name)
    {
        string file = OperatingSystem.IsWindows() ? $"{name}.exe" : name;
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, file))
            .Where(File.Exists);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MolLink.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
