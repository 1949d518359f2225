using System.CommandLine;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using MolLink.Bench;

var names = new Argument<string[]>("benchmarks") { Description = "Which to run [default: all]" };
names.AcceptOnlyFromAmong([.. Benchmark.All.Select(benchmark => benchmark.Name)]);
var rounds = new Option<int>("--rounds")
{
    Description = "How often to measure each figure",
    DefaultValueFactory = _ => 3,
};
var mollink = new Option<string>("--mollink")
{
    HelpName = "PATH",
    Description = "Time this command [default: pack the checkout and install it in artifacts/bench/tool]",
};
var peers = new Option<string[]>("--peer")
{
    HelpName = "WORKLOAD:NAME=COMMAND",
    Description =
        "Also time this shell command; may repeat. {trials} is filled in, and for an SBML workload "
        + "{model}, {until} and {every}",
};
var command = new RootCommand("Times mollink beside the yardstick and any peers") { names, rounds, mollink, peers };
command.SetAction(parsed =>
{
    try
    {
        int count = parsed.GetValue(rounds) is > 0 and var asked
            ? asked
            : throw new FormatException("--rounds: expected 1 or more.");
        Peer[] others = [.. (parsed.GetValue(peers) ?? []).Select(Peer.Parse)];
        string[] chosen = parsed.GetValue(names) ?? [];
        Report(
            Benchmark.All.Where(benchmark => chosen.Length == 0 || chosen.Contains(benchmark.Name)),
            new Programs(parsed.GetValue(mollink)),
            others,
            count
        );
        return 0;
    }
    catch (Exception error) when (error is FormatException or InvalidOperationException)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
});
return command.Parse(args).Invoke();

static void Report(IEnumerable<Benchmark> benchmarks, Programs programs, Peer[] peers, int rounds)
{
    string vectors =
        Avx512F.IsSupported ? "AVX-512"
        : Avx2.IsSupported ? "AVX2 but no AVX-512"
        : "no AVX2";
    Console.WriteLine(
        $"{RuntimeInformation.ProcessArchitecture} with {vectors}, {Environment.ProcessorCount} cores, "
            + $"{RuntimeInformation.FrameworkDescription}. Rounds: {rounds}."
    );
    Console.WriteLine("CPU time on one thread without start-up, unless a figure says otherwise.");
    Console.WriteLine();
    Console.WriteLine(Figure.Header);
    foreach (Benchmark benchmark in benchmarks)
    {
        foreach (
            IEnumerable<Figure> figure in Enumerable
                .Range(0, rounds)
                .SelectMany(_ => benchmark.Round(programs, peers))
                .GroupBy(figure => figure.Label)
        )
        {
            Console.WriteLine(Figure.Row(benchmark.Name, figure));
        }
    }
}
