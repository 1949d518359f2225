using System.Globalization;
using MolLink.Simulation;

namespace MolLink.Tests.Experiments;

/// <summary>
/// A small receiver with fast reactions that do its work and slow ones that spoil it, drawn at random. It solves its
/// own master equation, and shares no code with the product for that.
/// </summary>
internal sealed class RandomReceiver
{
    // Counts are held here. From so high a count, a trial comes back below a threshold too seldom to matter.
    private const int HighestThreshold = 20,
        MostForgottenOutput = 70;

    private readonly List<(string[] Reactants, string[] Products, double Rate)> reactions = [];
    private readonly Dictionary<string, int> initial = new() { ["L"] = 0, ["P"] = 0 };
    private readonly double[] arrivals;
    private readonly double until,
        wantedRate;
    private readonly int mostOutput = HighestThreshold + 1;
    private RandomStream random;

    private RandomReceiver(ulong seed, int attempt, double wantedRate)
    {
        this.wantedRate = wantedRate;
        random = new RandomStream(new RandomKey(seed, attempt));
        until = Between(6, 12);
        arrivals = [Between(0.2, 2) / until, Between(2.8, 3.6) * -Math.Log(wantedRate) / until];
        AddFrontEnd();
        for (int faults = random.Uniform() < 0.3 ? 2 : 1; faults > 0; faults--)
        {
            AddFault();
        }

        if (random.Uniform() < 0.4)
        {
            // It forgets, so the same count takes more arrivals.
            double memory = until / Between(1, 2.5);
            React("P -> ", 1 / memory);
            mostOutput = MostForgottenOutput;
            arrivals = [.. arrivals.Select(rate => Math.Round(rate * until / memory, 3))];
        }
    }

    public Scenario Scenario { get; private set; } = null!;

    public string Text { get; private set; } = "";

    public double ErrorRate { get; private set; }

    /// <summary>One whose error rate is from 1e-12 to 1e-5, and within a factor of 10 of this.</summary>
    public static RandomReceiver Draw(ulong seed, double wantedRate)
    {
        for (int attempt = 0; ; attempt++)
        {
            var receiver = new RandomReceiver(seed, attempt, wantedRate);
            if (receiver.ChooseThreshold())
            {
                return receiver;
            }
        }
    }

