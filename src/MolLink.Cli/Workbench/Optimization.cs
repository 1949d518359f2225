using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>Searches as <c>optimize</c> does, and tells of each generation.</summary>
internal static class Optimization
{
    private const int UsualSeconds = 30;

    public static void Stream(
        Workspace workspace,
        OptimizeRequest asked,
        Reply reply,
        CancellationToken cancellation
    ) => reply.Line(workspace.With(asked.Toml, (link, saved) =>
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
                WorkbenchLimits.Check(
                    link.Scenario with
                    {
                        Decision = link.Scenario.Decision with { Until = asked.At ?? link.Scenario.Decision.Until },
                    }
                );
                var run = new OptimizeRun(link.Model(cancellation), options);
                OptimizeResult result = run.Run(
                    state =>
                        reply.Line(
                            new
                            {
                                type = "progress",
                                state.Cma.Generation,
                                state.History[^1].Time,
                                state.History[^1].Ber,
                                share = run.Share(state.Cma.Generation),
                            }
                        ),
                    cancellation
                );
                return new
                {
                    type = "result",
                    toml = workspace.Write(result.Scenario, saved),
                    summary = new OptimizeView().Summary(result).Concat(result.Warnings),
                };
            }));
}
