using MolLink.Formats.Sbml;
using MolLink.Studies;

namespace MolLink;

/// <summary>A model from an SBML file of Level 2 or 3. Threads may share one.</summary>
public sealed class SbmlModel
{
    private SbmlModel(SbmlFile file, bool isDeterministic) => (File, IsDeterministic) = (file, isDeterministic);

    /// <summary>The model's name or id.</summary>
    public string Name => File.Name;

    /// <summary>How amounts became molecules and which laws were split, in sentences.</summary>
    public string Conversion => File.Conversion;

    /// <summary>What was assumed, rounded or left out.</summary>
    public IReadOnlyList<string> Notices => File.Notices;

    /// <summary>The seconds in the model's unit of time, if it states one.</summary>
    public double? TimeUnit => File.Seconds;

    internal SbmlFile File { get; }

    internal bool IsDeterministic { get; }

    /// <summary>Reads a model, and converts it to molecules.</summary>
    /// <exception cref="ScenarioException">It cannot be read, or cannot be simulated exactly.</exception>
    public static SbmlModel Load(string path, SbmlOptions? options = null) =>
        new(Stage.Around("reading the model", () => SbmlFile.Load(path, options)), options?.Deterministic ?? false);

    /// <summary>
    /// Runs trials, or solves the rate equations of a model that was loaded as <see cref="SbmlOptions.Deterministic"/>.
    /// Every course has symbol 0.
    /// </summary>
    /// <param name="until">The last time, in the model's unit.</param>
    /// <param name="every">The step between output times. Without it: a hundredth of <paramref name="until"/>.</param>
    /// <param name="options">Its trials, seed, threads and traces are used.</param>
    /// <param name="cancellation">Ends the run with the trials that are done.</param>
    public SimulationResult Simulate(
        double until,
        double? every = null,
        SimulationOptions? options = null,
        CancellationToken cancellation = default
    ) => new ModelRun(this, until, every, options ?? new()).Run(null, cancellation);
}
