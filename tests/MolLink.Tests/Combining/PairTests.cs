using MolLink.Studies;
using MolLink.Tests.Support;

namespace MolLink.Tests.Combining;

/// <summary>Any two features give a result, or a refusal that is listed.</summary>
public class PairTests
{
    public static TheoryData<string> QuickCommands =>
        [Usage.Ber, Usage.Simulate, Usage.Events, Usage.Deterministic, Usage.Decode, Usage.Export];

    [Theory]
    [MemberData(nameof(QuickCommands))]
    public void Every_pair_gives_a_result_or_a_listed_refusal(string command) =>
        AssertEach(Runs().Where(run => run.Command == command && run.IsFirst && !run.IsSlow));

    [Fact]
    [NeedsTime]
    public void So_do_the_pairs_that_search_or_tune() => AssertEach(Runs().Where(run => run.IsFirst && run.IsSlow));

    [Fact]
    [NeedsTime]
    public void So_does_every_pair_under_the_other_commands_that_take_it() =>
        AssertEach(Runs().Where(run => !run.IsFirst));

    [Fact]
    public void Each_listed_refusal_is_what_its_two_features_get() => Assert.All(Combinations.Refused, refusal =>
        {
            (Usage first, Usage second) = (Usage.Named(refusal.First.Name), Usage.Named(refusal.Second.Name));
            using var pair = new PairRun(first, second, first.CommandsWith(second).First());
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

    private static IEnumerable<Case> Runs() =>
        from first in Usage.All
        from second in Usage.All.SkipWhile(usage => usage != first).Skip(1)
        from command in first.CommandsWith(second).Index()
        select new Case(first, second, command.Item, IsFirst: command.Index == 0);

    private static void AssertEach(IEnumerable<Case> cases)
    {
        Assert.NotEmpty(cases);
        List<string> faults = [];
        foreach ((Usage first, Usage second, string command, _) in cases)
        {
            using var pair = new PairRun(first, second, command);
            Command run = pair.Run();
            if (!IsResult(run) && RefusalIn(run) is null)
            {
                faults.Add($"{command}: {first.Name} with {second.Name}, exit {run.Exit}: {run.Error}");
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

    /// <summary>A pair under one command, which may be the first that takes both.</summary>
    private sealed record Case(Usage First, Usage Second, string Command, bool IsFirst)
    {
        public bool IsSlow =>
            Command == Usage.Optimize || new[] { First, Second }.Contains(Usage.Named(Feature.Rare.Name));
    }
}
