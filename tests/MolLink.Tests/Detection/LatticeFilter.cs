using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MolLink.Tests.Detection;

/// <summary>
/// The filter that the paper could not afford: over the count in every voxel of a line of three, whose last is the
/// receiver. It knows nothing of arrival rates or windows, and shares no code with the product.
/// </summary>
internal sealed class LatticeFilter
{
    public const double Hop = 2,
        Escape = 0.1,
        Entry = 0.8,
        Degradation = 2,
        Binding = 0.7,
        D0 = 1.5,
        G0 = 2;
    public const int XT = 3;

    // Counts in the transmitter's voxel, in the middle voxel, and of K. Their means are below 1.
    // The states fill whole vectors, four at a time.
    private const int Most = 11,
        States = (Most + 1) * (Most + 1) * (Most + 1) * (XT + 1);

    // The furthest that one move takes a state. So many zeros lie on either side of a term of the series.
    private const int Margin = States / (Most + 1);

    private readonly double release,
        boundDegradation;
    private readonly Dictionary<int, Diagonal[]> generatorByActive = [];
    private double[] mass = new double[States];
    private double time;
    private int active;

    public LatticeFilter(double release, double boundDegradation) =>
        (this.release, this.boundDegradation, mass[0]) = (release, boundDegradation, 1);

    public double LogLikelihood => Math.Log(mass.Sum());

    public double MeanXK => mass.Select((value, state) => value * (state % (XT + 1))).Sum() / mass.Sum();

    /// <summary>By Taylor's series, in steps short enough for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(double end)
    {
        double[] term = new double[Margin + States + Margin],
            next = new double[States];
        while (time < end)
        {
            double step = Math.Min(0.05, end - time);
            mass.CopyTo(term, Margin);
            double largest = double.PositiveInfinity;
            for (int order = 1; largest > 1e-13 * mass[0]; order++)
            {
                Flow(term, next);
                Vector<double> most = Vector<double>.Zero;
                for (int state = 0; state < States; state += Vector<double>.Count)
                {
                    Vector<double> part = new Vector<double>(next, state) * (step / order);
                    part.CopyTo(term, Margin + state);
                    (new Vector<double>(mass, state) + part).CopyTo(mass, state);
                    most = Vector.MaxNative(most, Vector.Abs(part));
                }

                largest = Enumerable.Range(0, Vector<double>.Count).Max(lane => most[lane]);
            }

            time = step < 0.05 ? end : time + step;
        }
    }

    public void Observe(bool isUp)
    {
        active += isUp ? 1 : -1;
        if (isUp)
        {
            double[] after = new double[States];
            ForEachState((state, a, b, k, xk) => Add(after, a, b, k + 1, xk - 1, G0 * xk * mass[state]));
            mass = after;
        }
    }

    private static void ForEachState(Action<int, int, int, int, int> visit)
    {
        for (int state = 0; state < States; state++)
        {
            int counts = state / (XT + 1);
            visit(
                state,
                counts / (Most + 1) / (Most + 1),
                counts / (Most + 1) % (Most + 1),
                counts % (Most + 1),
                state % (XT + 1)
            );
        }
    }

    private static int StateOf(int a, int b, int k, int xk) =>
        (((((a * (Most + 1)) + b) * (Most + 1)) + k) * (XT + 1)) + xk;

    private static void Add(double[] masses, int a, int b, int k, int xk, double value)
    {
        if (value != 0 && a <= Most && b <= Most && k <= Most)
        {
            masses[StateOf(a, b, k, xk)] += value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flow(double[] from, double[] change)
    {
        if (!generatorByActive.TryGetValue(active, out Diagonal[]? generator))
        {
            generatorByActive[active] = generator = Generator();
        }

        // Four sums side by side, so that none waits on another.
        nuint lanes = (nuint)Vector<double>.Count;
        for (int state = 0; state < States; state += 4 * Vector<double>.Count)
        {
            Vector<double> a = Vector<double>.Zero,
                b = a,
                c = a,
                d = a;
            foreach (Diagonal diagonal in generator)
            {
                ref double rates = ref diagonal.Rates[state],
                    masses = ref from[Margin + state - diagonal.Shift];
                a += Vector.LoadUnsafe(ref rates) * Vector.LoadUnsafe(ref masses);
                b += Vector.LoadUnsafe(ref rates, lanes) * Vector.LoadUnsafe(ref masses, lanes);
                c += Vector.LoadUnsafe(ref rates, 2 * lanes) * Vector.LoadUnsafe(ref masses, 2 * lanes);
                d += Vector.LoadUnsafe(ref rates, 3 * lanes) * Vector.LoadUnsafe(ref masses, 3 * lanes);
            }

            Span<Vector<double>> sums = MemoryMarshal.Cast<double, Vector<double>>(change.AsSpan(state));
            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }
    }

    /// <summary>The generator by its diagonals. What would pass the largest count is lost.</summary>
    private Diagonal[] Generator()
    {
        Dictionary<int, double[]> diagonals = new() { [0] = new double[States] };
        ForEachState(
            (state, a, b, k, xk) =>
            {
                void Move(double rate, int toA, int toB, int toK, int toXK)
                {
                    diagonals[0][state] -= rate;
                    if (rate == 0 || toA > Most || toB > Most || toK > Most)
                    {
                        return;
                    }

                    int shift = StateOf(toA, toB, toK, toXK) - state;
                    double[] rates = diagonals.GetValueOrDefault(shift) ?? (diagonals[shift] = new double[States]);
                    rates[state + shift] += rate;
                }

                Move(release, a + 1, b, k, xk);
                Move(Hop * a, a - 1, b + 1, k, xk);
                Move(5 * Escape * Hop * a, a - 1, b, k, xk);
                Move(Hop * b, a + 1, b - 1, k, xk);
                Move(4 * Escape * Hop * b, a, b - 1, k, xk);
                Move(Entry * Hop * b, a, b - 1, k + 1, xk);
                Move(Degradation * k, a, b, k - 1, xk);
                Move(Binding * k * Math.Max(0, XT - active - xk), a, b, k - 1, xk + 1);
                Move(D0 * xk, a, b, k + 1, xk - 1);
                Move(boundDegradation * xk, a, b, k, xk - 1);
                diagonals[0][state] -= G0 * xk;
            }
        );
        return [.. diagonals.Select(diagonal => new Diagonal(diagonal.Key, diagonal.Value))];
    }

    /// <summary>The rate into each state from the one that is <paramref name="Shift"/> before it.</summary>
    private sealed record Diagonal(int Shift, double[] Rates);
}
