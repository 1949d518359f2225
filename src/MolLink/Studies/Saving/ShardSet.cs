using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Every shard of one run, each once and complete.</summary>
internal sealed class ShardSet
{
    private const int MostNamed = 20;

    private readonly Member[] members;
    private readonly Member typical;
    private readonly RunIdentity identity;

    /// <exception cref="ScenarioException">One is missing, repeated, damaged, unfinished or of another run.</exception>
    public ShardSet(IEnumerable<string> paths)
    {
        members = [.. paths.Select(Read).OrderBy(member => member.Shard.Index)];

        // The odd one out is the foreign one, even if it comes first.
        typical = members
            .GroupBy(member => (member.Saved.Scenario, member.Shard.Count))
            .MaxBy(same => same.Count())!
            .First();
        identity = RunIdentity.Of(typical.Saved, typical.Folder);
        Array.ForEach(members, Check);
        RefuseRepeated();
        RefuseMissing();
    }

    /// <summary>What they all ran.</summary>
    public ResolvedScenario Resolved => typical.Saved.Resolved;

    /// <summary>For each point, tallies from trial 0.</summary>
    /// <param name="earlier">Of the run that the shards extend, or that has already taken them in.</param>
    public TrialTally[][] After(TrialTally[][]? earlier) =>
        [.. Enumerable.Range(0, typical.Saved.Points!.Length).Select(point => Joined(point, earlier?[point] ?? []))];

    /// <summary>Saves them as one run, with the files that it reads.</summary>
    public void MergeInto(OutputFolder folder)
    {
        using var claim = new RunClaim(folder, identity);
        SavedRun? extended = claim.Whole ?? RunBesideThem();
        SavedRun whole = typical.Saved with { Shard = null, Ranges = null, Points = After(extended?.Points) };
        foreach (string input in Resolved.CopiesIn(typical.Folder))
        {
            Copy(input, folder);
        }

        claim.Save(whole);
        Resolved.SaveAhead(folder);
    }

    private static Member Read(string path)
    {
        if (SavedRun.Read(path) is not { Shard: { } shard, Ranges: not null, Points: not null } saved)
        {
            throw new ScenarioException(null, "this is not a shard", path);
        }

        return new Member(path, saved, Shard.Parse(shard));
    }

    private static void Copy(string input, OutputFolder folder)
    {
        string name = Path.GetFileName(input);
        byte[] bytes = HeldFile.ReadAllBytes(input);
        if (folder.HasOther(name, bytes))
        {
            string reason = $"\"{folder.PathOf(name)}\" is not the run's own {name}; name another folder";
            throw new ScenarioException(null, reason, "--out");
        }

        folder.Save(name, stream => stream.Write(bytes));
    }

    private void Check(Member member)
    {
        if (DifferenceOf(member) is { } difference)
        {
            string reason = $"this shard is of another run than {typical.Path}: {difference}";
            throw new ScenarioException(null, reason, member.Path);
        }

        if (member.Saved.ShareDone < 1)
        {
            double percent = Math.Floor(100 * member.Saved.ShareDone);
            string reason = Invariant($"shard {member.Shard} is unfinished, at {percent}%; run it again to carry on");
            throw new ScenarioException(null, reason, member.Path);
        }
    }

    private string? DifferenceOf(Member member)
    {
        bool isSameText =
            member.Saved.Scenario == typical.Saved.Scenario
            && member.Saved.Sweeps.SequenceEqual(typical.Saved.Sweeps)
            && member.Folder == typical.Folder;
        if (!isSameText && identity.DifferenceOf(RunIdentity.Of(member.Saved, member.Folder)) is { } difference)
        {
            return difference;
        }

        if (member.Shard.Count != typical.Shard.Count)
        {
            return Invariant($"it is one of {member.Shard.Count}, not of {typical.Shard.Count}");
        }

        return member.Saved.TrialsAsked() == typical.Saved.TrialsAsked() ? null : "it is of another number of trials";
    }

    private void RefuseRepeated()
    {
        foreach ((Member one, Member next) in members.Zip(members.Skip(1)))
        {
            if (one.Shard == next.Shard)
            {
                throw new ScenarioException(null, $"shard {next.Shard} is repeated: it is also {one.Path}", next.Path);
            }
        }
    }

    private void RefuseMissing()
    {
        int count = typical.Shard.Count;
        int[] missing = [.. Enumerable.Range(1, count).Except(members.Select(member => member.Shard.Index))];
        if (missing.Length == 0)
        {
            return;
        }

        string verb = missing.Length == 1 ? "is" : "are";
        string named = string.Join(", ", missing.Take(MostNamed).Select(index => new Shard(index, count)));
        string more = missing.Length > MostNamed ? ", ..." : "";
        throw new ScenarioException(
            null,
            Invariant($"{missing.Length} of {count} shards {verb} missing: {named}{more}")
        );
    }

    private SavedRun? RunBesideThem()
    {
        SavedRun? beside = SavedRun.TryRead(Path.Combine(typical.Folder, SavedRun.FileName));
        bool isTheirs = beside is not null && identity.DifferenceOf(RunIdentity.Of(beside, typical.Folder)) is null;
        return isTheirs ? beside : null;
    }

    private TrialTally[] Joined(int point, TrialTally[] earlier)
    {
        TrialTally[] own = [.. members.SelectMany(member => member.Saved.Points![point])];
        TrialTally[] all = own switch
        {
            _ when SavedRun.EndOf(earlier) >= SavedRun.EndOf(own) => earlier,
            [{ First: 0 }, ..] => own,
            _ => [.. earlier, .. own],
        };
        IEnumerable<long> endsBefore = all.Select(tally => tally.End).Prepend(0);
        if (all.Zip(endsBefore).Any(pair => pair.First.First != pair.Second))
        {
            throw new ScenarioException(
                null,
                $"the shards' trials do not follow on from one another and from the {SavedRun.FileName} that they "
                    + "extend; merge them in the folder where they ran"
            );
        }

        return all;
    }

    private sealed record Member(string Path, SavedRun Saved, Shard Shard)
    {
        /// <summary>Where the copies of the run's files are.</summary>
        public string Folder => ShardFiles.FolderOf(Path);
    }
}
