using MolLink.Experiments;

namespace MolLink.Cli.Workbench;

/// <summary>What the page shows of a scenario before any trial.</summary>
internal static class Description
{
    public static object Of(Link link, CancellationToken cancellation)
    {
        LinkModel model = link.Model(cancellation);
        Scenario scenario = link.Scenario;
        CircuitDesign design = link.Design(cancellation);
        return new
        {
            controls = Controls.Of(scenario, design),
            detectors = DetectorCatalog.Names.Where(name => Fits(name, model)).ToArray(),
            defaultDetectors = DetectorCatalog.DefaultsFor(scenario),
            notices = link.Notices.Concat(design.Warnings),
            medium = MediumView.Layout(model),
            circuit = new
            {
                kind = scenario.Receiver.Network is not null ? "own" : scenario.Receiver.BackEnd ? "paper" : "front-end",
                constants = design.Values,
                reactions = model.Receiver.Network.Reactions.Zip(model.Receiver.Rates, (reaction, given) => new
                {
                    text = reaction.Name,
                    rate = reaction.Law is not null ? "its own rate law" : FormattableString.Invariant($"{given.Name}{(given.Name is null ? "" : " = ")}{given.Rate.Value:G4} {given.Rate.Dimension}"),
                }),
            },
        };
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
