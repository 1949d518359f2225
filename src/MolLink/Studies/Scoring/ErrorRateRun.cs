using System.Diagnostics;
using MolLink.Detection;
using MolLink.Numerics;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Error rate against decision time: merges blocks of trials in order, reports progress, and decides when to stop.
/// </summary>
internal sealed class ErrorRateRun
{
    // Of a time limit, the most that goes to solving or tuning for rare errors.
    private const double TuningShare = 0.7;

    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(200);

    private readonly LinkModel link;
    private readonly ErrorRateOptions options;
    private readonly ScoredTrials trials;
    private readonly Dictionary<Detector, ErrorRate[]> closedForms = [];
    private TimeSpan? timeForTrials;

    /// <summary>Refuses what cannot be run, and solves the channel, before any trial.</summary>
    public ErrorRateRun(LinkModel link, ErrorRateOptions options, TimeSpan? overtimeLength = null)
    {
        long began = Stopwatch.GetTimestamp();
        Compile(link, options);
        (this.options, OvertimeLength) = (options, overtimeLength ?? Overtime.Usual);
        timeForTrials = options.TimeLimit - Stopwatch.GetElapsedTime(began);
        (this.link, trials) = InTime(
            stop => Prepare(CanBeLate ? link.With(link.Scenario, stop) : link),
            link.Cancellation
        ) ?? throw Overtime.Refusal(OvertimeLength, "the channel was solved", "use fewer, wider voxels");
        MostTrials = trials.Scored.Length == 0 ? 0 : TrialsOr(trials.UsualTrials);
    }

    /// <summary>How long past the time limit the solver may take, and then the first block.</summary>
    public TimeSpan OvertimeLength { get; init; }

    public IEnumerable<string> DetectorNames => trials.Detectors.Select(detector => detector.Name);

    /// <summary>Whether a receiver is simulated, and not just the arrivals.</summary>
    public bool UsesCircuit => trials.Scored.Any(detector => detector.Needs.ReadsReceiver);

    /// <summary>For each symbol.</summary>
    public long MostTrials { get; }

    /// <summary>The saved trials, if they had their errors and the run went on to train the threshold.</summary>
    public long? WentOnFrom { get; private set; }

    private bool CanBeLate => options.TimeLimit is not null && OvertimeLength != Overtime.Endless;

    /// <summary>Refuses whatever can be refused without solving the channel.</summary>
    public static Plan Compile(LinkModel link, ErrorRateOptions options)
    {
        options.Check();
        var request = new Request(Study.ErrorRates)
        {
            Detectors = options.Detectors ?? DetectorCatalog.DefaultsFor(link.Scenario),
            Method = options.Method,
            Rare = options.Rare,
            StopsAtErrors = options.Errors is not null,
        };
        var plan = Plan.Compile(link, request);
        Score.Check(plan.Request.Detectors.Select(DetectorCatalog.TraitsOf), link);
        if (options.Rare)
        {
            RareScoring.Check(plan.Request.Detectors, link);
        }

        return plan;
    }

