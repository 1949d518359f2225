namespace MolLink.Bench;

/// <summary>The networks that the benchmark writes as SBML.</summary>
internal static class Networks
{
    /// <summary>
    /// The yardstick's network: the X and Y cycles of C. T. Chou, arXiv:2405.12026, fed 2 K a second.
    /// </summary>
    public static Network WellMixed { get; } =
        new(
            "well-mixed",
            900,
            90,
            new Dictionary<string, int>
            {
                ["X"] = 60,
                ["Y"] = 60,
                ["P"] = 10,
            },
            [
                new("", "K", 2),
                new("K", "", 0.05),
                new("X K", "XK", 0.02657),
                new("XK", "X K", 8),
                new("XK", "Xs K", 8),
                new("Xs", "X", 0.28),
                new("Y K", "YK", 0.0249),
                new("YK", "Y K", 5),
                new("YK", "Ys K", 5),
                new("Ys P", "YsP", 8.04),
                new("YsP", "Ys P", 0.785),
                new("YsP", "Y P", 0.785),
            ]
        );

    /// <summary>
    /// The genetic oscillator of Vilar, Kueh, Barkai and Leibler, PNAS 99, 5988 (2002), with the constants of its
    /// figure 1. Time is in hours.
    /// </summary>
    public static Network Vilar { get; } =
        new(
            "vilar",
            200,
            200,
            new Dictionary<string, int> { ["DA"] = 1, ["DR"] = 1 },
            [
                new("DA A", "DAp", 1),
                new("DAp", "DA A", 50),
                new("DA", "DA MA", 50),
                new("DAp", "DAp MA", 500),
                new("MA", "MA A", 50),
                new("MA", "", 10),
                new("DR A", "DRp", 1),
                new("DRp", "DR A", 100),
                new("DR", "DR MR", 0.01),
                new("DRp", "DRp MR", 50),
                new("MR", "MR R", 5),
                new("MR", "", 0.5),
                new("A R", "C", 2),
                new("C", "R", 1),
                new("A", "", 1),
                new("R", "", 0.2),
            ]
        );

    /// <summary>
    /// 1,000 reactions among 300 species, wired at random like a signalling network: 200 proteins are made and
    /// degraded, bind in 100 pairs, and turn into one another, alone or by a catalyst. Each kind of constant spans two
    /// decades.
    /// </summary>
    public static Network Sparse { get; } = DrawSparse();

    public static IReadOnlyList<Network> All { get; } = [WellMixed, Vilar, Sparse];

    private static Network DrawSparse()
    {
        var random = new Random(1);
        string[] proteins = [.. Enumerable.Range(1, 200).Select(number => $"S{number}")];
        double Around(double rate) => Math.Round(rate * Math.Pow(10, (2 * random.NextDouble()) - 1), 7);
        string[] Draw(int count) => [.. proteins.OrderBy(_ => random.Next()).Take(count)];

        List<Reaction> reactions = [];
        foreach (string protein in proteins)
        {
            reactions.AddRange(new("", protein, Around(0.5)), new(protein, "", Around(0.025)));
        }

        for (int number = 1; number <= 100; number++)
        {
            string pair = string.Join(' ', Draw(2)),
                complex = $"C{number}";
            reactions.AddRange(
                new(pair, complex, Around(0.005)),
                new(complex, pair, Around(0.5)),
                new(complex, "", Around(0.025))
            );
        }

        for (int number = 1; number <= 150; number++)
        {
            string[] alone = Draw(2),
                catalysed = Draw(3);
            reactions.AddRange(
                new(alone[0], alone[1], Around(0.05)),
                new($"{catalysed[0]} {catalysed[2]}", $"{catalysed[1]} {catalysed[2]}", Around(0.0025))
            );
        }

        return new("network", 30, 10, proteins.ToDictionary(protein => protein, _ => 20), reactions);
    }
}
