namespace MolLink.Studies;

/// <summary>The factors on the error rate when one constant is changed, and the thresholds are chosen anew.</summary>
internal readonly record struct Sensitivity(double Halved, double Doubled)
{
    /// <summary>For each free constant, on trials that they share. NaN where the changed design is dropped.</summary>
    public static Sensitivity[] Of(
        Search search,
        SettledDesign design,
        int trials,
        double events,
        CancellationToken cancellation
    )
    {
        IReadOnlyList<FreeConstant> constants = search.Space.Constants;
        double[] Scaled(int changed, double factor)
        {
            double[] values = [.. design.Values];
            double scaled = values[changed] * factor;
            values[changed] = constants[changed].IsAmount ? Math.Ceiling(scaled) : scaled;
            return values;
        }

        const int Round = Search.Rounds.Sensitivity;
        Evaluation evaluation = search.Evaluation(design.Time, trials, Round, 100 * events, cancellation);
        double ErrorOf(double[] values, CancellationToken stop) =>
            search.ErrorOf(values, evaluation, stop) ?? double.NaN;

        IEnumerable<double[]> changed = constants.SelectMany((_, i) => new[] { Scaled(i, 0.5), Scaled(i, 2) });
        double[] errors = search.Each(changed.Append(design.Values), ErrorOf, cancellation);
        double unchanged = errors[^1];
        return [.. errors[..^1].Chunk(2).Select(pair => new Sensitivity(pair[0] / unchanged, pair[1] / unchanged))];
    }
}
