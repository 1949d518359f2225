using MolLink.Receivers;
using MolLink.Units;
using static MolLink.ValueChecks;

namespace MolLink;

/// <summary>The receiver: the paper's circuit and its design, or a network of the user's own.</summary>
internal static class ReceiverChecks
{
    public const string PaperOnly =
        "this belongs to the paper's circuit, and the scenario has a receiver of its own; remove it";

    public static void CheckReceiver(Receiver receiver, Medium medium)
    {
        Inside("receiver.voxel", receiver.Voxel, medium.Voxels);
        ShareOfHopRate("receiver.entry", receiver.Entry, medium);
        Rate("receiver.degradation", receiver.Degradation);
        Rate("receiver.bound_degradation", receiver.BoundDegradation);
    }

    public static void CheckNetwork(ReceiverNetwork own, Scenario s)
    {
        Require(s.Receiver.BoundDegradation == 0, "receiver.bound_degradation", $"{PaperOnly}");
        Require(s.Receiver.BackEnd, "receiver.back_end", $"{PaperOnly}");
        Require(s.Design == new DesignInputs(), "design", $"{PaperOnly}");
        Require(s.Circuit == new CircuitConstants(), "circuit", $"{PaperOnly}");
        Present(NetworkKeys.Input, own.Input);
        Present(NetworkKeys.Output, own.Output);
        Present(NetworkKeys.Report, own.Report);
        Within(NetworkKeys.OutputScale, own.OutputScale, Smallest, Largest);
        int written =
            Present(NetworkKeys.Reactions, own.Reactions).Count + Present(NetworkKeys.Constants, own.Constants).Count;
        Require(
            own.Sbml is null || written == 0,
            NetworkKeys.Sbml,
            $"give this or [reactions] and [constants], not both; [parameters] changes the values of an SBML file"
        );
        Require(Enum.IsDefined(own.Amounts), NetworkKeys.Amounts, $"must be auto, counts or units");
        Require(
            own.Sbml is not null || (own.Amounts == SbmlAmounts.Auto && !own.ScaleToVoxel),
            own.ScaleToVoxel ? NetworkKeys.ScaleToVoxel : NetworkKeys.Amounts,
            $"this is for an SBML file; remove it"
        );
        foreach ((string id, double value) in Present(NetworkKeys.Parameters, own.Parameters))
        {
            Require(
                own.Sbml is not null,
                NetworkKeys.Parameter(id),
                $"[parameters] is for an SBML file; the rates of [reactions] go under [constants]"
            );
            Within(NetworkKeys.Parameter(id), value, double.MinValue, double.MaxValue);
        }

        foreach ((string species, Amount amount) in Present(NetworkKeys.Initial, own.Initial))
        {
            Countable(NetworkKeys.Start(species), amount, s.Omega);
        }

        // Building the receiver checks its reactions.
        _ = new UserReceiver(s);
        Require(
            own.OutputScale is not null || s.Decision.Threshold.Kind != ThresholdKind.LogLikelihoodRatio,
            "decision.threshold",
            $"a plain number is a log-likelihood ratio, which needs {NetworkKeys.OutputScale}",
            $"give that, or a count such as \"30 molecules\", or \"best\""
        );
    }

    public static void CheckCircuit(CircuitConstants circuit, double omega)
    {
        foreach (var constant in CircuitKey.All)
        {
            string key = "circuit." + constant.Name;
            switch (constant.Kind, constant.Get(circuit))
            {
                case (ConstantKind.Amount, { } amount):
                    Countable(key, amount, omega);
                    break;
                case (ConstantKind.Rate, { } rate):
                    Rate(key, rate.Value);
                    break;
                case (ConstantKind.Binding, { } binding):
                    Within(key, binding.Value, 0, Limits.Rate, Dimension.RateConstant(2));
                    break;
                case (ConstantKind.Number, { } number):
                    Within(key, number.Value, Smallest, Largest);
                    break;
            }
        }

        Require(
            circuit.XT?.Count(omega) is null or >= 1,
            "circuit.X_T",
            $"this rounds to no molecules, and the receiver needs at least 1"
        );
    }

    public static void CheckDesign(DesignInputs design, CircuitConstants circuit, double omega)
    {
        if (design.Levels is not null)
        {
            EachSymbol("design.levels", design.Levels, (key, level) => Countable(key, level, omega));
        }

        Within("design.H_M0", design.HM0, Smallest, Largest, Dimension.Nanomolar);
        Within("design.gamma", design.Gamma, Smallest, Largest);
        Require(
            design.Kappa is KappaForm.Published or KappaForm.Corrected,
            "design.kappa",
            $"must be published or corrected"
        );
        Require(design.Fill is > 0 and < 1, "design.fill", $"{design.Fill} must be above 0 and below 1");
        Require(
            design.HM0 is null || circuit.A0 is null,
            "design.H_M0",
            $"this and circuit.a0 fix the same quantity; give only one of them"
        );
        Require(
            design.Gamma is null || circuit.GMinus is null,
            "design.gamma",
            $"this and circuit.g_minus fix the same quantity; give only one of them"
        );
    }
}