    /// <summary>Does work out of the trials' time. Null if the limit and its overtime pass first.</summary>
    public T? InTime<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        long began = Stopwatch.GetTimestamp();
        using var overtime = new Overtime(timeForTrials, OvertimeLength, CancellationToken.None);
        T? result = CanBeLate ? overtime.Within(work, cancellation) : work(cancellation);
        timeForTrials -= Stopwatch.GetElapsedTime(began);
        return result;
    }

    /// <param name="progress">Is given the result so far, a few times a second.</param>
    /// <param name="cancellation">Ends the run with what is done.</param>
    /// <param name="part">
    /// For a run that is saved, resumed or shared out. Without it: every trial, from the first.
    /// </param>
    public ErrorRateResult Run(Action<ErrorRateResult>? progress, CancellationToken cancellation, RunPart? part = null)
    {
        var clock = Stopwatch.StartNew();
        trials.PrepareSamplers(TimeForTuning(part), cancellation);

        // No later run could add to the trials of a sampler that the clock cut short.
        part = trials.TuningWasCutShort ? null : part;
        Score[] scores = trials.NewScores();
        TrialRange all = part?.Trials ?? new TrialRange(0, MostTrials);
        long done = 0;
        void Take(long end, Score[] more)
        {
            Score.AddEach(scores, more);
            done = end - all.Start;
        }

        var work = new TrialBlocks(options.ThreadCount);
        var saved = new SavedTrials(trials, work, UsesCircuit && link.Scenario.Receiver.Network?.Sbml is not null);
        double ErrorShare() => options.Errors is { } wanted && done > 0 ? ErrorGoal.Share(scores, wanted) : 0;
        bool ErrorsAreCounted() => options.Errors is { } wanted && done > 0 && ErrorGoal.IsCounted(scores, wanted);
        void Keep() => part?.Keep(() => saved.Tally(all with { End = all.Start + done }, scores));
        foreach (TrialTally earlier in part?.Earlier ?? [])
        {
            Take(earlier.End, saved.Load(earlier, cancellation));
        }

        long resumed = done;
        bool hadErrors = ErrorsAreCounted();
        if (resumed > 0)
        {
            Keep();
        }

        using var overtime = new Overtime(timeForTrials - clock.Elapsed, OvertimeLength, CancellationToken.None);
        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(cancellation, overtime.Token);
        TimeSpan nextReport = TimeSpan.Zero;
        TrialRange rest = all with { Start = all.Start + done };
        IEnumerable<TrialRange> blocks = ErrorShare() >= 1 ? [] : BlocksOf(rest);

        // If the overtime ends within the first block, the steps that are done still give an answer.
        TrialRange first = blocks.FirstOrDefault();
        blocks = CanBeLate ? first.Steps().Concat(blocks.Skip(1)) : blocks;
        foreach ((TrialRange range, Score[] more) in work.Run(blocks, trials.Run, timeUp.Token))
        {
            Take(range.End, more);
            Keep();
            if (range.End < first.End)
            {
                continue;
            }

            // Only the overtime can stop the first block, so that even a short limit gives an answer.
            if (range.End == first.End)
            {
                Overtime.CancelAfter(timeUp, timeForTrials - clock.Elapsed);
            }

            double errorShare = ErrorShare();
            if (errorShare >= 1)
            {
                break;
            }

            if (progress is not null && clock.Elapsed >= nextReport)
            {
                TimeSpan before = clock.Elapsed;
                double trialShare = (double)(done - resumed) / (all.Count - resumed);
                double share = Math.Max(Math.Max(trialShare, errorShare), (before / timeForTrials) ?? 0);
                progress(Result(scores, work, saved, done, StopReason.Running, share));
                nextReport = clock.Elapsed + BetweenReports + (20 * (clock.Elapsed - before));
            }
        }

        if (done == 0 && all.Count > 0 && !cancellation.IsCancellationRequested)
        {
            throw Overtime.Refusal(OvertimeLength, "the first trial ended", "make each trial shorter");
        }

        // At the cap, a run that has its errors is not told that it lacks them.
        bool isAtCap = done == all.Count;
        bool hasErrors = ErrorShare() >= 1 || (isAtCap && ErrorsAreCounted());
        WentOnFrom = hadErrors && done > resumed ? resumed : null;
        return Result(scores, work, saved, done, ReasonToStop(hasErrors, isAtCap, cancellation), 1);
    }

    private Prepared Prepare(LinkModel model) => new(model, new ScoredTrials(Compile(model, options), options));

    private IEnumerable<TrialRange> BlocksOf(TrialRange range) =>
        options.Errors is null ? range.TaperedBlocks(trials.LargestBlock) : range.Blocks(trials.LargestBlock);

    /// <summary>Null for no limit. Saved trials and other shards had the whole tuning, so these need it too.</summary>
    private TimeSpan? TimeForTuning(RunPart? part)
    {
        if (timeForTrials is not { } limit || part is { Earlier.Count: > 0 } or { Trials.Start: > 0 })
        {
            return null;
        }

        return TimeSpan.FromSeconds(Math.Max(TuningShare * limit.TotalSeconds, OvertimeLength.TotalSeconds / 2));
    }

    private static StopReason ReasonToStop(bool hasErrors, bool isAtCap, CancellationToken cancellation)
    {
        if (hasErrors)
        {
            return StopReason.Errors;
        }

        if (isAtCap)
        {
            return StopReason.Trials;
        }

        return cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit;
    }

    private long TrialsOr(long usual) =>
        options switch
        {
            { Trials: { } given } => given,
            { TimeLimit: not null } => Limits.Trials,
            { Errors: not null } => ErrorRateOptions.TrialCap,
            _ => usual,
        };

    private ErrorRate[] ClosedForm(Detector detector, IClosedForm formula)
    {
        ErrorRate At(double time)
        {
            KnownErrors known = formula.ErrorsAt(time);
            return new(detector.Name, time, RateEstimate.Exactly(known.Bits), RateEstimate.Exactly(known.Symbols))
            {
                Levels = new(known.Thresholds),
                Shares = new(known.Confusion),
            };
        }

        if (!closedForms.TryGetValue(detector, out ErrorRate[]? rates))
        {
            rates = Array.ConvertAll(link.Times, At);
            closedForms[detector] = rates;
        }

        return rates;
    }

    private ErrorRateResult Result(
        Score[] scores,
        TrialBlocks work,
        SavedTrials saved,
        long done,
        StopReason stop,
        double share
    )
    {
        IEnumerable<ErrorRate> RatesOf(Detector detector)
        {
            if (detector is IClosedForm formula)
            {
                return ClosedForm(detector, formula);
            }

            return done == 0 ? [] : scores[Array.IndexOf(trials.Scored, detector)].Rates(link.Alphabet.Count * done);
        }

        return new ErrorRateResult([.. trials.Detectors.SelectMany(RatesOf)], done, stop)
        {
            HeldBack = work.HeldBack.Names,
            Engine = trials.Engine,
            Stream = link.Scenario.Stream,
            Eye = trials.Eye,
            ErrorsWanted = options.Errors,
            Share = Math.Min(1, share),
            HasRepeatedTrials = saved.HadOutdatedSampler,
            HadOutdatedModel = saved.HadOutdatedModel,
            TuningWasCutShort = trials.TuningWasCutShort,
        };
    }

    /// <summary>A model with all of the channel solved that its trials need.</summary>
    private sealed record Prepared(LinkModel Link, ScoredTrials Trials);
}
