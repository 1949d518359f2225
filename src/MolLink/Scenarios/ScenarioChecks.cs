using MolLink.Receivers;
using MolLink.Units;
using static System.FormattableString;

namespace MolLink;

/// <summary>The range of every value of a scenario, whether it came from a file or from code.</summary>
internal static partial class ScenarioChecks
{
    public const string PaperOnly = "this belongs to the paper's circuit, and the scenario has a receiver of its own; remove it";

    /// <summary>In µm. Between these, the volume and the hop rate stay far from the ends of a double.</summary>
    private const double NarrowestVoxel = 1e-6, WidestVoxel = 1e6;

    /// <summary>For values that others are divided by, or that have no limit of their own.</summary>
    private const double Smallest = 1e-15, Largest = 1e15;

    private const double RarestSymbol = 1e-6;

    /// <exception cref="ScenarioException">For the first value that cannot be used.</exception>
    public static void Check(Scenario s)
    {
        ArgumentNullException.ThrowIfNull(s);
        Present("name", s.Name);
        CheckMedium(Present("medium", s.Medium));
        CheckTransmitter(Present("transmitter", s.Transmitter), s.Medium);
        CheckReceiver(Present("receiver", s.Receiver), s.Medium);
        CheckInterferers(Present("interferers", s.Interferers), s.Medium);
        CheckTransport(s.Medium);
        CheckShapes(s);
        CheckMeasured(s);
        CheckCircuit(Present("circuit", s.Circuit), s.Omega);
        CheckDesign(Present("design", s.Design), s.Circuit, s.Omega);
        CheckDecision(Present("decision", s.Decision));
        CheckAlphabet(s);
        if (s.Stream is { } stream)
        {
            StreamChecks.Check(stream, s, s.Transmitter.Strengths.Count);
        }

        CheckOptimize(Present("optimize", s.Optimize));
        if (s.Receiver.Network is { } own)
        {
            CheckNetwork(own, s);
        }
    }

    /// <summary>What rounding to whole molecules changes in a checked scenario, beyond the usual rounding of a concentration.</summary>
    public static IReadOnlyList<string> Notices(Scenario s)
    {
        List<string> notices = [];

        // A level given as a number is a mean, and is not rounded.
        foreach (var level in (s.Design.Levels ?? []).Where(level => level.IsConcentration))
        {
            Note("design.levels", level);
        }

        foreach (var key in CircuitKey.All)
        {
            Note("circuit." + key.Name, key.Kind == ConstantKind.Amount ? key.Get(s.Circuit) : null);
        }

        foreach ((string species, Amount amount) in s.Receiver.Network?.Initial ?? new Dictionary<string, Amount>())
        {
            Note(NetworkKeys.Start(species), amount);
        }

        return notices;

        void Note(string key, Amount? given)
        {
            if (given is { IsConcentration: false } count && !double.IsInteger(count.Value))
            {
                notices.Add(Invariant($"{key}: {count.Value} molecules is rounded to {count.Count(s.Omega)}"));
            }
            else if (given is { IsConcentration: true, Value: > 0 } concentration && concentration.Count(s.Omega) == 0)
            {
                notices.Add(Invariant($"{key}: {concentration.Value} nM is {concentration.Value * s.Omega:G3} molecules in the receiver, which is rounded to 0"));
            }
        }
    }

    private static double HopRate(Medium medium) => medium.Diffusion / (medium.VoxelWidth * medium.VoxelWidth);

    private static void CheckMedium(Medium medium)
    {
        var size = medium.Voxels;
        double voxels = (double)size.X * size.Y * size.Z;
        Require(size is { X: >= 1, Y: >= 1, Z: >= 1 }, "medium.voxels", $"{size} must have at least 1 voxel along each axis");
        Require(voxels <= Limits.Voxels, "medium.voxels", $"{size} is {voxels:N0} voxels, and the limit is {Limits.Voxels:N0}");
        Within("medium.voxel_width", medium.VoxelWidth, NarrowestVoxel, WidestVoxel, Dimension.Micrometres);
        Within("medium.diffusion", medium.Diffusion, 0, Limits.Rate * medium.VoxelWidth * medium.VoxelWidth, Dimension.Diffusion);
        ShareOfHopRate("medium.escape", medium.Escape, medium);
        Rate("medium.background", medium.Background);
        Require(medium.Start is MediumStart.Empty or MediumStart.Steady, "medium.start", $"must be empty or steady");
    }

    private static void CheckTransmitter(Transmitter transmitter, Medium medium)
    {
        Inside("transmitter.voxel", transmitter.Voxel, medium.Voxels);
        Within("transmitter.duration", transmitter.Duration, 0, Limits.Seconds, Dimension.Seconds);
        if (transmitter is TranslationTransmitter cell)
        {
            EachSymbol("transmitter.mrna", cell.Mrna, (key, count) => Within(key, count, 0, Limits.Molecules, Dimension.Molecules));
            Rate("transmitter.translation", cell.Translation);
            Rate("transmitter.degradation", cell.Degradation);
            Rate("transmitter.encapsulation", cell.Encapsulation);
        }
        else if (transmitter is PoissonTransmitter source)
        {
            EachSymbol("transmitter.release", source.Release, Rate);
        }
    }

