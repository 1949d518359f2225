namespace MolLink.Reports.Reproduction;

/// <summary>Series and axes that several figures use.</summary>
internal static class Plots
{
    public static Axis Ratio { get; } = new("Log-likelihood ratio");

    public static Series Banded(string label, IReadOnlyList<double> x, IReadOnlyList<Estimate> y) =>
        new(label, x, [.. y.Select(point => point.Value)])
        {
            Band = new Band([.. y.Select(point => point.Low)], [.. y.Select(point => point.High)]),
        };

    public static Series OverTime(this SimulationResult run, string label, Func<int, Estimate> at) =>
        Banded(label, run.Times, [.. Enumerable.Range(0, run.Times.Count).Select(at)]);

    public static Series Mean(this SimulationResult run, string label, int symbol, string quantity) =>
        run.OverTime(label, time => Estimate.Mean(run[symbol, quantity], time, run.Trials));

    public static Series FirstTrial(this SimulationResult run, string label, int symbol, string quantity) =>
        new(label, run.Times, run[symbol, quantity].Traces[0]);

    public static Series Rmse(this SimulationResult run, string label, int symbol, string quantity, string reference) =>
        run.OverTime(label, time => Estimate.Rmse(run[symbol, quantity], run[symbol, reference], time)) with
        {
            Style = SeriesStyle.Dashed,
        };

    /// <summary>The mean over trials at the last time.</summary>
    public static Estimate Last(this SimulationResult run, int symbol, string quantity) =>
        Estimate.Mean(run[symbol, quantity], run.Times.Count - 1, run.Trials);
}
