namespace MolLink;

/// <summary>One quantity over time, for one symbol.</summary>
public sealed class TimeCourse
{
    internal TimeCourse(
        int symbol,
        string quantity,
        double[] mean,
        double[] standardDeviation,
        IReadOnlyList<double[]> traces
    ) => (Symbol, Quantity, Mean, StandardDeviation, Traces) = (symbol, quantity, mean, standardDeviation, traces);

    /// <summary>What was sent.</summary>
    public int Symbol { get; }

    /// <summary>A count such as <c>X*</c>, or a detector, whose values are log-likelihood ratios.</summary>
    public string Quantity { get; }

    /// <summary>The mean over trials at each time.</summary>
    public IReadOnlyList<double> Mean { get; }

    /// <summary>The sample standard deviation over trials at each time; 0 for a single trial.</summary>
    public IReadOnlyList<double> StandardDeviation { get; }

    /// <summary>The first trials, each at every time.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Traces { get; }
}

/// <summary>Statistics over trials.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(
        double[] times,
        IReadOnlyList<TimeCourse> courses,
        long trials,
        StopReason stop,
        string engine
    ) => (Times, Courses, Trials, Stop, Engine) = (times, courses, trials, stop, engine);

    /// <summary>When quantities were recorded: in s, or in an SBML model's own unit.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>Every quantity for every symbol; none if the run was cancelled before a trial was done.</summary>
    public IReadOnlyList<TimeCourse> Courses { get; }

    /// <summary>For each symbol.</summary>
    public long Trials { get; }

    /// <summary>Why the run ended.</summary>
    public StopReason Stop { get; }

    /// <summary>
    /// The reactions that, in some trial, had a positive rate law but too few molecules to fire. If there are any, the
    /// results may differ from those of the laws as written.
    /// </summary>
    public IReadOnlyList<string> HeldBack { get; internal init; } = [];

    /// <summary>The simulator, in words.</summary>
    internal string Engine { get; }

    /// <summary>
    /// For each symbol that was walked hop by hop, the mean number of vesicles in each voxel at the last time.
    /// </summary>
    internal IReadOnlyDictionary<int, double[]> Vesicles { get; init; } = new Dictionary<int, double[]>();

    /// <summary>The course of one quantity, such as <c>X*</c>.</summary>
    public TimeCourse this[int symbol, string quantity] =>
        Courses.FirstOrDefault(course => course.Symbol == symbol && course.Quantity == quantity)
        ?? throw new KeyNotFoundException(
            FormattableString.Invariant($"The result has no {quantity} for symbol {symbol}.")
        );
}
