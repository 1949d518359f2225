using MolLink.Channels;
using MolLink.Units;
using static MolLink.Formats.Toml.ScenarioKey;
using static MolLink.Formats.Toml.ValueForms;

namespace MolLink.Formats.Toml;

/// <summary>The keys of a medium that is more than an empty box, and of a measured channel in its place.</summary>
internal static class MediumKeys
{
    public const string Kind = "medium.kind";

    private static readonly string[] LatticeKeys =
    [
        "transmitter.voxel",
        "transmitter.size",
        "transmitter.radius",
        "receiver.voxel",
        "medium.voxels",
        "medium.escape",
        "medium.walls_x",
        "medium.walls_y",
        "medium.walls_z",
        "medium.obstacles",
    ];

    private static readonly string[] Kinds = [.. ChannelCatalog.Names];
    private static readonly ValueForm<double> Speed = Measure(Dimension.Speed, "");

    /// <summary>A share of the hop rate, or the word for one.</summary>
    public static ValueForm<double> Surface { get; } =
        Number with
        {
            Expected = "a number without a unit, such as 0.5, or \"reflecting\" or \"absorbing\"",
            Read = value =>
                value switch
                {
                    _ when Is(value, "reflecting") => 0,
                    _ when Is(value, "absorbing") => Medium.Absorbing,
                    _ => Number.Read(value),
                },
        };

    public static IEnumerable<ScenarioKey> OfMedium =>
        [
            Of(
                Kind,
                Choice(Kinds),
                s => s.Medium.Kind == Medium.Lattice ? null : Array.IndexOf(Kinds, s.Medium.Kind),
                (s, v) => s with { Medium = s.Medium with { Kind = Kinds[v] } }
            ),
            Of(
                "medium.walls_x",
                Walls,
                s => s.Medium.WallsX,
                (s, v) => s with { Medium = s.Medium with { WallsX = v } }
            ),
            Of(
                "medium.walls_y",
                Walls,
                s => s.Medium.WallsY,
                (s, v) => s with { Medium = s.Medium with { WallsY = v } }
            ),
            Of(
                "medium.walls_z",
                Walls,
                s => s.Medium.WallsZ,
                (s, v) => s with { Medium = s.Medium with { WallsZ = v } }
            ),
            Of(
                "medium.flow",
                ListOf(
                    Speed with
                    {
                        Read = value => Is(value, "0") ? 0 : Speed.Read(value),
                    },
                    "a speed along each axis, such as [\"0.1 um/s\", 0, 0]"
                ),
                s => s.Medium.Flow,
                (s, v) => s with { Medium = s.Medium with { Flow = v } }
            ),
            Of(
                "medium.decay",
                Rate,
                s => s.Medium.Decay == 0 ? null : s.Medium.Decay,
                (s, v) => s with { Medium = s.Medium with { Decay = v } }
            ),
            Of(
                "medium.obstacles",
                ListOf(Box, "two opposite corners for each box, such as [[[5, 1, 1], [5, 7, 4]]]"),
                s => s.Medium.Obstacles is [] ? null : s.Medium.Obstacles,
                (s, v) => s with { Medium = s.Medium with { Obstacles = v } }
            ),
        ];

    public static IEnumerable<ScenarioKey> OfChannel =>
        [
            Of(
                ChannelFile.Key,
                ValueForms.Text with
                {
                    Expected = "the path of a CSV file",
                },
                s => s.Channel?.File,
                (s, v) => s with { Channel = s.Channel! with { File = v } },
                Need.Always
            ) with
            {
                Applies = s => s.Channel is not null,
            },
            Of(
                "channel.kind",
                Choice("arrival_rate", "impulse_response"),
                s => (int?)s.Channel?.Kind,
                (s, v) => s with { Channel = s.Channel! with { Kind = (Measurement)v } },
                Need.Always
            ) with
            {
                Applies = s => s.Channel is not null,
            },
        ];

    private static ValueForm<IReadOnlyList<double>> Walls =>
        ListOf(Surface, "the low and the high wall, such as [\"reflecting\", \"absorbing\"] or [0.02, 0]");

    private static ValueForm<Obstacle> Box =>
        new(
            "",
            value =>
                value.Items is [var from, var to]
                    ? new(ValueForms.Voxel.Read(from), ValueForms.Voxel.Read(to))
                    : throw new FormatException($"{value} is not two corners"),
            box => $"[{box.From}, {box.To}]"
        );

    /// <summary>
    /// Whether the scenario's channel has no use for a key, so that it is neither required nor written.
    /// </summary>
    public static bool IsReplaced(string key, Scenario s)
    {
        if (s.Channel is not { } measured)
        {
            return !s.HasLattice && LatticeKeys.Contains(key);
        }

        return TableOf(key) switch
        {
            "transmitter" when measured.Kind == Measurement.ArrivalRate => LeafOf(key) != "priors",
            "medium" => LeafOf(key) is not ("voxel_width" or "background" or "start"),
            _ => LatticeKeys.Contains(key) || key == "receiver.entry",
        };
    }

    /// <summary>Fills in what a channel with no lattice let a file leave out.</summary>
    public static Scenario Completed(Scenario s, Func<string, bool> isGiven)
    {
        Voxel only = new(1, 1, 1);
        Transmitter transmitter = isGiven(ScenarioKeys.Kind)
            ? s.Transmitter
            : new PoissonTransmitter
            {
                Voxel = only,
                Release = Silent(s.Channel!.File),
                Priors = s.Transmitter.Priors,
            };
        return s with
        {
            Transmitter = isGiven("transmitter.voxel") ? transmitter : transmitter with { Voxel = only },
            Medium = isGiven("medium.voxels") ? s.Medium : s.Medium with { Voxels = only },
            Receiver = isGiven("receiver.voxel") ? s.Receiver : s.Receiver with { Voxel = only },
        };
    }

    private static double[] Silent(string file)
    {
        int symbols = ChannelFile.Load(file).Length;
        if (symbols <= 1)
        {
            throw new ScenarioException(
                ChannelFile.Key,
                $"\"{file}\" has rates for 1 symbol; "
                    + "add a column for each of the others, or make channel.kind \"impulse_response\""
            );
        }

        return new double[symbols];
    }
}
