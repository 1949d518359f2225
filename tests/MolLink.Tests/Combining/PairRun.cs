using MolLink.Studies;
using MolLink.Tests.Support;

namespace MolLink.Tests.Combining;

/// <summary>Runs the tool with two features on a link that is small and errs often.</summary>
internal sealed class PairRun(Usage first, Usage second, string verb) : IDisposable
{
    private const string Link = """
        [transmitter]
        kind = "poisson"
        voxel = [1, 1, 1]
        release = ["2 /s", "5 /s"]
        [medium]
        voxels = [3, 1, 1]
        voxel_width = "1 um"
        diffusion = "4 um^2/s"
        escape = 0
        [decision]
        threshold = "best"
        until = "2 s"
        every = "2 s"
        [receiver]
        voxel = [2, 1, 1]
        entry = 1
        degradation = "1 /s"

        """;

    private const string PapersReceiver = """
        [design]
        H_M0 = "20 nM"
        levels = [2, 5]
        kappa = "corrected"
        fill = 0.3
        [circuit]
        X_T = 20
        d0 = "2 /s"
        g0 = "2 /s"
        a3 = "0.01 /(nM s)"
        d3 = "5 /s"
        k3 = "5 /s"
        """;

    private const string OwnReceiver = """
        input = "L"
        output = "P"
        [reactions]
        "L -> L + P" = "k"
        [constants]
        k = "1 /s"
        """;

    private readonly Scratch scratch = new();

    private bool HasLevels => Uses("more levels");

    public Command Run()
    {
        string[] scenario = Scenario();
        string options = $"{first.Options} {second.Options}";
        return verb switch
        {
            Usage.Ber or Usage.Simulate => Command.Run(
                $"{verb} {options} --trials 8 --threads 1 --format csv",
                scenario
            ),
            Usage.Optimize => Command.Run(
                $"{verb} {options} --generations 1 --trials 64 --threads 1 --format csv",
                [.. scenario, "--out", scratch["out"]]
            ),
            Usage.Decode => Decode(scenario, options),
            Usage.Export => Command.Run($"{verb} {options}", scenario),
            _ => Command.Run($"{verb} {options} --format csv", scenario),
        };
    }

    public void Dispose() => scratch.Dispose();

    private bool Uses(string name) => first.Name == name || second.Name == name;

    private Command Decode(string[] scenario, string options)
    {
        // The filters read a trace of the front-end alone.
        bool isFiltered = Uses(Feature.PapersDetectors.Name) || Uses("`poisson`");
        string[] recorded =
            isFiltered && !Uses(Feature.OwnReceiver.Name)
                ? [.. scenario, "--set", "receiver.back_end=false"]
                : scenario;
        Command listed = Command.Run($"{Usage.Events} --format csv", recorded);
        if (listed.Exit != 0)
        {
            return listed;
        }

        string trace = scratch.Write("trace.csv", Told(listed.Out));
        return Command.Run(
            Usage.Decode,
            [
                recorded[0],
                trace,
                .. recorded[1..],
                .. $"{options} --format csv".Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]
        );
    }

    /// <summary>The list of a single symbol, with the interferer's symbol that the limit must be told.</summary>
    private string Told(string events)
    {
        if (!Uses(Feature.Interferers.Name) || events.Contains("interferer1_symbol", StringComparison.Ordinal))
        {
            return events;
        }

        string[] lines = events.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return string.Join('\n', lines.Select((line, row) => line + (row == 0 ? ",interferer1_symbol" : ",1")));
    }

    /// <summary>A file, and what to set in it.</summary>
    private string[] Scenario()
    {
        List<string> keys = [.. first.Keys, .. second.Keys];
        if (Uses("unequal priors"))
        {
            keys.Add(HasLevels ? "transmitter.priors=[0.5,0.3,0.2]" : "transmitter.priors=[0.6,0.4]");
        }

        if (Uses(Feature.OtherTransmitters.Name))
        {
            keys.Add(HasLevels ? "optimize.transmitters=[[2.2/s,6/s,10/s]]" : "optimize.transmitters=[[2.2/s,6/s]]");
        }

        if (Uses(Feature.OffLattice.Name))
        {
            scratch.Write("channel.csv", "time,rate\n0,2\n1,0\n");
            keys.AddRange(["channel.file=channel.csv", "channel.kind=impulse_response"]);
        }

        if (Uses(Feature.RatesFile.Name))
        {
            scratch.Write("channel.csv", HasLevels ? "time,a,b,c\n0,2,5,9\n2,2,5,9\n" : "time,a,b\n0,2,5\n2,2,5\n");
            keys.AddRange(["channel.file=channel.csv", "channel.kind=arrival_rate"]);
        }

        string file = scratch.Write(
            "link.toml",
            Link + (Uses(Feature.OwnReceiver.Name) ? OwnReceiver : PapersReceiver)
        );
        IEnumerable<string> placed = keys.Select(key =>
            key.Replace("=channel.csv", "=" + scratch["channel.csv"], StringComparison.Ordinal)
        );
        return [file, .. placed.SelectMany(key => new[] { "--set", key })];
    }
}
