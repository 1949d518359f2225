using System.Numerics;

namespace MolLink.Simulation;

/// <summary>
/// Steps by Radau IIA, the L-stable collocation method of order 5 (Hairer and Wanner, Solving ODEs II, IV.8). The
/// defect of a step's cubic is the rates less its slope. Newton's iteration makes that 0 at the stages, and what is
/// left elsewhere measures the error.
/// </summary>
/// <param name="rates">The equations.</param>
/// <param name="tolerances">The error that each value may have.</param>
/// <param name="holdsCurve">Whether the whole curve must be within the tolerance, and not only its end.</param>
internal sealed class RadauStepper(NetworkRates rates, Tolerances tolerances, bool holdsCurve)
{
    private const int MostIterations = 12,
        StepsForAJacobian = 20;

    // Where in a step the cubic strays furthest.
    private const double WorstShare = 0.86;

    private const double MostEasing = 30;

    private readonly int size = rates.Size;
    private readonly Linearisation linear = new(rates.Size),
        linearAtEnd = new(rates.Size);
    private readonly ShiftedSystem<double> realSystem = new(rates.Size);
    private readonly ShiftedSystem<Complex> complexSystem = new(rates.Size);
    private readonly double[][] defects = [new double[rates.Size], new double[rates.Size], new double[rates.Size]];
    private readonly double[] point = new double[rates.Places],
        real = new double[rates.Size];
    private readonly Complex[] complex = new Complex[rates.Size];
    private StepCurve previous = new(rates.Size, rates.Places);
    private bool carriesOn;
    private int jacobianAge = StepsForAJacobian,
        iterations;
    private double factoredLength;

    /// <summary>Of the step that was last tried.</summary>
    public StepCurve Curve { get; private set; } = new(rates.Size, rates.Places);

    /// <summary>From the start of that step, or of one a little before it.</summary>
    public Linearisation Linear => linear;

    /// <summary>Gives the step's error as a share of what is allowed; infinite when it cannot be solved.</summary>
    public double Try(double start, double end, double length, double[] values)
    {
        bool isFresh = jacobianAge is 0 or >= StepsForAJacobian;
        if (jacobianAge >= StepsForAJacobian)
        {
            Linearise(start, values);
        }

        // The matrix only guides Newton's iteration, so one for nearly this length serves.
        if (Math.Abs(length - factoredLength) > 0.01 * factoredLength)
        {
            factoredLength = length;
            realSystem.Factor(RadauBasis.Real.Eigenvalue.Real / factoredLength, linear);
            complexSystem.Factor(RadauBasis.Pair.Eigenvalue / factoredLength, linear);
        }

        // A cubic says nothing of what lies many times its own length ahead.
        carriesOn &= length < 20 * previous.Length;
        Curve.Begin(start, end, length, values, carriesOn ? previous : null);
        tolerances.PassOnRounding(linear, Curve);
        double error = Converges() && !DampsGrowth() ? Error() : double.PositiveInfinity;
        if (error <= 1)
        {
            return error;
        }

        jacobianAge = isFresh ? 0 : StepsForAJacobian;
        carriesOn &= double.IsFinite(error);
        return isFresh || double.IsFinite(error) ? error : Try(start, end, length, values);
    }

    /// <summary>The next step starts where the last one ended.</summary>
    public void Accept()
    {
        (previous, Curve, carriesOn) = (Curve, previous, true);
        jacobianAge = iterations > 3 ? StepsForAJacobian : jacobianAge + 1;
    }

    /// <summary>The values or the laws have jumped, so nothing of earlier steps holds.</summary>
    public void Restart() => (carriesOn, jacobianAge) = (false, StepsForAJacobian);

    private void Linearise(double time, double[] values)
    {
        rates.Slopes(time, values, real);
        tolerances.UpdateFloors(time, values, real);

        // The slope of a root grows without bound near 0. Take the one at the smallest value that matters.
        values.CopyTo(point, 0);
        for (int i = 0; i < size; i++)
        {
            double least = tolerances.Negligible(i, real[i]);
            point[i] = point[i] != 0 && Math.Abs(point[i]) < least ? least : point[i];
        }

        rates.Linearise(Math.BitIncrement(time), point, linear);
        tolerances.UpdateRates(time, linear);
        (jacobianAge, factoredLength) = (0, 0);
    }

    /// <summary>A long step damps what should grow fast, and in a value that is still tiny no error shows it.</summary>
    private bool DampsGrowth() =>
        Enumerable.Range(0, size).Any(i => Outgrows(i) && tolerances.IsOutOfSight(i, Curve.Origin[i]));

    private bool Outgrows(int place) => Curve.Steepest[place] > 0 && linear[place, place] * Curve.Length > 1;

