namespace MolLink.Tests.Detection;

/// <summary>
/// The filter that the paper could not afford: over the count in every voxel of a line of three, whose last is the receiver.
/// It knows nothing of arrival rates or windows, and shares no code with the product.
/// </summary>
internal sealed class LatticeFilter
{
    public const double Hop = 2, Escape = 0.1, Entry = 0.8, Degradation = 2, Binding = 0.7, D0 = 1.5, G0 = 2;
    public const int XT = 3;

    // Counts in the transmitter's voxel, in the middle voxel, and of K. Their means are below 1.
    private const int Most = 11, States = (Most + 1) * (Most + 1) * (Most + 1) * (XT + 1);

    private readonly double release, boundDegradation;
    private double[] mass = new double[States];
    private double time;
    private int active;

    public LatticeFilter(double release, double boundDegradation) => (this.release, this.boundDegradation, mass[0]) = (release, boundDegradation, 1);

    public double LogLikelihood => Math.Log(mass.Sum());

    public double MeanXK => mass.Select((value, state) => value * (state % (XT + 1))).Sum() / mass.Sum();

    /// <summary>By Taylor's series, in steps short enough for it.</summary>
    public void AdvanceTo(double end)
    {
        while (time < end)
        {
            double step = Math.Min(0.05, end - time);
            double[] term = mass;
            mass = [.. mass];
            for (int order = 1; term.Max(Math.Abs) > 1e-13 * mass[0]; order++)
            {
                term = Flow(term, step / order);
                for (int state = 0; state < States; state++)
                {
                    mass[state] += term[state];
                }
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
            visit(state, counts / (Most + 1) / (Most + 1), counts / (Most + 1) % (Most + 1), counts % (Most + 1), state % (XT + 1));
        }
    }

    private static void Add(double[] masses, int a, int b, int k, int xk, double value)
    {
        if (value != 0 && a <= Most && b <= Most && k <= Most)
        {
            masses[(((((a * (Most + 1)) + b) * (Most + 1)) + k) * (XT + 1)) + xk] += value;
        }
    }

    private double[] Flow(double[] from, double step)
    {
        double[] change = new double[States];
        ForEachState((state, a, b, k, xk) =>
        {
            double here = from[state] * step;
            void Move(double rate, int toA, int toB, int toK, int toXK)
            {
                change[state] -= rate * here;
                Add(change, toA, toB, toK, toXK, rate * here);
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
            change[state] -= G0 * xk * here;
        });
        return change;
    }
}
