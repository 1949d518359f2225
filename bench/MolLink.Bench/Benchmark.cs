using System.Runtime.Intrinsics.X86;

namespace MolLink.Bench;

/// <summary>Something to measure, by name, and one round of it.</summary>
internal sealed record Benchmark(string Name, Func<Programs, IReadOnlyList<Peer>, IEnumerable<Figure>> Round)
{
    public static IReadOnlyList<Benchmark> All { get; } =
    [
        .. Workload.All.Select(workload => new Benchmark(workload.Name, (programs, peers) =>
            Speed(programs, workload, peers)
        )),
        new("threads", (programs, _) => Threads(programs)),
        new("design", (programs, _) =>
            [new("`design paper`, seconds on the clock", programs.Run("design paper").WallSeconds, AtMost: 0.3)]
        ),
        new("ber", (programs, _) =>
            [
                new(
                    "`ber paper --trials 1000`, on the clock",
                    programs.Run("ber paper --trials 1000").WallSeconds,
                    AtMost: 1.5
                ),
            ]
        ),
        new("trials", (programs, _) => Trials(programs)),
        new("stream", (programs, _) => Stream(programs)),
        new("voxels", (programs, _) => Voxels(programs)),
        new("channel", (programs, _) => LargeChannel(programs)),
    ];

    // Each round has its own yardstick and peers, so a machine that drifts slows all alike.
    private static IEnumerable<Figure> Speed(Programs programs, Workload workload, IReadOnlyList<Peer> peers)
    {
        double unit = Programs.TimeYardstick().SecondsPerTrial,
            ours = programs.Time(workload).SecondsPerTrial;
        string each = workload.IsOneTrajectory ? $"for {workload.Network!.Until} of model time" : "a trial";
        string? lacks =
            workload.NeedsAvx512 && !Avx512F.IsSupported ? "no AVX-512"
            : workload.WithoutAvx512 && !Avx2.IsSupported ? "no AVX2"
            : null;
        yield return new("yardstick, ms", 1e3 * unit);
        yield return new($"ms {each}", 1e3 * ours);
        yield return new($"yardsticks {each}", ours / unit, AtMost: workload.Target) { Exemption = lacks };
        foreach (Peer peer in peers.Where(peer => peer.Workload == workload))
        {
            double theirs = peer.Time().SecondsPerTrial;
            yield return new($"{peer.Name}, yardsticks", theirs / unit);
            yield return new($"{peer.Name}, its time over ours", theirs / ours, AtLeast: 1);
        }
    }

    private static IEnumerable<Figure> Threads(Programs programs)
    {
        Workload workload = Workload.WellMixed with { Trials = 1024 };
        double gain =
            programs.Time(workload).WallSecondsPerTrial / programs.Time(workload, threads: 2).WallSecondsPerTrial;
        yield return new("speed of two threads over one, on the clock", gain, AtLeast: 1.85)
        {
            Exemption = Environment.ProcessorCount < 2 ? "one core" : null,
        };
    }

    // Three sizes, each ten times the last: start-up cancels in the two steps between them.
    private static IEnumerable<Figure> Trials(Programs programs)
    {
        const int Fewest = 256;
        Usage few = programs.Run(Workload.WellMixed, Fewest),
            more = programs.Run(Workload.WellMixed, 10 * Fewest),
            most = programs.Run(Workload.WellMixed, 100 * Fewest);
        yield return new(
            "time, for ten times the trials",
            (most.CpuSeconds - more.CpuSeconds) / (more.CpuSeconds - few.CpuSeconds),
            8.5,
            11.5
        );
        yield return new(
            "peak memory, for ten times the trials",
            most.PeakMegabytes / more.PeakMegabytes,
            AtMost: 1.15
        );
        yield return new($"peak memory at {100 * Fewest} trials, MB", most.PeakMegabytes, AtMost: 200);
    }

    // Three lengths, each ten times the last: start-up cancels in the two steps between them.
    private static IEnumerable<Figure> Stream(Programs programs)
    {
        Usage Of(int length) =>
            programs.Run($"ber stream --trials 2 --threads 1 --set stream.period=5s --set stream.length={length}");
        Usage few = Of(1_000),
            more = Of(10_000),
            most = Of(100_000);
        yield return new(
            "time, for ten times the symbols",
            (most.CpuSeconds - more.CpuSeconds) / (more.CpuSeconds - few.CpuSeconds),
            AtMost: 11.5
        );
        yield return new("peak memory, for ten times the symbols", most.PeakMegabytes / more.PeakMegabytes, AtMost: 10);
        yield return new("peak memory at 100,000 symbols, MB", most.PeakMegabytes, AtMost: 300);
    }

    // `design` needs the steady state, which `channel` solves only to draw it.
    private static IEnumerable<Figure> LargeChannel(Programs programs)
    {
        foreach (string command in new[] { "channel", "design" })
        {
            Usage usage = programs.Run(
                $"{command} lattice --set medium.voxels=[100,100,100] --set transmitter.voxel=[48,50,50] "
                    + "--set receiver.voxel=[53,50,50] --set decision.until=900s"
            );
            yield return new(
                $"`{command}` on 100×100×100 voxels over 900 s, seconds on the clock",
                usage.WallSeconds,
                AtMost: 60
            );
            yield return new($"`{command}` on 100×100×100 voxels, peak memory, MB", usage.PeakMegabytes, AtMost: 1000);
        }
    }

    // Both media are longer than a molecule travels in a trial, so the receiver has as much to do in each.
    private static IEnumerable<Figure> Voxels(Programs programs)
    {
        double Cost(int length) =>
            programs
                .Time(
                    Workload.Lattice with
                    {
                        Scenario = $"{Workload.Lattice.Scenario} --set medium.voxels=[{length},10,4]",
                    }
                )
                .SecondsPerTrial;
        yield return new("time a trial, 12,000 voxels over 1,200", Cost(300) / Cost(30), AtMost: 1.15);
    }
}
