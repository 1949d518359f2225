using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>When the limit of the worst transmitter reaches a target. No circuit does so sooner.</summary>
internal static class LimitTime
{
    // Of the latest time.
    private const double EarliestShare = 1e-4;

    // A simulated limit should make about so many errors at the target, but must not take long.
    private const double ErrorsAtTarget = 200,
        MostArrivals = 1e7;
    private const int FewestDecisions = 200,
        MostDecisions = 40_000,
        FewestTrials = 32;

    // Six halvings of a factor of 2 leave 1%.
    private const int SimulatedHalvings = 6,
        ExactHalvings = 50;

    /// <exception cref="ScenarioException">The limit does not reach it by the latest time.</exception>
    public static double Of(TransmitterSet transmitters, double target, OptimizeOptions options)
    {
        LinkModel link = transmitters.Link;
        double latest = DecisionTime.Of(link.Scenario);
        double earliest = EarliestShare * latest;
        if (transmitters.Counts is { } counts)
        {
            double Exact(double time) => counts.At(time).Max(means => ClosedForm(means, link.Alphabet));
            RequireReached(link, target, Exact(latest), "the counting limit is then");
            return Math.Max(earliest, Bisect(time => Exact(time) <= target, 0, latest, ExactHalvings));
        }

        // By the lower end of its interval, so that noise neither refuses a target nor rules out a time.
        double Simulated(double time) =>
            Enumerable.Range(0, transmitters.Count).Max(each => Simulate(link, each, time, target, options).Low);
        RequireReached(link, target, Simulated(latest), "the simulated limit is then at least");
        double reached = latest;
        while (reached / 2 > earliest && Simulated(reached / 2) <= target)
        {
            reached /= 2;
        }

        return Bisect(time => Simulated(time) <= target, reached / 2, reached, SimulatedHalvings);
    }

    private static double ClosedForm(double[] means, Alphabet alphabet) =>
        alphabet.IsEvenBinary
            ? CountingLimit.ErrorRate(means[0], means[1])
            : new CountRegions(means, alphabet).BitErrorRate;

    private static double Bisect(Func<double, bool> isReached, double early, double late, int halvings)
    {
        for (int halving = 0; halving < halvings; halving++)
        {
            double middle = (early + late) / 2;
            (early, late) = isReached(middle) ? (early, middle) : (middle, late);
        }

        return late;
    }

    private static ErrorRate Simulate(
        LinkModel own,
        int transmitter,
        double time,
        double target,
        OptimizeOptions options
    )
    {
        Scenario scenario = DecisionTime.Set(TransmitterSet.SentBy(transmitter, own.Scenario), time);
        scenario = scenario with { Decision = scenario.Decision with { Every = scenario.Decision.Until } };
        LinkModel link = own.With(scenario, own.Cancellation);
        double affordable = MostArrivals * link.Slots.Count / link.ExpectedArrivals();
        int decisions = (int)Math.Clamp(Math.Min(ErrorsAtTarget / target, affordable), FewestDecisions, MostDecisions);
        ErrorRateOptions counting = options.Measuring with
        {
            Detectors = [CountingLimit.DetectorName],
            Trials = Math.Max(FewestTrials, decisions / link.Slots.Count / link.Messages.TrialSymbols.Length),
            // The trials that measure the result must stay unseen.
            Seed = ~options.Seed,
        };
        ErrorRateResult result = new ErrorRateRun(link, counting, Overtime.Endless).Run(null, own.Cancellation);
        own.Cancellation.ThrowIfCancellationRequested();
        return result.Rates[^1];
    }

    private static void RequireReached(LinkModel link, double target, double limit, string limitIs)
    {
        if (limit <= target)
        {
            return;
        }

        string key = DecisionTime.KeyIn(link.Scenario);
        string when = Invariant($"{(link.Slots.IsStream ? "with a period of" : "by")} {link.Slots.Period} s");
        throw new ScenarioException(
            key,
            Invariant($"no receiver can reach an error rate of {target:0.##e0} {when}: {limitIs} {limit:0.00e0}. ")
                + $"Raise {key} or the target"
        );
    }
}
