using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Paper;

/// <summary>
/// The paper's closed form, which takes J_s(t) for κ_s (X_T - X*). Against symbol 0, and anew in each slot:
/// dL_s/dt = [dX*/dt]₊ log(κ_s / κ_0) - g0 (X_T - X*) (κ_s - κ_0).
/// </summary>
internal sealed class KappaDetector(string name, FrontEnd x, double[] kappas, Alphabet alphabet)
    : LikelihoodDetector(name, Traits, alphabet)
{
    public const string DetectorName = "kappa";

    public static readonly DetectorTraits Traits = new(
        new Needs { Rises = EnzymaticReceiver.ActiveName, Integrated = [EnzymaticReceiver.ActiveName] },
        DetectorValue.Likelihood
    );

    public override IReadOnlyList<Formula> Integrands(IReadOnlyList<Formula> counts) => [x.XT - counts[0]];

    public override double[][] Series(Recording recording, CancellationToken cancellation)
    {
        double[] LogRatios(double rises, double inactive) =>
            Array.ConvertAll(kappas, kappa =>
                (rises * Math.Log(kappa / kappas[0])) - (x.G0 * (kappa - kappas[0]) * inactive)
            );

        Timeline timeline = recording.Timeline;
        double[] rises = timeline.SinceSlotStart(recording.Rises),
            inactive = timeline.SinceSlotStart(recording.Integrals[0]);
        return SeriesOf(timeline.Times, [.. rises.Zip(inactive, LogRatios)]);
    }
}
