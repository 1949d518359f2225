using System.Runtime.CompilerServices;

namespace MolLink.Paper;

/// <summary>
/// While N and X* stand still, XK is a chain of binding and unbinding that loses mass at g0 XK. Its modes decay at
/// rates about d0 + g0 apart, so where little is bound, only the slowest few hold any mass. The masses at the lowest
/// few XK then fix all the others.
/// </summary>
/// <param name="Shapes">
/// For each of those low XK, the mixture of the kept modes that has a mass of 1 there and 0 at the others, by XK.
/// </param>
/// <param name="TruncationErrors">For each, how much of its whole mass is lost by keeping one mode fewer.</param>
/// <param name="Fastest">A bound on the rate at which a kept mode decays.</param>
internal sealed record SlowModes(double[][] Shapes, double[] TruncationErrors, double Fastest)
{
    public const int Kept = 5;

    /// <summary>The values of XK that a shape may have.</summary>
    public const int MostRows = 36;

    /// <summary>
    /// Whether the modes lie at least (d0 + g0) / 2 apart, and end within <see cref="MostRows"/>. It then holds for
    /// smaller counts too.
    /// </summary>
    public static bool AreApart(FrontEnd x, int n, double inactive) =>
        x.Binding * double.MaxNative(2 * (n + inactive), n * inactive / 8) <= x.D0 + x.G0;

    /// <param name="x">The rates.</param>
    /// <param name="n">K + XK.</param>
    /// <param name="inactive">X_T - X*.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SlowModes Of(FrontEnd x, int n, int inactive)
    {
        int rows = Math.Min(Math.Min(n, inactive) + 1, MostRows),
            modes = Math.Min(Kept, rows);

        // Rates are in units of d0 + g0, so that the characteristic polynomial stays in range.
        double unit = x.D0 + x.G0;
        double[] binds = new double[rows],
            unbinds = new double[rows],
            decays = new double[modes],
            truncations = new double[modes];
        for (int xk = 0; xk < rows; xk++)
        {
            binds[xk] = xk < rows - 1 ? x.Binding * (n - xk) * (inactive - xk) / unit : 0;
            unbinds[xk] = x.D0 * xk / unit;
        }

        double[][] shapes = new double[modes][];
        for (int mode = 0; mode < modes; mode++)
        {
            decays[mode] = NextDecay(binds, unbinds, decays.AsSpan(0, mode));
            shapes[mode] = Shape(binds, unbinds, decays[mode], mode);
        }

        for (int pivot = 0; pivot < modes; pivot++)
        {
            // With as many modes as rows, nothing is left out.
            Eliminate(shapes, pivot, pivot == modes - 1 && rows > modes ? truncations : null);
        }

        return new SlowModes(shapes, truncations, unit * Math.Max(decays[^1], Kept - 1));
    }

    /// <summary>
    /// The characteristic polynomial has only real roots, so Newton's method, with the known ones divided out, climbs
    /// to the least of the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double NextDecay(double[] binds, double[] unbinds, ReadOnlySpan<double> known)
    {
        double decay = known.IsEmpty ? 0 : known[^1] + 0.25,
            step;
        do
        {
            double value = 1,
                valueBefore = 0,
                slope = 0,
                slopeBefore = 0;
            for (int xk = 0; xk < binds.Length; xk++)
            {
                double diagonal = binds[xk] + xk - decay,
                    coupling = xk == 0 ? 0 : binds[xk - 1] * unbinds[xk];
                (value, valueBefore, slope, slopeBefore) = (
                    (diagonal * value) - (coupling * valueBefore),
                    value,
                    (diagonal * slope) - (coupling * slopeBefore) - value,
                    slope
                );
            }

            foreach (double root in known)
            {
                slope -= value / (decay - root);
            }

            decay += step = -value / slope;
        } while (step > 1e-9 * decay);

        return decay;
    }

    /// <summary>
    /// A mode's masses, from ratios worked inwards from both ends to its own row: each way is stable on its side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Shape(double[] binds, double[] unbinds, double decay, int mode)
    {
        double[] shape = new double[binds.Length];
        int last = shape.Length - 1;
        for (int xk = last; xk > mode; xk--)
        {
            shape[xk] = binds[xk - 1] / (binds[xk] + xk - decay - (xk == last ? 0 : unbinds[xk + 1] * shape[xk + 1]));
        }

        for (int xk = 0; xk < mode; xk++)
        {
            shape[xk] = unbinds[xk + 1] / (binds[xk] + xk - decay - (xk == 0 ? 0 : binds[xk - 1] * shape[xk - 1]));
        }

        shape[mode] = 1;
        for (int xk = mode + 1; xk <= last; xk++)
        {
            shape[xk] *= shape[xk - 1];
        }

        for (int xk = mode - 1; xk >= 0; xk--)
        {
            shape[xk] *= shape[xk + 1];
        }

        return shape;
    }

    /// <summary>A step of Gauss-Jordan elimination, which may note the mass that it adds to each shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(double[][] shapes, int pivot, double[]? added)
    {
        double[] own = shapes[pivot];
        double inverse = 1 / own[pivot],
            mass = 0;
        for (int xk = 0; xk < own.Length; xk++)
        {
            mass += own[xk] *= inverse;
        }

        for (int mode = 0; mode < shapes.Length; mode++)
        {
            double[] shape = shapes[mode];
            double share = mode == pivot ? 0 : shape[pivot];
            for (int xk = 0; xk < own.Length; xk++)
            {
                shape[xk] -= share * own[xk];
            }

            added?[mode] = mode == pivot ? mass : -share * mass;
        }
    }
}
