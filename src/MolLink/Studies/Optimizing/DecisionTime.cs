using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>The time that a circuit is designed for: the last decision time, or the period of a stream.</summary>
internal static class DecisionTime
{
    private const int FewestSteps = 5,
        MostSteps = 1000,
        UsualSteps = 20;

    public static double Of(Scenario scenario) => scenario.Stream?.Period ?? scenario.Decision.Until;

    public static string KeyIn(Scenario scenario) => scenario.Stream is null ? "decision.until" : "stream.period";

    /// <summary>A single symbol keeps a grid of earlier times that still draws a curve.</summary>
    public static Scenario Set(Scenario scenario, double time)
    {
        if (scenario.Stream is { } stream)
        {
            return scenario with { Stream = stream with { Period = time } };
        }

        Decision decision = scenario.Decision;
        bool gridSuits = time / decision.Every is >= FewestSteps and <= MostSteps;
        double every = gridSuits ? decision.Every : OutputTimes.AsTyped(time / UsualSteps);
        return scenario with { Decision = decision with { Until = time, Every = every } };
    }
}
