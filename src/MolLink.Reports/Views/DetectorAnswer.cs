using System.Globalization;
using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>When one detector reaches each target, in sentences.</summary>
/// <param name="curve">Its rates, in order of time.</param>
/// <param name="limit">The limit's rates at the same times, if it is to be compared with them.</param>
/// <param name="isStream">Whether its one time is the period of a stream.</param>
internal sealed class DetectorAnswer(ErrorRate[] curve, ErrorRate[]? limit, bool isStream)
{
    // The limit's time is known only to a step. Past this share of it, a ratio of times would mislead.
    private const double WidestStep = 0.2;

    private static readonly double[] Targets = [1e-2, 1e-3];

    public ErrorRate Last => curve[^1];

    public RateCrossing[] Crossings { get; } = [.. Targets.Select(target => new RateCrossing(curve, target))];

    private string Name => Last.Detector;

    public IEnumerable<string> Sentences()
    {
        bool isOneAnswer = Crossings.All(each => each.Reach == Crossings[0].Reach && !HasOwnTime(each));
        if (isOneAnswer)
        {
            return [AtTheEnd(Crossings)];
        }

        return Crossings.Select(crossing => HasOwnTime(crossing) ? InTime(crossing) : AtTheEnd([crossing]));
    }

    private static string Named(RateCrossing crossing) => crossing.Target.ToString("0e0", CultureInfo.InvariantCulture);

    private static string Seconds(double time) => $"{((Cell)time).ToString(6)} s";

    private static string Estimate(ErrorRate rate) =>
        rate.IsUpperBound ? $"below {Captions.Rate(rate.High)}" : Captions.Rate(rate.Ber);

    private bool HasOwnTime(RateCrossing crossing) =>
        curve.Length > 1 && (crossing.Reach == Reach.Reached || crossing.Dip is not null);

    private string InTime(RateCrossing crossing)
    {
        if (crossing.Dip is { } dip)
        {
            return $"{Name} is below {Named(crossing)} at {Seconds(dip.Time)}, but does not stay there: "
                + $"at {Seconds(Last.Time)} {LastRates(crossing.Reach)}.";
        }

        string sure = Seconds(curve[crossing.SureFrom].Time);
        string possible = Seconds(curve[crossing.PossibleFrom].Time);
        string perhaps = crossing.PossibleFrom < crossing.SureFrom ? $" (perhaps by {possible})" : "";
        return $"{Name} reaches {Named(crossing)} by {sure}{perhaps}{BesideTheLimit(crossing)}.";
    }

    /// <summary>For targets that all have the same answer, which the last rate gives.</summary>
    private string AtTheEnd(RateCrossing[] crossings)
    {
        Reach reach = crossings[0].Reach;
        string targets = string.Join(reach == Reach.Reached ? " and " : " or ", crossings.Select(Named));
        string verdict = reach switch
        {
            Reach.Reached => $"{Name} reaches {targets}",
            Reach.Missed => $"{Name} does not reach {targets}",
            _ when Last.IsSolved => $"It is too close to tell whether {Name} reaches {targets}",
            _ => $"The trials are too few to tell whether {Name} reaches {targets}",
        };
        string when = isStream ? $"at a period of {Seconds(Last.Time)}" : $"by {Seconds(Last.Time)}";
        return $"{verdict} {when}, where {LastRates(reach)}.";
    }

    private string LastRates(Reach reach)
    {
        string own =
            reach == Reach.Undecided && !Last.IsUpperBound
                ? $"between {Captions.Rate(Last.Low)} and {Captions.Rate(Last.High)}"
                : Estimate(Last);
        return limit is null ? $"its rate is {own}" : $"its rate is {own} (the limit's is {Estimate(limit[^1])})";
    }

    private string BesideTheLimit(RateCrossing own)
    {
        // A simulated limit may have the wider intervals, and so seem the later.
        if (limit is null || new RateCrossing(limit, own.Target) is not { } best || best.SureFrom > own.SureFrom)
        {
            return "";
        }

        if (best.SureFrom == own.SureFrom)
        {
            return ", at the same decision time as the limit";
        }

        double time = curve[own.SureFrom].Time;
        double limitsTime = limit[best.SureFrom].Time;
        string upTo = own.PossibleFrom < own.SureFrom ? "up to " : "";
        string lag = $", {upTo}{Seconds(time - limitsTime)} after the limit";
        bool isLimitResolved =
            best.PossibleFrom > 0 && limitsTime - limit[best.PossibleFrom - 1].Time <= WidestStep * limitsTime;
        bool isOwnResolved = own.PossibleFrom > 0 && time - curve[own.PossibleFrom - 1].Time <= WidestStep * time;
        if (best.PossibleFrom == 0 || limit[best.PossibleFrom - 1].Time == 0)
        {
            return ", later than the limit, which is there by the first decision time; finer steps would show how much";
        }

        double ratio = time / limitsTime;
        return isLimitResolved && isOwnResolved && ratio >= 2
            ? Invariant($"{lag}: about {ratio:0} times as long")
            : lag;
    }
}