    private static void CheckReceiver(Receiver receiver, Medium medium)
    {
        Inside("receiver.voxel", receiver.Voxel, medium.Voxels);
        ShareOfHopRate("receiver.entry", receiver.Entry, medium);
        Rate("receiver.degradation", receiver.Degradation);
        Rate("receiver.bound_degradation", receiver.BoundDegradation);
    }

    private static void CheckNetwork(ReceiverNetwork own, Scenario s)
    {
        Require(s.Receiver.BoundDegradation == 0, "receiver.bound_degradation", $"{PaperOnly}");
        Require(s.Receiver.BackEnd, "receiver.back_end", $"{PaperOnly}");
        Require(s.Design == new DesignInputs(), "design", $"{PaperOnly}");
        Require(s.Circuit == new CircuitConstants(), "circuit", $"{PaperOnly}");
        Present(NetworkKeys.Input, own.Input);
        Present(NetworkKeys.Output, own.Output);
        Present(NetworkKeys.Report, own.Report);
        Within(NetworkKeys.OutputScale, own.OutputScale, Smallest, Largest);
        int written = Present(NetworkKeys.Reactions, own.Reactions).Count + Present(NetworkKeys.Constants, own.Constants).Count;
        Require(own.Sbml is null || written == 0, NetworkKeys.Sbml, $"give this or [reactions] and [constants], not both; [parameters] changes the values of an SBML file");
        Require(Enum.IsDefined(own.Amounts), NetworkKeys.Amounts, $"must be auto, counts or units");
        Require(own.Sbml is not null || (own.Amounts == SbmlAmounts.Auto && !own.ScaleToVoxel), own.ScaleToVoxel ? NetworkKeys.ScaleToVoxel : NetworkKeys.Amounts, $"this is for an SBML file; remove it");
        foreach ((string id, double value) in Present(NetworkKeys.Parameters, own.Parameters))
        {
            Require(own.Sbml is not null, NetworkKeys.Parameter(id), $"[parameters] is for an SBML file; the rates of [reactions] go under [constants]");
            Within(NetworkKeys.Parameter(id), value, double.MinValue, double.MaxValue);
        }

        foreach ((string species, Amount amount) in Present(NetworkKeys.Initial, own.Initial))
        {
            Countable(NetworkKeys.Start(species), amount, s.Omega);
        }

        _ = new UserReceiver(s);
        Require(
            own.OutputScale is not null || s.Decision.Threshold.Kind != ThresholdKind.LogLikelihoodRatio,
            "decision.threshold",
            $"a plain number is a log-likelihood ratio, which needs {NetworkKeys.OutputScale}; give that, or a count such as \"30 molecules\", or \"best\"");
    }

    private static void CheckCircuit(CircuitConstants circuit, double omega)
    {
        foreach (var constant in CircuitKey.All)
        {
            string key = "circuit." + constant.Name;
            switch (constant.Kind, constant.Get(circuit))
            {
                case (ConstantKind.Amount, { } amount): Countable(key, amount, omega); break;
                case (ConstantKind.Rate, { } rate): Rate(key, rate.Value); break;
                case (ConstantKind.Binding, { } binding): Within(key, binding.Value, 0, Limits.Rate, Dimension.RateConstant(2)); break;
                case (ConstantKind.Number, { } number): Within(key, number.Value, Smallest, Largest); break;
            }
        }

        Require(circuit.XT?.Count(omega) is null or >= 1, "circuit.X_T", $"this rounds to no molecules, and the receiver needs at least 1");
    }

    private static void CheckDesign(DesignInputs design, CircuitConstants circuit, double omega)
    {
        if (design.Levels is not null)
        {
            EachSymbol("design.levels", design.Levels, (key, level) => Countable(key, level, omega));
        }

        Within("design.H_M0", design.HM0, Smallest, Largest, Dimension.Nanomolar);
        Within("design.gamma", design.Gamma, Smallest, Largest);
        Require(design.Kappa is KappaForm.Published or KappaForm.Corrected, "design.kappa", $"must be published or corrected");
        Require(design.Fill is > 0 and < 1, "design.fill", $"{design.Fill} must be above 0 and below 1");
        Require(design.HM0 is null || circuit.A0 is null, "design.H_M0", $"this and circuit.a0 fix the same quantity; give only one of them");
        Require(design.Gamma is null || circuit.GMinus is null, "design.gamma", $"this and circuit.g_minus fix the same quantity; give only one of them");
    }

