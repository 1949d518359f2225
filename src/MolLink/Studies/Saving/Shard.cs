using System.Globalization;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>One of some even parts of a run's trials, counted from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const string Folder = "shards";

    public string File => Path.Combine(Folder, FormattableString.Invariant($"{Index}-of-{Count}.json"));

    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && index >= 1
        && index <= count
        && count <= Limits.Shards
            ? new Shard(index, count)
            : throw new ScenarioException(
                null,
                FormattableString.Invariant(
                    $"expected I/N, such as 3/7, with I from 1 to N and N at most {Limits.Shards:N0}"
                )
            );

    public TrialRange Of(TrialRange all) =>
        new(
            all.Start + (long)((Int128)all.Count * (Index - 1) / Count),
            all.Start + (long)((Int128)all.Count * Index / Count)
        );

    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");
}
