namespace MolLink.Studies;

/// <summary>
/// The whole of a search between two generations: plain data, from which the next follows given the scenario and the
/// seed.
/// </summary>
/// <param name="Cma">Where candidates come from.</param>
/// <param name="Time">The decision time at which the next generation is judged.</param>
/// <param name="Events">See <see cref="OptimizeSettings.Events"/>.</param>
/// <param name="Leader">The best point of the last generation.</param>
/// <param name="History">One entry a generation.</param>
internal sealed record SearchState(
    CmaState Cma,
    double Time,
    double Events,
    double[] Leader,
    OptimizeProgress[] History
);