    private string Toml(int threshold) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"""
            [transmitter]
            kind = "poisson"
            voxel = [1, 1, 1]
            release = ["{arrivals[0]} /s", "{arrivals[1]} /s"]
            [medium]
            voxels = [1, 1, 1]
            voxel_width = "1 um"
            [receiver]
            voxel = [1, 1, 1]
            input = "L"
            output = "P"
            [decision]
            threshold = "{threshold} molecules"
            until = "{until} s"
            every = "{until} s"
            [initial]
            {string.Join('\n', initial.Select(species => $"{species.Key} = {species.Value}"))}
            [reactions]
            {string.Join('\n', reactions.Select(Line))}
            """
        );

    private static string Line((string[] Reactants, string[] Products, double Rate) reaction)
    {
        static string Side(string[] species) => species.Length == 0 ? "0" : string.Join(" + ", species);
        string unit = reaction.Reactants.Length == 2 ? "/(molecule s)" : "/s";
        return FormattableString.Invariant(
            $"\"{Side(reaction.Reactants)} -> {Side(reaction.Products)}\" = \"{reaction.Rate} {unit}\""
        );
    }

    private void AddFrontEnd()
    {
        initial["E"] = 1 + (int)(3 * random.Uniform());
        React("L -> ", Between(0.8, 1.2));
        React("L E -> P E", Between(3, 6) / initial["E"]);
    }

    private void AddFault()
    {
        // About the chance that the fault spoils a trial: from a small part of the errors to nearly all.
        double chance = Between(0.3, 10) * wantedRate,
            ofEach = Math.Pow(chance, 1.0 / initial["E"]);
        string[] kinds = ["loss", "leak", "two steps", "late start", "poison", "pause", "race", "pair", "none"];
        string kind = kinds[(int)(kinds.Length * random.Uniform())];
        string part = kind switch
        {
            "leak" or "two steps" or "race" or "pair" => "G",
            "poison" => "N",
            _ => "D",
        };
        if (!initial.TryAdd(part, 0))
        {
            return;
        }

        switch (kind)
        {
            case "loss":
                React("E -> D", 3 * ofEach / until);
                break;
            case "leak":
                initial["G"] = 1;
                React("G -> H", chance / until);
                React("H -> H P", Between(15, 40) / until);
                break;
            case "two steps":
                initial["G"] = 1;
                React("G -> F", Math.Sqrt(chance) / until);
                React("F -> H", 3 * Math.Sqrt(chance) / until);
                React("H -> H P", Between(25, 40) / until);
                break;
            case "race":
                initial["G"] = 1;
                React("G -> ", 5);
                React("G -> F", 5 * Math.Sqrt(chance));
                React("F -> ", 5);
                React("F -> H", 5 * Math.Sqrt(chance));
                React("H -> H P", Between(15, 40) / until);
                break;
            case "pair":
                // Two steps, the first of which is quickly undone.
                initial["G"] = 1;
                React("G -> F", 5 * Math.Sqrt(chance) / until);
                React("F -> G", 5);
                React("F L -> H L", 3 * Math.Sqrt(chance) / arrivals[0]);
                React("H -> H P", Between(25, 40) / until);
                break;
            case "late start":
                (initial["D"], initial["E"]) = (initial["E"], 0);
                React("D -> E", -1.3 * Math.Log(ofEach) / until);
                break;
            case "poison":
                initial["N"] = 1;
                React("N -> M", chance / until);
                React("M L -> M", Between(8, 16));
                break;
            case "pause":
                React("E -> D", Between(0.01, 1) / until);
                React("D -> E", -1.2 * Math.Log(ofEach) / until);
                break;
            default:
                initial.Remove("D");
                break;
        }
    }

    private void React(string equation, double rate)
    {
        string[][] sides =
        [
            .. equation.Split("->").Select(side => side.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];
        reactions.Add((sides[0], sides[1], rate));
        Array.ForEach([.. sides[0], .. sides[1]], species => initial.TryAdd(species, 0));
    }

    private double Between(double least, double most) =>
        double.Parse($"{least * Math.Pow(most / least, random.Uniform()):G3}", CultureInfo.CurrentCulture);

    private bool ChooseThreshold()
    {
        (double[] zero, double[] one) = (Outputs(arrivals[0]), Outputs(arrivals[1]));
        double RateAt(int threshold) => (zero[(threshold + 1)..].Sum() + one[..(threshold + 1)].Sum()) / 2;
        bool IsNear(int threshold) =>
            RateAt(threshold) / wantedRate is > 0.1 and < 10 && RateAt(threshold) is >= 1e-12 and <= 1e-5;
        int[] inRange = [.. Enumerable.Range(0, HighestThreshold).Where(IsNear)];
        if (inRange.Length == 0)
        {
            return false;
        }

        int chosen = inRange[(int)(inRange.Length * random.Uniform())];
        (Text, ErrorRate) = (Toml(chosen), RateAt(chosen));
        Scenario = ScenarioFile.Parse(Text);
        return true;
    }

    /// <summary>The distribution of P at the end, by uniformisation over all states within the limits.</summary>
    private double[] Outputs(double arrivalRate)
    {
        // L is cleared at 0.8 /s or more, even with no enzyme.
        int mostInput = 18 + (int)(1.5 * arrivalRate / 0.8);
        string[] names = [.. initial.Keys];
        int[] Counts(string[] species) => [.. names.Select(name => species.Count(other => other == name))];
        (int[] Used, int[] Made, double Rate)[] all =
        [
            .. reactions.Select(reaction => (Counts(reaction.Reactants), Counts(reaction.Products), reaction.Rate)),
            (Counts([]), Counts(["L"]), arrivalRate),
        ];
        List<int[]> states =
        [
            [.. initial.Values],
        ];
        static long Key(int[] counts) => counts.Aggregate(0L, (key, count) => (key << 7) + count);
        Dictionary<long, int> indices = new() { [Key(states[0])] = 0 };
        List<(int From, int To, double Rate)> moves = [];
        for (int from = 0; from < states.Count; from++)
        {
            foreach ((int[] used, int[] made, double rate) in all)
            {
                int[] before = states[from],
                    after = new int[names.Length];
                double propensity = rate;
                for (int species = 0; species < names.Length; species++)
                {
                    propensity *= used[species] == 1 ? before[species] : 1;
                    after[species] = before[species] - used[species] + made[species];
                }

                after[0] = Math.Min(after[0], mostInput);
                after[1] = Math.Min(after[1], mostOutput);
                if (propensity > 0 && indices.TryAdd(Key(after), states.Count))
                {
                    states.Add(after);
                }

                if (propensity > 0)
                {
                    moves.Add((from, indices[Key(after)], propensity));
                }
            }
        }

        double[] chances = Simulation.MasterEquation.Evolve(states.Count, moves, until);
        double[] outputs = new double[mostOutput + 1];
        foreach ((int[] state, double chance) in states.Zip(chances))
        {
            outputs[state[1]] += chance;
        }

        return outputs;
    }
}