    private bool Converges()
    {
        double last = double.PositiveInfinity;
        for (iterations = 1; iterations <= MostIterations; iterations++)
        {
            // Without a guess, the first pass has not yet seen what moves because something else does.
            double change = Iterate(),
                rate = change / last;
            bool isSettled =
                iterations == 1
                    ? carriesOn && change < 1e-3
                    : change < 1e-3 || (rate < 1 && change * Math.Max(rate / (1 - rate), 0.1) < 3e-3);
            if (isSettled)
            {
                return true;
            }

            if (!double.IsFinite(change) || (iterations > 2 && rate >= 1))
            {
                return change < 0.03;
            }

            last = change;
        }

        return false;
    }

    /// <summary>One correction of the stages. Gives its size as a share of what is allowed.</summary>
    private double Iterate()
    {
        Array.Clear(Curve.Steepest);
        for (int stage = 0; stage < defects.Length; stage++)
        {
            Defect(StepCurve.Nodes[stage], defects[stage]);
        }

        (Complex[] toReal, Complex[] toPair) = (RadauBasis.Real.Left, RadauBasis.Pair.Left);
        for (int i = 0; i < size; i++)
        {
            (double first, double second, double last) = (defects[0][i], defects[1][i], defects[2][i]);
            real[i] = (toReal[0].Real * first) + (toReal[1].Real * second) + (toReal[2].Real * last);
            complex[i] = (toPair[0] * first) + (toPair[1] * second) + (toPair[2] * last);
        }

        realSystem.Solve(real);
        complexSystem.Solve(complex);
        for (int i = 0; i < size; i++)
        {
            double largest = 0;
            for (int stage = 0; stage < defects.Length; stage++)
            {
                double correction =
                    (RadauBasis.Real.Right[stage].Real * real[i])
                    + (2 * (RadauBasis.Pair.Right[stage] * complex[i]).Real);
                Curve.Rises[stage][i] += correction;
                largest = Math.Max(largest, Math.Abs(correction));
            }

            real[i] = largest;
        }

        return ShareOfAllowed(real);
    }

    private double Error()
    {
        bool needsRounding = tolerances.IsUnsettled(Curve.Start) || tolerances.LeansOnRounding(Curve);
        bool isStiff = Enumerable.Range(0, size).Any(place => Stiffness(linear, place) > MostEasing);
        if (needsRounding || isStiff)
        {
            Curve.ValuesAt(Curve.End, point);
            rates.Linearise(Curve.End, point, linearAtEnd);
        }

        if (isStiff && Enumerable.Range(0, size).Any(HasEased))
        {
            return double.PositiveInfinity;
        }

        if (needsRounding)
        {
            tolerances.ReviseRounding(linearAtEnd, Curve);
            tolerances.PassOnRounding(linearAtEnd, Curve);
        }

        double error = ErrorAt(0, []);
        if (error is > 1 and < double.PositiveInfinity && !Enumerable.Range(0, size).Any(Outgrows))
        {
            // A very stiff value that starts a little off its track shows that offset as an error, in any step.
            error = Math.Min(error, ErrorAt(0, [.. real]));
        }

        return holdsCurve && error <= 1 ? Math.Max(error, ErrorAt(WorstShare, [])) : error;
    }

    private double Stiffness(Linearisation at, int place) => 1 + (Math.Abs(at[place, place]) * Curve.Length);

    /// <summary>A far too stiff matrix shrinks corrections and errors alike, and would pass any guess.</summary>
    private bool HasEased(int place) => Stiffness(linear, place) > MostEasing * Stiffness(linearAtEnd, place);

    private double ErrorAt(double share, ReadOnlySpan<double> offset)
    {
        Defect(share, real, offset);
        realSystem.Solve(real);
        return ShareOfAllowed(real);
    }

    private void Defect(double share, double[] defect, ReadOnlySpan<double> offset = default)
    {
        (StepCurve.Weights value, StepCurve.Weights slope) = StepCurve.WeightsAt(share);
        Curve.Origin.CopyTo(point, 0);
        for (int i = 0; i < size; i++)
        {
            point[i] += Curve.Sum(value, i) + (offset.IsEmpty ? 0 : offset[i]);
        }

        // The input may jump at either end of a step, and the step must not see the other side.
        double length = Curve.Length,
            time = Math.Max(Curve.Start + (share * length), Math.BitIncrement(Curve.Start));
        rates.Slopes(Math.Min(time, Math.Max(Math.BitDecrement(Curve.End), Curve.Start)), point, defect);
        for (int i = 0; i < size; i++)
        {
            Curve.Steepest[i] = Math.Max(Curve.Steepest[i], Math.Abs(defect[i]));
            defect[i] -= Curve.Sum(slope, i) / length;
        }
    }

    private double ShareOfAllowed(double[] errors)
    {
        double most = 0;
        for (int i = 0; i < size; i++)
        {
            most = Math.Max(most, Math.Abs(errors[i]) / tolerances.Allowed(i, Curve));
        }

        return double.IsNaN(most) ? double.PositiveInfinity : most;
    }
}