    private static void CheckDecision(Decision decision)
    {
        bool counted = decision.Threshold.Kind == ThresholdKind.Molecules;
        foreach (double level in decision.Threshold.Values)
        {
            Within("decision.threshold", level, counted ? 0 : -Largest, Largest, counted ? Dimension.Molecules : Dimension.None);
        }

        Within("decision.until", decision.Until, 0, Limits.Seconds, Dimension.Seconds);
        Within("decision.every", decision.Every, Smallest, Limits.Seconds, Dimension.Seconds);

        // The quotient of a whole number of steps can land a rounding error above it.
        double times = Math.Ceiling(decision.Until / decision.Every * (1 - 1e-12)) + 1;
        Require(
            times <= Limits.OutputTimes,
            "decision.every",
            $"every {decision.Every} s until {decision.Until} s is {times:N0} output times, and the limit is {Limits.OutputTimes:N0}; raise decision.every or lower decision.until");
    }

    private static void CheckOptimize(OptimizeSettings settings)
    {
        Within(OptimizeSettings.MaxBindingKey, settings.MaxBinding, Smallest, Limits.Rate, Dimension.RateConstant(2));
        Within(OptimizeSettings.MaxRateKey, settings.MaxRate, Smallest, Limits.Rate, Dimension.RateConstant(1));
        Within(OptimizeSettings.EventsKey, settings.Events, 1, Limits.EventsPerTrial);
        Present(OptimizeSettings.RangesTable, settings.Ranges);
        foreach (IReadOnlyList<double> levels in Present(OptimizeSettings.TransmittersKey, settings.Transmitters))
        {
            EachSymbol(OptimizeSettings.TransmittersKey, levels, (key, level) => Within(key, level, 0, Largest));
        }
    }

    private static void EachSymbol<T>(string key, IReadOnlyList<T> values, Action<string, T> check)
    {
        Require(Present(key, values).Count is >= 2 and <= Limits.Symbols, key, $"expected 2 values or more, one for each of at most {Limits.Symbols} symbols, not {values.Count}");
        foreach (T value in values)
        {
            check(key, value);
        }
    }

    private static void CheckAlphabet(Scenario s)
    {
        static bool Rise(IReadOnlyList<double> values) => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
        int symbols = s.Transmitter.Strengths.Count;
        Require(symbols == 2 || s.Channel is { Kind: Measurement.ArrivalRate } || Rise(s.Transmitter.Strengths), s.Transmitter is PoissonTransmitter ? "transmitter.release" : "transmitter.mrna", $"more than two symbols must be listed from the weakest to the strongest, with no two alike");
        if (s.Transmitter.Priors is { } priors)
        {
            Require(priors.Count == symbols, "transmitter.priors", $"expected {symbols} values, one for each symbol, not {priors.Count}");
            EachSymbol("transmitter.priors", priors, (key, prior) => Within(key, prior, RarestSymbol, 1));
            Require(Math.Abs(priors.Sum() - 1) <= 0.005, "transmitter.priors", $"these add up to {priors.Sum():G6}, and must add up to 1");
        }

        int levels = s.Design.Levels?.Count ?? 2;
        Require(levels == 2 || levels == symbols, "design.levels", $"expected 2 values{(symbols > 2 ? ", or" : ",")} one for each symbol, not {levels}");

        // A single threshold may be the default, so it is refused only where a circuit decides.
        IReadOnlyList<double> thresholds = s.Decision.Threshold.Values;
        Require(thresholds.Count == 1 || thresholds.Count == symbols - 1, "decision.threshold", $"{symbols} symbols need {symbols - 1}, not {thresholds.Count}");
        Require(Rise(thresholds), "decision.threshold", $"each threshold must be above the one before");
    }

    private static void Inside(string key, Voxel voxel, Voxel size) => Require(
        voxel is { X: >= 1, Y: >= 1, Z: >= 1 } && voxel.X <= size.X && voxel.Y <= size.Y && voxel.Z <= size.Z,
        key,
        $"{voxel} is outside the lattice, whose voxels run from [1, 1, 1] to {size}");

    private static void Countable(string key, Amount amount, double omega) =>
        Within(key, amount.Value, 0, Limits.Molecules / (amount.IsConcentration ? omega : 1), amount.IsConcentration ? Dimension.Nanomolar : Dimension.Molecules);

    private static void ShareOfHopRate(string key, double share, Medium medium) => Within(key, share, 0, Limits.Rate / Math.Max(1, HopRate(medium)));

    private static void Rate(string key, double rate) => Within(key, rate, 0, Limits.Rate, Dimension.RateConstant(1));

    private static void Within(string key, double? given, double least, double most, Dimension unit = default)
    {
        if (given is not { } value || (value >= least && value <= most))
        {
            return;
        }

        string problem = !double.IsFinite(value) ? "is not a finite number"
            : value > most ? $"is above the limit of {new Quantity(most, unit)}"
            : least == 0 ? "must not be negative"
            : least > 0 && value <= 0 ? "must be above 0"
            : $"is below the limit of {new Quantity(least, unit)}";
        throw new ScenarioException(key, $"{new Quantity(value, unit)} {problem}");
    }

    private static T Present<T>(string key, T? value)
        where T : class => value ?? throw new ScenarioException(key, "must not be null");

    private static void Require(bool holds, string key, FormattableString reason)
    {
        if (!holds)
        {
            throw new ScenarioException(key, Invariant(reason));
        }
    }
}
