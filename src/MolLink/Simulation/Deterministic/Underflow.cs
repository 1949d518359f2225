namespace MolLink.Simulation;

/// <summary>Notices when a value that has decayed out of the range of numbers would multiply back into sight.</summary>
internal sealed class Underflow(int size)
{
    private const double Lost = 1e-280,
        NearlyLost = 1e-250,
        MostGrowth = 400;

    // For each value that is lost, the logarithm of the factor by which it has multiplied since it was least.
    private readonly double?[] growth = new double?[size];

    /// <summary>After a step, the place of such a value, if there is one.</summary>
    public int? Regrown(StepCurve step, Linearisation linear)
    {
        for (int place = 0; place < size; place++)
        {
            double before = Math.Abs(step.Origin[place]),
                after = Math.Abs(step.Origin[place] + step.Rises[^1][place]);
            if (growth[place] is not { } gained)
            {
                growth[place] = before is >= Lost and < NearlyLost && after < Lost ? 0 : null;
                continue;
            }

            gained = Math.Max(0, gained + (linear[place, place] * step.Length));
            bool isFed = after > NearlyLost * Math.Exp(gained) || (gained > 0 && IsCoupled(place, linear));
            growth[place] = isFed ? null : gained;
            if (growth[place] > MostGrowth)
            {
                return place;
            }
        }

        return null;
    }

    /// <summary>An event has given it a value.</summary>
    public void Forget(int place) => growth[place] = null;

    // Other values that bear on it even at 0 may well hold it there.
    private bool IsCoupled(int place, Linearisation linear) =>
        Enumerable.Range(0, size).Any(other => other != place && Math.Abs(linear[place, other]) > 1e-50);
}
