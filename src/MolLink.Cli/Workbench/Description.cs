using MolLink.Studies;

namespace MolLink.Cli.Workbench;

/// <summary>What the page shows of a scenario before any trial.</summary>
internal static class Description
{
    public static object Of(Link link, CancellationToken cancellation)
    {
        LinkModel model = link.Model(cancellation);
        Scenario scenario = link.Scenario;
        (CircuitDesign? design, IReadOnlyList<string> warnings) = Designed(link, cancellation);
        string[] detectors = [.. DetectorCatalog.Names.Where(name => Fits(name, model))];
        return new
        {
            controls = Controls.Of(scenario, design),
            detectors,
            defaultDetectors = DetectorCatalog.DefaultsFor(scenario).Intersect(detectors),
            notices = link.Notices.Concat(warnings),
            medium = MediumView.Layout(model),
            circuit = new
            {
                kind = scenario.Receiver switch
                {
                    { Network: not null } => "own",
                    { BackEnd: true } => "paper",
                    _ => "front-end",
                },
                constants = design?.Values ?? [],
                reactions = design is null
                    ? []
                    : model.Receiver.Network.Reactions.Zip(model.Receiver.Rates, (reaction, given) =>
                        new
                        {
                            text = reaction.Name,
                            rate = reaction.Law is not null
                                ? "its own rate law"
                                : FormattableString.Invariant(
                                    $"{given.Name}{(given.Name is null ? "" : " = ")}{given.Rate.Value:G4} "
                                ) + FormattableString.Invariant($"{given.Rate.Dimension}"),
                        }
                    ),
            },
        };
    }

    /// <summary>A link that the design rule cannot serve still has a medium and a limit to show.</summary>
    private static (CircuitDesign?, IReadOnlyList<string>) Designed(Link link, CancellationToken cancellation)
    {
        try
        {
            CircuitDesign design = link.Design(cancellation);
            return (design, design.Warnings);
        }
        catch (ScenarioException fault) when (fault.Key == "design.levels" && link.Scenario.Design.Levels is null)
        {
            return (null, [$"there is no circuit: {fault.Reason}"]);
        }
    }

    private static bool Fits(string detector, LinkModel model)
    {
        try
        {
            return new ErrorRateRun(model, new() { Detectors = [detector] }).DetectorNames.Any();
        }
        catch (ScenarioException)
        {
            return false;
        }
    }
}
