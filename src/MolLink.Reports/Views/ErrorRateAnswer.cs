using MolLink.Detection;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>When each detector reaches 1e-2 and 1e-3, and how sure that is.</summary>
internal sealed class ErrorRateAnswer
{
    // With this many errors an interval is about a third of its rate either way.
    private const double ErrorsToTell = 40;

    // Effective errors seldom grow quite in step with the trials.
    private const double ErrorsToTrust = 1.5 * WeightedScore.FewestEffectiveErrors;

    // Four times the trials halve an interval.
    private const double LeastGrowth = 4;

    private readonly ErrorRateResult result;
    private readonly DetectorAnswer[] detectors;

    public ErrorRateAnswer(ErrorRateResult result)
    {
        this.result = result;
        ErrorRate[][] curves = [.. result.Rates.GroupBy(rate => rate.Detector, (_, rates) => rates.ToArray())];
        ErrorRate[]? limit = Array.Find(curves, curve => curve[0].Detector == CountingLimit.DetectorName);
        detectors =
        [
            .. curves
                .OrderBy(curve => curve != limit)
                .Select(curve => new DetectorAnswer(curve, curve == limit ? null : limit, result.Stream is not null)),
        ];
    }

    /// <summary>The indices of the decision times by which a target is reached, the limit's first.</summary>
    public IEnumerable<int> TimesReached =>
        detectors
            .SelectMany(detector => detector.Crossings)
            .Where(crossing => crossing.Reach == Reach.Reached)
            .Select(crossing => crossing.SureFrom);

    /// <summary>A passage for each point of the sweep, and then one that holds for them all.</summary>
    public static IEnumerable<Passage> Of(IReadOnlyList<Swept<ErrorRateResult>> results)
    {
        ErrorRateAnswer[] answers = [.. results.Select(swept => new ErrorRateAnswer(swept.Result))];
        IEnumerable<Passage> points = results.Zip(answers, (swept, answer) =>
            new Passage(swept.Label, [.. answer.Sentences()])
        );
        return points.Append(new Passage("", [.. Notes(answers)])).Where(passage => passage.Sentences.Count > 0);
    }

    private static IEnumerable<string> Notes(ErrorRateAnswer[] answers)
    {
        ErrorRate[] rates = [.. answers.SelectMany(answer => answer.detectors).Select(detector => detector.Last)];
        if (rates.Any(rate => rate.Symbols > 2))
        {
            yield return "These are bit error rates.";
        }

        if (rates.Any(rate => rate.Trials > 0))
        {
            string stays = answers.All(answer => answer.result.Stream is null) ? ", and stays there" : "";
            yield return $"A rate counts as reached when the whole 95% interval is at or below it{stays}.";
        }

        if (answers.MaxBy(answer => answer.TrialsToTell()) is { } leastSure && leastSure.TrialsToTell() > 0)
        {
            string inPlace = InPlaceOfItsEnd(leastSure.result);
            yield return Invariant($"For a clearer answer, try --trials {leastSure.TrialsToTell()}{inPlace}.");
        }
    }

    private static string InPlaceOfItsEnd(ErrorRateResult result) =>
        result.Stop switch
        {
            StopReason.Errors => " in place of --errors",
            StopReason.TimeLimit => " in place of --time-limit",
            _ => "",
        };

    private static long RoundedUp(double trials)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(trials)));
        return (long)Math.Min(Limits.Trials, Math.Ceiling(trials / step) * step);
    }

    private IEnumerable<string> Sentences() => detectors.SelectMany(detector => detector.Sentences()).Concat(Caveats());

    private IEnumerable<string> Caveats()
    {
        if (result.HeldBack.Count > 0)
        {
            yield return "These rates may be wrong: for lack of a reactant, a rate law was not followed.";
        }

        ErrorRate[] sampled = [.. result.Rates.Where(rate => rate is { EffectiveErrors: not null, Trials: > 0 })];
        foreach (string name in sampled.Where(rate => rate.IsUpperBound).Select(rate => rate.Detector).Distinct())
        {
            yield return $"Some estimates of {name} cannot be trusted, so only their upper bounds count here.";
        }

        IEnumerable<ErrorRate> searched = sampled.Where(rate => rate is { WasSearched: true, IsUpperBound: false });
        foreach (string name in searched.Select(rate => rate.Detector).Distinct())
        {
            yield return $"The rates of {name} are too low if the search for rare errors missed a way to err.";
        }
    }

    /// <summary>For each symbol; 0 if more trials would settle nothing.</summary>
    private long TrialsToTell() =>
        detectors
            .Where(detector => detector.Last is { Trials: > 0, IsSolved: false })
            .SelectMany(detector =>
                detector
                    .Crossings.Where(crossing => crossing.Reach == Reach.Undecided)
                    .Select(crossing => TrialsToTell(detector.Last, crossing.Target))
            )
            .DefaultIfEmpty(0)
            .Max();

    private long TrialsToTell(ErrorRate rate, double target)
    {
        double decisionsInATrial = (double)rate.Trials / result.Trials;
        double toSeeErrors = ErrorsToTell / target / decisionsInATrial;

        // A bound falls in proportion to the trials. This brings it to half the target.
        double growth = rate.IsUpperBound ? 2 * rate.High / target : 0;
        double trials = Math.Max(toSeeErrors, Math.Max(growth, LeastGrowth) * result.Trials);
        if (!RareView.IsBound(rate) || rate.Doubt != RareDoubt.FewErrors)
        {
            return RoundedUp(trials);
        }

        // A rare rate may be trusted long before its bound is low enough.
        double toTrust = ErrorsToTrust / rate.EffectiveErrors!.Value;
        return RoundedUp(Math.Min(trials, Math.Max(toTrust, LeastGrowth) * result.Trials));
    }
}
