using MathNet.Numerics;

namespace MolLink.Tests.Rare;

/// <summary>A link, and the rates that a formula gives for one of its detectors at its last time.</summary>
internal sealed record KnownLink(Scenario Scenario, string Detector, double Ber, double Ser)
{
    /// <summary>By the symbol sent, then the symbol decided; null where it is not worked out.</summary>
    public double[][]? Confusion { get; init; }
}

/// <summary>
/// Links in one voxel, whose reactions are of first order. Given the message, each count is then Poisson, so an error
/// rate is a sum over messages. None of this uses the product's channel, filters or master equation.
/// </summary>
internal static class PoissonLinks
{
    public const string Link = """
        transmitter = { kind = "poisson", voxel = [1, 1, 1], release = ["1 /s", "4 /s"] }
        medium = { voxels = [1, 1, 1], voxel_width = "1 um" }
        receiver = { voxel = [1, 1, 1], input = "L", output = "C" }
        decision = { until = "10 s", every = "10 s" }
        [reactions]
        "L -> C" = "0.5 /s"
        """;

    private const double Period = 10,
        Conversion = 0.5;

    // Of an arrival rate of 1 in one slot: the C that it makes within that slot, and the L that it leaves.
    private static readonly double Left = (1 - Math.Exp(-Conversion * Period)) / Conversion,
        Made = Period - Left;

    public static KnownLink Named(string name) =>
        name switch
        {
            "levels" => Levels(),
            "interferers" => Interferers(),
            "steady start" => SteadyStart(),
            "limit with a background" => LimitWithBackground(),
            "limit with interferers" => LimitWithInterferers(),
            "limit of levels in a stream" => LimitOfStream(),
            "stream with a reset" => Stream(["stream.reset=ideal"], Messages(6, [0.5, 0.5])),
            "stream read by its rise" => Stream(
                ["stream.decide=rise", "transmitter.priors=[0.9,0.1]"],
                Messages(6, [0.9, 0.1])
            ),
            "stream of given symbols" => Stream(
                ["stream.reset=ideal", "stream.symbols=[1,1,0,0]"],
                [([1, 1, 0, 0, 1, 1], 1)]
            ),
            "stream that remembers" => StreamThatRemembers(),
            "stream that loses its enzyme" => StreamThatLosesItsEnzyme(),
            _ => throw new ArgumentException(name),
        };

    private static KnownLink Levels()
    {
        double[] rates = [0.1, 5, 17, 36],
            priors = [0.6, 0.25, 0.1, 0.05];
        int[] thresholds = [10, 80, 205];
        Scenario scenario = Parse(
            "transmitter.release=[0.1/s,5/s,17/s,36/s]",
            "transmitter.priors=[0.6,0.25,0.1,0.05]",
            "decision.threshold=[10molecules,80molecules,205molecules]"
        );
        return OfLevels(scenario, "circuit", priors, [.. rates.Select(rate => Decisions(rate * Made, thresholds))]);
    }

    private static KnownLink Interferers()
    {
        double[] added = [0, 1, 0.5, 1.5];
        double rate = added.Average(more => Wrong((1.5 + more) * Made, (15.5 + more) * Made, 62));
        Scenario scenario = Parse(
            "transmitter.release=[1/s,15/s]",
            "medium.background=0.5/s",
            "interferers.voxels=[[1,1,1],[1,1,1]]",
            "interferers.release=[[0/s,1/s],[0/s,0.5/s]]",
            "decision.threshold=62 molecules"
        );
        return new(scenario, "circuit", rate, rate);
    }

    // L degrades at 1/s, so each symbol starts with its rate in molecules, and a third of all L becomes C.
    private static KnownLink SteadyStart()
    {
        double decayed = 1 - Math.Exp(-1.5 * Period);
        double made = (decayed + Period - (decayed / 1.5)) / 3;
        double rate = (0.7 * Above(2 * made, 30)) + (0.3 * AtMost(22 * made, 30));
        Scenario scenario = Parse(
            "transmitter.release=[2/s,22/s]",
            "transmitter.priors=[0.7,0.3]",
            "medium.start=steady",
            "receiver.degradation=1/s",
            "decision.threshold=30 molecules"
        );
        return new(scenario, "circuit", rate, rate);
    }

    // The symbols differ only while they are released, so the count of those 4 s decides.
    private static KnownLink LimitWithBackground()
    {
        double rate = LeastError(4 * 3, 4 * 23, 0.8);
        Scenario scenario = Parse(
            "transmitter.release=[0/s,20/s]",
            "transmitter.priors=[0.8,0.2]",
            "transmitter.duration=4s",
            "medium.background=3/s"
        );
        return new(scenario, "limit", rate, rate);
    }

    private static KnownLink LimitWithInterferers()
    {
        double rate = (LeastError(10, 130, 0.5) + LeastError(50, 170, 0.5)) / 2;
        Scenario scenario = Parse(
            "transmitter.release=[1/s,13/s]",
            "interferers.voxels=[[1,1,1]]",
            "interferers.release=[[0/s,4/s]]"
        );
        return new(scenario, "limit", rate, rate);
    }

    private static KnownLink LimitOfStream()
    {
        double[] means = [1, 45, 160];
        int Cut(int lower) => (int)((means[lower + 1] - means[lower]) / Math.Log(means[lower + 1] / means[lower]));
        Scenario scenario = Parse("transmitter.release=[0.1/s,4.5/s,16/s]", "stream.period=10s", "stream.length=2");
        double[][] confusion = [.. means.Select(mean => Decisions(mean, [Cut(0), Cut(1)]))];
        return OfLevels(scenario, "limit", [1.0 / 3, 1.0 / 3, 1.0 / 3], confusion);
    }

