using MolLink.Tests.Channel;

namespace MolLink.Tests.Streams;

/// <summary>
/// A stream whose means have a closed form. Three voxels stand in a row, with the receiver in the middle and an
/// interferer at the far end. The receiver makes P from L, and is otherwise idle.
/// </summary>
internal static class Corridor
{
    public const double Period = 2,
        InitialP = 5;

    private const double Entry = 0.8,
        Degradation = 0.5,
        Making = 3,
        Background = 0.7,
        MeanInterference = 2;

    private static readonly double[] Releases = [1, 4, 12];

    private const string Toml = """
        [transmitter]
        kind = "poisson"
        voxel = [1, 1, 1]
        release = ["1 /s", "4 /s", "12 /s"]
        priors = [0.5, 0.3, 0.2]
        [medium]
        voxels = [3, 1, 1]
        voxel_width = "1 um"
        diffusion = "1 um^2/s"
        escape = 0
        background = "0.7 /s"
        [interferers]
        voxels = [[3, 1, 1]]
        release = [["0 /s", "4 /s"]]
        [receiver]
        voxel = [2, 1, 1]
        entry = 0.8
        degradation = "0.5 /s"
        input = "L"
        output = "P"
        [reactions]
        "L -> L + P" = "3 /s"
        [initial]
        P = 5
        [decision]
        threshold = "best"
        every = "1 s"
        [stream]
        period = "2 s"
        length = 5
        """;

    public static Link Open(string settings)
    {
        using var scratch = new Support.Scratch();
        return new Link(Links.Load(settings, scratch.Write("corridor.toml", Toml)));
    }

    /// <summary>The means of L and P at each whole second, before any reset.</summary>
    public static (double[] L, double[] P) Means(Scenario scenario)
    {
        StreamSettings stream = scenario.Stream!;
        double Release(int slot) =>
            MeanInterference
            + (stream.Symbols is { } given ? Releases[given[slot]] : (0.5 * 1) + (0.3 * 4) + (0.2 * 12));

        bool isSteady = scenario.Medium.Start == MediumStart.Steady;
        double vesicles = isSteady ? Release(0) / Entry : 0;
        List<double> l = [isSteady ? (Release(0) + Background) / Degradation : 0],
            p = [InitialP];
        for (int second = 0; second < Period * stream.Length; second++)
        {
            // Each count relaxes to its steady level as a sum of exponentials.
            double release = Release((int)(second / Period));
            double level = (release + Background) / Degradation;
            double fast = Entry * (vesicles - (release / Entry)) / (Degradation - Entry);
            double slow = l[^1] - level - fast;
            double integral =
                level + (fast * (1 - Math.Exp(-Entry)) / Entry) + (slow * (1 - Math.Exp(-Degradation)) / Degradation);
            double start = stream.IdealReset && second % Period == 0 ? InitialP : p[^1];
            vesicles = (release / Entry) + ((vesicles - (release / Entry)) * Math.Exp(-Entry));
            l.Add(level + (fast * Math.Exp(-Entry)) + (slow * Math.Exp(-Degradation)));
            p.Add(start + (Making * integral));
        }

        return ([.. l], [.. p]);
    }
}
