using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>Searches as <c>optimize</c> does, and tells of each generation.</summary>
internal static class Optimization
{
    private const int UsualSeconds = 30;

    public static void Stream(Workspace workspace, OptimizeRequest asked, Reply reply, CancellationToken cancellation)
    {
        object Search(Link link, RunSettings saved)
        {
            OptimizeOptions options = Options(asked, saved);
            Decision decision = link.Scenario.Decision with { Until = asked.At ?? link.Scenario.Decision.Until };
            WorkbenchLimits.Check(link.Scenario with { Decision = decision });
            var run = new OptimizeRun(link.Model(cancellation), options);
            OptimizeResult result = run.Run(state => reply.Line(Progress(run, state)), cancellation);
            return new
            {
                type = "result",
                toml = workspace.Write(result.Scenario, saved),
                summary = new OptimizeView().Summary(result).Concat(result.Warnings),
            };
        }

        reply.Line(workspace.With(asked.Toml, Search));
    }

    private static OptimizeOptions Options(OptimizeRequest asked, RunSettings saved)
    {
        double seconds = asked.Seconds ?? UsualSeconds;
        if (seconds is not (>= 1 and <= WorkbenchLimits.OptimizeSeconds))
        {
            throw new ScenarioException(
                "seconds",
                Invariant($"expected from 1 to the workbench's limit of {WorkbenchLimits.OptimizeSeconds}")
            );
        }

        var options = new OptimizeOptions
        {
            At = asked.At,
            TargetBer = asked.TargetBer,
            TimeLimit = TimeSpan.FromSeconds(seconds),
            Seed = saved.Seed ?? 1,
        };
        options.Check();
        return options;
    }

    private static object Progress(OptimizeRun run, SearchState state) =>
        new
        {
            type = "progress",
            state.Cma.Generation,
            state.History[^1].Time,
            state.History[^1].Ber,
            share = run.Share(state.Cma.Generation),
        };
}
