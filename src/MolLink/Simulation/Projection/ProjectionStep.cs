using System.Runtime.CompilerServices;

namespace MolLink.Simulation;

/// <summary>
/// One step of the master equation by uniformisation, for arrival rates that are cubics in time. With Λ above every
/// state's total rate, exp(Λt) p(t) is summed as a power series in t. Its terms do not cancel, so even the smallest
/// chances keep their digits. An entry of a term that would add less than the cut-off is dropped, and counted.
/// </summary>
/// <param name="space">Grows as the terms reach new states.</param>
/// <param name="cutOff">A chance.</param>
internal sealed class ProjectionStep(StateSpace space, double cutOff)
{
    /// <summary>The largest Λt, whose exponential must fit a double with room to spare.</summary>
    public const double MostEvents = 500;

    // A term depends on the four before it, one for each power of time in the arrival rate.
    private const int Degree = 4,
        MostTerms = 2000;

    // What a state costs besides its jumps, in jumps.
    private const int WorkOfAState = 4;

    private readonly double[][] terms =
    [
        [],
        [],
        [],
        [],
        [],
    ];
    private double[] sum = [];

    /// <summary>The distribution after the step, by state.</summary>
    public double[] Result { get; private set; } = [];

    /// <summary>A bound on the step's error, summed over all states.</summary>
    public double Dropped { get; private set; }

    /// <summary>The largest total propensity that the step met. Not a number if a law gave none.</summary>
    public double FastestExit { get; private set; }

    /// <summary>The jumps that all steps so far have followed.</summary>
    public double Work { get; private set; }

    /// <summary>The part of <see cref="Work"/> that the last step's largest term took.</summary>
    public double WorkOfATerm { get; private set; }

    /// <param name="chances">The distribution before the step.</param>
    /// <param name="length">Of the step.</param>
    /// <param name="arrivals">By input, its rate's coefficients in powers of the share of the step gone by.</param>
    /// <param name="exitLimit">The part of Λ that is for the reactions.</param>
    /// <param name="mayGoOn">Is asked before each term.</param>
    /// <returns>False if it was stopped, or met a state whose reactions are faster than the limit.</returns>
    public bool Take(double[] chances, double length, double[][] arrivals, double exitLimit, Func<bool> mayGoOn)
    {
        double uniformRate = exitLimit + arrivals.Sum(powers => powers.Sum(Math.Abs));
        double decay = Math.Exp(-uniformRate * length);
        double[] worth = Worth(uniformRate * length, decay);
        Start(chances);
        for (int order = 0, emptyTerms = 0; emptyTerms < Degree; order++)
        {
            emptyTerms = Prune(worth[order]) ? 0 : emptyTerms + 1;
            if (!(FastestExit <= exitLimit) || order == MostTerms - 1 || !mayGoOn())
            {
                return false;
            }

            Fit();
            WriteNextTerm(length / (order + 1), uniformRate, arrivals);
        }

        Result = [.. sum.Take(space.Count).Select(value => value * decay)];
        return true;
    }

    /// <summary>For each order, the chance that a unit in its term comes to, with all that follows from it.</summary>
    private static double[] Worth(double events, double decay)
    {
        double[] worth = new double[MostTerms];
        double following = 0;
        for (int order = MostTerms - 1; order >= 0; order--)
        {
            following = 1 + (following * events / (order + 1));
            worth[order] = following * decay;
        }

        return worth;
    }

    private void Start(double[] chances)
    {
        Fit();
        Array.ForEach(terms, Array.Clear);
        Array.Clear(sum);
        chances.CopyTo(terms[0], 0);
        Dropped = FastestExit = WorkOfATerm = 0;
    }

    private void Fit()
    {
        if (sum.Length >= space.Count)
        {
            return;
        }

        int room = space.Count + (space.Count / 2);
        Array.Resize(ref sum, room);
        for (int age = 0; age < terms.Length; age++)
        {
            Array.Resize(ref terms[age], room);
        }
    }

    /// <summary>Drops the newest term's small entries, and adds the others to the sum. False if none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Prune(double worth)
    {
        double[] newest = terms[0];
        double smallest = cutOff / worth,
            dropped = 0,
            fastest = FastestExit;
        bool isAnyLeft = false;
        for (int state = 0, count = space.Count; state < count; state++)
        {
            double size = Math.Abs(newest[state]);
            if (size < smallest)
            {
                dropped += size;
                newest[state] = 0;
                continue;
            }

            ref readonly StateSpace.Exits exits = ref space.AllExits[state];
            double propensity = exits.IsExpanded ? exits.Propensity : space.Expand(state);
            fastest = propensity <= fastest ? fastest : Math.Max(fastest, propensity);
            sum[state] += newest[state];
            isAnyLeft = true;
        }

        Dropped += dropped * worth;
        FastestExit = fastest;
        return isAnyLeft;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteNextTerm(double scale, double uniformRate, double[][] arrivals)
    {
        (double[] newest, double[] second, double[] third, double[] oldest) = (terms[0], terms[1], terms[2], terms[3]);
        (double constant, double linear, double square, double cube) = (
            arrivals[0][0],
            arrivals[0][1],
            arrivals[0][2],
            arrivals[0][3]
        );
        double[] next = terms[Degree];
        Array.Clear(next, 0, space.Count);
        ReadOnlySpan<StateSpace.Exits> allExits = space.AllExits;
        ReadOnlySpan<StateSpace.Jump> jumps = space.AllJumps;
        long work = allExits.Length;
        for (int state = 0; state < allExits.Length; state++)
        {
            double own = scale * newest[state];
            double arriving =
                (constant * own)
                + (scale * ((linear * second[state]) + (square * third[state]) + (cube * oldest[state])));
            if (own == 0 && arriving == 0)
            {
                continue;
            }

            ref readonly StateSpace.Exits exits = ref allExits[state];
            next[state] += ((uniformRate - exits.Propensity) * own) - arriving;
            next[exits.AfterArrival] += arriving;
            foreach (StateSpace.Jump jump in jumps[exits.First..exits.End])
            {
                next[jump.Target] += own * jump.Propensity;
            }

            work += WorkOfAState + exits.End - exits.First;
        }

        for (int input = 1; input < arrivals.Length; input++)
        {
            AddFurtherArrivals(next, scale, input, arrivals[input]);
            work += allExits.Length;
        }

        Array.Copy(terms, 0, terms, 1, Degree);
        terms[0] = next;
        Work += work;
        WorkOfATerm = Math.Max(WorkOfATerm, work);
    }

    /// <summary>The first input, which is mostly the only one, shares the reactions' pass over the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFurtherArrivals(double[] next, double scale, int input, double[] powers)
    {
        for (int state = 0; state < space.Count; state++)
        {
            double arriving = 0;
            for (int age = 0; age < Degree; age++)
            {
                arriving += scale * powers[age] * terms[age][state];
            }

            if (arriving != 0)
            {
                next[state] -= arriving;
                next[space.AfterFurtherArrival(state, input)] += arriving;
            }
        }
    }
}
