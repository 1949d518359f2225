namespace MolLink.Tests.Support;

/// <summary>Things outside the test assembly. A test that needs a missing one skips; CI makes a skip a failure.</summary>
internal static class Outside
{
    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>A file or folder of the reference material that lies beside the checkout.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"Needs ../shared/{relativePath} beside the checkout.");
        return path;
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
