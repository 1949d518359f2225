using System.Globalization;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>One of some even parts of a run's trials, counted from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const string Folder = "shards";

    public string File => Path.Combine(Folder, Invariant($"{Index}-of-{Count}.json"));

    public static Shard Parse(string text)
    {
        if (
            text.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
            && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
            && index >= 1
            && index <= count
            && count <= Limits.Shards
        )
        {
            return new Shard(index, count);
        }

        string reason = Invariant($"expected I/N, such as 3/7, with I from 1 to N and N at most {Limits.Shards:N0}");
        throw new ScenarioException(null, reason);
    }

    public TrialRange Of(TrialRange all) =>
        new(
            all.Start + (long)((Int128)all.Count * (Index - 1) / Count),
            all.Start + (long)((Int128)all.Count * Index / Count)
        );

    public override string ToString() => Invariant($"{Index}/{Count}");
}
