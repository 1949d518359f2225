using MolLink.Studies;
using MolLink.Tests.Support;

namespace MolLink.Tests.Combining;

/// <summary>Any two features give a result, or a refusal that is listed.</summary>
public class PairTests
{
    public static TheoryData<string> Features =>
        [.. Usage.All.SkipLast(1).Where(usage => !usage.IsSlow).Select(usage => usage.Name)];

    [Theory]
    [MemberData(nameof(Features))]
    public void With_each_later_feature_it_gives_a_result_or_a_listed_refusal(string feature) =>
        AssertEach(Pairs().Where(pair => pair.First.Name == feature && !pair.Second.IsSlow));

    [NeedsTime]
    public void So_do_the_features_that_search_or_tune() =>
        AssertEach(Pairs().Where(pair => pair.First.IsSlow || pair.Second.IsSlow));

    [Fact]
    public void Each_listed_refusal_is_what_its_two_features_get() => Assert.All(Combinations.Refused, refusal =>
        {
            using var pair = new PairRun(Usage.Named(refusal.First.Name), Usage.Named(refusal.Second.Name));
            Assert.Same(refusal, RefusalIn(pair.Run()));
        });

    [Fact]
    public void The_manuals_table_is_made_from_the_list()
    {
        static string Sentence(string clause) => char.ToUpperInvariant(clause[0]) + clause[1..];
        string[] rows =
        [
            "| This | With this | Why not | What to do |",
            "|---|---|---|---|",
            .. Combinations.Refused.Select(refusal =>
                $"| {Sentence(refusal.First.Name)} | {Sentence(refusal.Second.Name)} | "
                + $"{Sentence(refusal.Why)} | {Sentence(refusal.Instead)} |"
            ),
        ];
        string page = Path.Combine(Outside.Repository, "docs", "combinations.md");
        Assert.True(
            File.ReadLines(page).Where(line => line.StartsWith('|')).SequenceEqual(rows),
            $"The table in docs/combinations.md should be:\n{string.Join('\n', rows)}"
        );
    }

    private static IEnumerable<(Usage First, Usage Second)> Pairs() =>
        Usage.All.SelectMany((first, index) => Usage.All.Skip(index + 1).Select(second => (first, second)));

    private static void AssertEach(IEnumerable<(Usage First, Usage Second)> pairs)
    {
        List<string> faults = [];
        foreach ((Usage first, Usage second) in pairs)
        {
            using var pair = new PairRun(first, second);
            if (pair.Verb is not null && pair.Run() is var run && !IsResult(run) && RefusalIn(run) is null)
            {
                faults.Add($"{first.Name} with {second.Name}, exit {run.Exit}: {run.Error}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static bool IsResult(Command run) =>
        run.Exit == 0
        && run.Out.Count(letter => letter == '\n') > 1
        && !run.Out.Contains("NaN", StringComparison.Ordinal);

    private static Refusal? RefusalIn(Command run) =>
        run is { Exit: 2, Out: "" }
            ? Combinations.Refused.FirstOrDefault(refusal =>
                run.Error.Contains(refusal.Reason, StringComparison.Ordinal)
            )
            : null;
}
