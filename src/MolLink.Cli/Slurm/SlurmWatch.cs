using System.Diagnostics;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>How long to wait.</summary>
/// <param name="ForFiles">
/// For the file of a task that has ended. NFS may cache what it knows of a folder for a minute.
/// </param>
/// <param name="ForSlurm">For Slurm's commands to work again.</param>
/// <param name="FirstPoll">
/// Between the first polls of the queue. Later ones are further apart, to spare the controller.
/// </param>
internal sealed record SlurmPatience(TimeSpan ForFiles, TimeSpan ForSlurm, TimeSpan FirstPoll)
{
    public static SlurmPatience Usual { get; } =
        new(TimeSpan.FromSeconds(90), TimeSpan.FromMinutes(30), TimeSpan.FromSeconds(1));
}

/// <summary>
/// Keeps a task in the queue for each shard until it is complete. Only a shard's file says that it is; the queue says
/// whether to wait.
/// </summary>
internal sealed class SlurmWatch(
    ShardedRun run,
    SlurmPlan plan,
    BatchScript script,
    SlurmRequest request,
    Terminal terminal,
    SlurmClient slurm,
    SlurmPatience patience
)
{
    private const string ComeBack = "the same command carries on";

    private readonly Watched[] shards = [.. Enumerable.Range(1, plan.Shards).Select(number => new Watched(number))];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan? troubleSince;
    private double? firstShare;
    private string lastStatus = "";

    /// <summary>Whether every shard is complete, which it is unless the user detaches.</summary>
    public bool Run()
    {
        for (int round = 0; !terminal.Interrupt.IsCancellationRequested; round++)
        {
            try
            {
                if (Poll())
                {
                    return true;
                }

                troubleSince = null;
                if (request.Detach && !terminal.Interrupt.IsCancellationRequested)
                {
                    terminal.Say(
                        "Detached. The same command retries what has failed, and merges once all is done; "
                            + "without --detach, it waits."
                    );
                    return false;
                }
            }
            catch (SlurmException fault)
            {
                Endure(fault);
            }

            terminal.Interrupt.WaitHandle.WaitOne(patience.FirstPoll * Math.Min(30, 1 + (round / 5)));
        }

        Cancel();
        terminal.Say($"Cancelled the jobs. What they did is kept, and {ComeBack}.");
        throw new OperationCanceledException(terminal.Interrupt);
    }

    /// <summary>Reads the queue and the files, and submits what is due. True once all shards are done.</summary>
    private bool Poll()
    {
        // The queue before the files: a task that ends between the two is then not taken for a failure.
        ILookup<(string, int), SlurmTask> queue = slurm.Tasks(plan.JobNames).ToLookup(task => (task.Name, task.Index));
        foreach (Watched shard in shards)
        {
            shard.Task = queue[(plan.JobName(shard.Number), plan.IndexOf(shard.Number))]
                .MaxBy(task => (task.IsAlive, task.Job));
            shard.Share = shard.IsComplete ? 1 : Math.Max(shard.Share, run.ShareDone(shard.Number, plan.Shards));
            if (shard.IsAlive)
            {
                shard.ShareAtStart ??= shard.Share;
                shard.EndedAt = null;
            }
        }

        if (shards.All(shard => shard.IsComplete))
        {
            // The retry of a shard whose file came very late.
            if (shards.Any(shard => shard.Task is { IsPending: true }))
            {
                Cancel();
            }

            return true;
        }

        Watched[] idle = [.. shards.Where(shard => !shard.IsComplete && !shard.IsAlive)];
        Array.ForEach(idle, JudgeEnd);
        Submit(idle.Where(shard => shard.ShareAtStart is null && !IsGivenUp(shard)));
        Report();
        if (shards.All(shard => shard.IsComplete || IsGivenUp(shard)))
        {
            throw GaveUp(idle);
        }

        return false;
    }

    private IOException GaveUp(Watched[] failed)
    {
        Watched first = failed[0];
        return new IOException(
            Invariant($"gave up on {failed.Length} of {plan.Shards} shards; ")
                + Invariant($"shard {first.Number} got no further in {first.Fruitless} tries, ")
                + $"and last ended as {first.LastEnd}; see \"{script.LogOf(first.Number)}\", "
                + $"or if that is missing, check that the nodes share the folder; the rest is kept, and {ComeBack}"
        );
    }

    private bool IsGivenUp(Watched shard) => shard.Fruitless > request.Retries;

    /// <summary>Frees a shard to be submitted again, once it is clear that its task left it incomplete.</summary>
    private void JudgeEnd(Watched shard)
    {
        if (shard.ShareAtStart is not { } atStart)
        {
            return;
        }

        shard.EndedAt ??= clock.Elapsed;
        shard.LastEnd = shard.Task?.State ?? shard.LastEnd;
        int fruitless = shard.Share > atStart ? 0 : shard.Fruitless + 1;
        bool retriesAtOnce = shard.Task is { HasFailed: true } && fruitless <= request.Retries;
        if (retriesAtOnce || clock.Elapsed - shard.EndedAt >= patience.ForFiles)
        {
            shard.Fruitless = fruitless;
            shard.ShareAtStart = null;
            shard.EndedAt = null;
            double percent = Math.Floor(100 * shard.Share);
            string next = IsGivenUp(shard) ? "giving up on it" : "submitting it again";
            terminal.Warn(Invariant($"shard {shard.Number} ended as {shard.LastEnd} at {percent}%; {next}"));
        }
    }

    private void Submit(IEnumerable<Watched> due)
    {
        foreach ((int[] numbers, string[] arguments) in script.Submissions(due.Select(shard => shard.Number)))
        {
            if (terminal.Interrupt.IsCancellationRequested)
            {
                return;
            }

            slurm.Submit(arguments);
            terminal.Say(
                Invariant($"Submitted {numbers.Length} of {plan.Shards} shards as {plan.JobName(numbers[0])}.")
            );
            foreach (Watched shard in numbers.Select(number => shards[number - 1]))
            {
                shard.ShareAtStart = shard.Share;
                shard.LastEnd = Watched.Unknown;
                shard.Task = new SlurmTask("", 0, 0, "PENDING", "None");
            }
        }
    }

    /// <summary>
    /// With work under way, a controller may restart, or a limit on queued jobs may clear. With none, the user is told
    /// at once.
    /// </summary>
    private void Endure(SlurmException fault)
    {
        if (terminal.Interrupt.IsCancellationRequested)
        {
            return;
        }

        bool isUnderWay = shards.Any(shard => shard.ShareAtStart is not null);
        if (!isUnderWay && firstShare is null)
        {
            throw fault;
        }

        if (request.Detach || clock.Elapsed - troubleSince > patience.ForSlurm)
        {
            throw new SlurmException($"{fault.Message}; jobs in the queue are left to run, and {ComeBack}");
        }

        if (troubleSince is null)
        {
            troubleSince = clock.Elapsed;
            terminal.Warn($"{fault.Message}; trying again");
        }
    }

    private void Cancel()
    {
        try
        {
            Array.ForEach([.. plan.JobNames], slurm.Cancel);
        }
        catch (SlurmException fault)
        {
            throw new SlurmException(
                $"{fault.Message}; the jobs whose names start with {plan.Name} may still be running"
            );
        }
    }

    private void Report()
    {
        double share = shards.Average(shard => shard.Share);
        firstShare ??= share;
        SlurmTask[] alive = [.. shards.Where(shard => shard.IsAlive && !shard.IsComplete).Select(shard => shard.Task!)];
        int pending = alive.Count(task => task.IsPending);
        SlurmTask? waiting = Array.Find(alive, task => task is { IsPending: true, Reason: not ("None" or "") });
        string reason = waiting is null ? "" : $" ({waiting.Reason})";
        string status =
            Invariant($"{shards.Count(shard => shard.IsComplete)} of {plan.Shards} shards done, ")
            + Invariant($"{alive.Length - pending} running, {pending} pending{reason}, {Math.Floor(100 * share)}%");
        if (status != lastStatus)
        {
            lastStatus = status;
            terminal.Say(
                status + LiveDisplay.Remaining(clock.Elapsed, (share - firstShare.Value) / (1 - firstShare.Value))
            );
        }
    }

    private sealed class Watched(int number)
    {
        public const string Unknown = "a job that Slurm has forgotten";

        public int Number => number;

        public double Share { get; set; }

        /// <summary>Its latest task, while Slurm remembers it.</summary>
        public SlurmTask? Task { get; set; }

        /// <summary>The share when the present try began, or null between tries.</summary>
        public double? ShareAtStart { get; set; }

        public TimeSpan? EndedAt { get; set; }

        public string LastEnd { get; set; } = Unknown;

        /// <summary>Tries in a row that got no further.</summary>
        public int Fruitless { get; set; }

        public bool IsComplete => Share >= 1;

        public bool IsAlive => Task is { IsAlive: true };
    }
}
