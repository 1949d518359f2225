using System.Text.RegularExpressions;
using MolLink.Tests.Support;

namespace MolLink.Tests;

/// <summary>Each folder of the library uses only those before it.</summary>
public sealed partial class LayoutTests
{
    // A folder that is not listed stands with the nearest one that holds it.
    private static readonly string[] Order =
    [
        "Refusals",
        "Units",
        "Numerics",
        "Progress",
        "Chemistry",
        "Simulation",
        "Formats",
        "Scenarios",
        "Signals",
        "Formats/Csv",
        "Channels",
        "Receivers",
        "Scenarios/Checks",
        "Detection",
        "Trials",
        "Paper",
        "Formats/Toml",
        "Formats/Sbml/Export",
        "Studies",
    ];

    private static readonly string Root = Path.Combine(Outside.Repository, "src", "MolLink");

    private static readonly Dictionary<string, string> Sources = Directory
        .EnumerateFiles(Root, "*.cs", SearchOption.AllDirectories)
        .ToDictionary(path => Path.GetRelativePath(Root, path).Replace('\\', '/'), File.ReadAllText);

    private static readonly Dictionary<Type, string> Files = FindFiles();

    [Fact]
    public void No_folder_uses_a_later_one()
    {
        string[] faults =
        [
            .. Uses()
                .Where(use => Place(use.Used) > Place(use.User))
                .Select(use => $"{use.User} uses {use.Used}")
                .Distinct()
                .Order(),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Every_file_is_in_a_listed_folder() => Assert.DoesNotContain(Sources.Keys, file => Place(file) < 0);

    [Theory]
    [InlineData("Simulation/ISimulator.cs", "Chemistry/MassAction.cs")] // A call
    [InlineData("Simulation/EventForecast.cs", "Chemistry/NetworkEvent.cs")] // In a local function
    [InlineData("Chemistry/NetworkBuilder.cs", "Refusals/Limits.cs")] // A constant
    [InlineData("Simulation/Reset.cs", "Chemistry/")] // A using directive
    public void A_use_is_found(string user, string used) => Assert.Contains((user, used), Uses());

    /// <summary>Pairs of a file, and a file or folder that it uses.</summary>
    private static IEnumerable<(string User, string Used)> Uses() => [.. Compiled(), .. Constants(), .. Directives()];

    private static IEnumerable<(string, string)> Compiled() =>
        Files.SelectMany(user =>
            TypeUses.Of(user.Key).Where(Files.ContainsKey).Select(used => (user.Value, Files[used]))
        );

    private static IEnumerable<(string, string)> Constants()
    {
        ILookup<string, string> owners = Files
            .SelectMany(owner =>
                owner
                    .Key.GetFields(TypeUses.Declared)
                    .Where(field => field.IsLiteral)
                    .Select(field => (Name: $"{owner.Key.Name}.{field.Name}", File: owner.Value))
            )
            .ToLookup(constant => constant.Name, constant => constant.File);
        return Sources.SelectMany(source =>
            MemberName()
                .Matches(Comment().Replace(source.Value, ""))
                .SelectMany(name => owners[name.Value])
                .Select(owner => (source.Key, owner))
        );
    }

    private static IEnumerable<(string, string)> Directives() =>
        Sources.SelectMany(source =>
            Directive().Matches(source.Value).Select(line => (source.Key, line.Groups[1].Value.Replace('.', '/') + "/"))
        );

    private static int Place(string path) =>
        Array.IndexOf(
            Order,
            Order
                .Where(folder => path.StartsWith(folder + "/", StringComparison.Ordinal))
                .MaxBy(folder => folder.Length)
        );

    // Namespaces do not tell the folder, since all public types share one.
    private static Dictionary<Type, string> FindFiles()
    {
        Dictionary<string, string> byName = [];
        foreach ((string file, string text) in Sources)
        {
            foreach (Match declaration in Declaration().Matches(text))
            {
                byName[$"{Namespace().Match(text).Groups[1]}.{declaration.Groups[1]}"] = file;
            }
        }

        return typeof(Scenario)
            .Assembly.GetTypes()
            .Where(type => !type.IsNested && type.Namespace?.Split('.')[0] == nameof(MolLink))
            .ToDictionary(type => type, type => byName[type.FullName!.Split('`')[0]]);
    }

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|struct|record|interface|enum|delegate \S+) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^using MolLink\.([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Directive();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*\.[A-Z]\w*")]
    private static partial Regex MemberName();

    [GeneratedRegex(@"^ *//.*", RegexOptions.Multiline)]
    private static partial Regex Comment();
}
