using System.Security.Cryptography;
using System.Text.RegularExpressions;
using MolLink.Tests.Support;

namespace MolLink.Tests.Pinned;

/// <summary>
/// Each file in Outputs holds a command, and then what a released tool printed for it. Users publish these numbers,
/// so a file changes only to correct a wrong result.
/// </summary>
/// <remarks>
/// <c>{out}</c> is an empty folder. Any other name in braces is a copy of that saved run of format 1, and the last
/// line is then the hash of the run as it is saved again.
/// </remarks>
public sealed partial class PinnedOutputTests : IDisposable
{
    private const string Prompt = "$ mollink ";

    private static readonly string Outputs = Path.Combine(
        Outside.Repository,
        "tests",
        "MolLink.Tests",
        "Pinned",
        "Outputs"
    );

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names =>
        [.. Directory.EnumerateFiles(Outputs).Select(file => Path.GetFileNameWithoutExtension(file)).Order()];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void A_released_command_prints_the_same_bytes(string name)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux, whose exp and log gave the last digits.");
        string[] pinned = File.ReadAllText(Path.Combine(Outputs, name + ".txt")).Split('\n', 2);
        string command = pinned[0][Prompt.Length..];
        string folder = Placeholder().Match(command).Groups[1].Value;
        bool extendsRun = folder is not ("" or "out");
        if (extendsRun)
        {
            scratch.CopyOfFormat1(folder);
        }

        string printed = Command.Ok("", [.. command.Split(' ').Select(Resolved)]).Out;

        Assert.Equal(pinned[1], extendsRun ? printed + HashOf(folder) : printed);
    }

    [GeneratedRegex(@"\{([a-z-]+)\}")]
    private static partial Regex Placeholder();

    private string Resolved(string word) =>
        word.Split('/')[0] is "tests" or "examples"
            ? Path.Combine(Outside.Repository, word)
            : Placeholder().Replace(word, match => scratch[match.Groups[1].Value]);

    private string HashOf(string run) =>
        $"run.json {Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(scratch[$"{run}/run.json"])))}\n";
}