    // What a slot leaves of L becomes C in the slots after it.
    private static KnownLink Stream(string[] settings, IEnumerable<(int[] Symbols, double Chance)> messages)
    {
        double kept = Math.Exp(-Conversion * Period);
        double Share(int lag) => lag == 0 ? Made : Left * Math.Pow(kept, lag - 1) * (1 - kept);
        double rate = StreamRate(messages, [0.2, 16], Share, 71);
        Scenario scenario = Parse([
            "transmitter.release=[0.2/s,16/s]",
            "stream.period=10s",
            "stream.length=6",
            "decision.threshold=71 molecules",
            .. settings,
        ]);
        return new(scenario, "circuit", rate, rate);
    }

    // Nothing clears the output but its own decay, so the worst false alarms follow a long run of ones.
    private static KnownLink StreamThatRemembers()
    {
        double kept = Math.Exp(-0.12 * Period);
        double Share(int lag) => (1 - kept) / 0.12 * Math.Pow(kept, lag);
        double rate = StreamRate(Messages(10, [0.5, 0.5]), [0, 40], Share, 158);
        Scenario scenario = Parse(
            "transmitter.release=[0/s,40/s]",
            "receiver.output=L",
            "reactions.L -> C=0.12/s",
            "stream.period=10s",
            "stream.length=10",
            "decision.threshold=158 molecules"
        );
        return new(scenario, "circuit", rate, rate);
    }

    // No count of arrivals makes this link err. It errs once its one enzyme is gone, whenever a 1 is sent.
    private static KnownLink StreamThatLosesItsEnzyme()
    {
        const string Toml = """
            transmitter = { kind = "poisson", voxel = [1, 1, 1], release = ["0.001 /s", "4 /s"] }
            medium = { voxels = [1, 1, 1], voxel_width = "1 um" }
            receiver = { voxel = [1, 1, 1], input = "L", output = "C" }
            decision = { threshold = "4 molecules" }
            stream = { period = "10 s", length = 8, decide = "rise" }
            initial = { E = 1 }
            [reactions]
            "L + E -> C + E" = "1e12 /(molecule s)"
            "E -> D" = "1e-9 /s"
            """;

        // It is lost before the slot, or within it before the fifth arrival, which takes 1.25 s.
        double rate = 0.5 * ((1e-9 * ((3.5 * Period) + 1.25)) + AtMost(40, 4) + Above(0.01, 4));
        return new(ScenarioFile.Parse(Toml), "circuit", rate, rate);
    }

    public static Scenario Parse(params string[] settings) => ScenarioFile.Parse(Link, settings);

    private static KnownLink OfLevels(Scenario scenario, string detector, double[] priors, double[][] confusion)
    {
        int[] labels = [0b00, 0b01, 0b11, 0b10];
        double Mean(Func<int, int, double> loss) =>
            priors
                .Select((prior, sent) => prior * confusion[sent].Select((p, decided) => p * loss(sent, decided)).Sum())
                .Sum();
        double bits = Mean((sent, decided) => int.PopCount(labels[sent] ^ labels[decided]) / 2.0);
        return new(scenario, detector, bits, Mean((sent, decided) => sent == decided ? 0 : 1))
        {
            Confusion = confusion,
        };
    }

    private static IEnumerable<(int[] Symbols, double Chance)> Messages(int length, double[] priors) =>
        Enumerable
            .Range(0, 1 << length)
            .Select(bits => Enumerable.Range(0, length).Select(slot => (bits >> slot) & 1).ToArray())
            .Select(symbols => (symbols, symbols.Aggregate(1.0, (chance, symbol) => chance * priors[symbol])));

    private static double StreamRate(
        IEnumerable<(int[] Symbols, double Chance)> messages,
        double[] rates,
        Func<int, double> share,
        int threshold
    )
    {
        double WrongIn(int[] symbols, int slot)
        {
            double mean = Enumerable.Range(0, slot + 1).Sum(lag => rates[symbols[slot - lag]] * share(lag));
            return symbols[slot] == 0 ? Above(mean, threshold) : AtMost(mean, threshold);
        }

        return messages.Sum(sent =>
            sent.Chance * sent.Symbols.Select((_, slot) => WrongIn(sent.Symbols, slot)).Average()
        );
    }

    /// <summary>The chance of each symbol, from the tail on its own side of the mean.</summary>
    private static double[] Decisions(double mean, int[] thresholds)
    {
        double[] above = [1, .. thresholds.Select(threshold => Above(mean, threshold)), 0],
            atMost = [0, .. thresholds.Select(threshold => AtMost(mean, threshold)), 1];
        double Chance(int symbol) =>
            above[symbol] < 0.5 ? above[symbol] - above[symbol + 1] : atMost[symbol + 1] - atMost[symbol];
        return [.. Enumerable.Range(0, thresholds.Length + 1).Select(Chance)];
    }

    private static double LeastError(double low, double high, double priorOfLow) =>
        Enumerable
            .Range(0, (int)high)
            .Min(cut => (priorOfLow * Above(low, cut)) + ((1 - priorOfLow) * AtMost(high, cut)));

    private static double Wrong(double low, double high, int cut) => (Above(low, cut) + AtMost(high, cut)) / 2;

    private static double Above(double mean, int cut) => SpecialFunctions.GammaLowerRegularized(cut + 1, mean);

    private static double AtMost(double mean, int cut) => SpecialFunctions.GammaUpperRegularized(cut + 1, mean);
}
