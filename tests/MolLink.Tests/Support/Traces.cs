using MolLink.Detection;

namespace MolLink.Tests.Support;

internal static class Traces
{
    private static readonly TraceLayout Papers = new Link(ScenarioFile.Load("paper")).Model(default).TraceLayout;

    /// <summary>X* at each row, as the paper's receiver reads it.</summary>
    public static double[] Active(this RecordedTrace trace) =>
        trace.Columns.Of(Papers.Observed, Papers) ?? throw trace.Columns.Missing(Papers.Observed.Name);
}
