namespace MolLink;

/// <summary>The <see cref="Stage"/> of an iteration whose error falls by about the same factor each step.</summary>
internal sealed class ConvergingStage(string name) : IDisposable
{
    private readonly Stage stage = Stage.Begin(name);
    private double? firstError;
    private double furthest;

    /// <summary>An error that rises for a while does not take the share back.</summary>
    public void Report(double error, double goal)
    {
        firstError ??= error;
        double share = Math.Log(firstError.Value / error) / Math.Log(firstError.Value / goal);
        if (share > furthest)
        {
            furthest = share;
        }

        stage.Report(furthest);
    }

    public void Dispose() => stage.Dispose();
}
