using static MolLink.Formats.Toml.ScenarioKey;
using static MolLink.Formats.Toml.ValueForms;

namespace MolLink.Formats.Toml;

/// <summary>
/// Every key of a scenario, in the order of reading and writing. A line here adds a key to files, --set, --sweep and
/// the writer.
/// </summary>
internal static class ScenarioKeys
{
    public const string Name = "name";
    public const string Kind = "transmitter.kind";

    /// <summary>The keys whose values are paths of files.</summary>
    public static IReadOnlyList<string> Paths { get; } = [NetworkKeys.Sbml, Channels.ChannelFile.Key];

    /// <summary>
    /// What reading starts from. Its required values are placeholders, and its optional ones the defaults.
    /// </summary>
    public static Scenario Blank { get; } =
        new()
        {
            Transmitter = BlankTransmitter(0),
            Medium = new() { Voxels = default, VoxelWidth = 0 },
            Receiver = new() { Voxel = default, Degradation = 0 },
        };

    public static IReadOnlyList<ScenarioKey> All { get; } =
    [
        Of(Name, ValueForms.Text, s => s.Name, (s, v) => s with { Name = v }),
        .. MediumKeys.OfChannel,
        Of(
            Kind,
            Choice("translation", "poisson"),
            s => s.Transmitter is PoissonTransmitter ? 1 : 0,
            (s, v) => s with { Transmitter = BlankTransmitter(v) },
            Need.Always
        ),
        Of(
            "transmitter.voxel",
            ValueForms.Voxel,
            s => s.Transmitter.Voxel,
            (s, v) => s with { Transmitter = s.Transmitter with { Voxel = v } },
            Need.Always
        ),
        Of(
            "transmitter.size",
            ValueForms.Voxel,
            s => s.Transmitter.Size,
            (s, v) => s with { Transmitter = s.Transmitter with { Size = v } }
        ),
        Of(
            "transmitter.radius",
            Length,
            s => s.Transmitter.Radius,
            (s, v) => s with { Transmitter = s.Transmitter with { Radius = v } }
        ),
        OfKind(
            "transmitter.mrna",
            ListOf(Count, "molecules for each symbol, such as [20, 120]"),
            (TranslationTransmitter t) => t.Mrna,
            (t, v) => t with { Mrna = v }
        ),
        OfKind(
            "transmitter.translation",
            Rate,
            (TranslationTransmitter t) => t.Translation,
            (t, v) => t with { Translation = v }
        ),
        OfKind(
            "transmitter.degradation",
            Rate,
            (TranslationTransmitter t) => t.Degradation,
            (t, v) => t with { Degradation = v }
        ),
        OfKind(
            "transmitter.encapsulation",
            Rate,
            (TranslationTransmitter t) => t.Encapsulation,
            (t, v) => t with { Encapsulation = v }
        ),
        OfKind(
            "transmitter.release",
            ListOf(Release, "a rate for each symbol, such as [\"6 /s\", \"20 /s\"]"),
            (PoissonTransmitter t) => t.Release,
            (t, v) => t with { Release = v }
        ),
        Of(
            "transmitter.priors",
            ListOf(Number, "a share for each symbol, such as [0.8, 0.2]"),
            s => s.Transmitter.Priors,
            (s, v) => s with { Transmitter = s.Transmitter with { Priors = v } }
        ),
        Of(
            "transmitter.duration",
            Time,
            s => s.Transmitter.Duration,
            (s, v) => s with { Transmitter = s.Transmitter with { Duration = v } }
        ),
        Of(
            "medium.voxels",
            ValueForms.Voxel,
            s => s.Medium.Voxels,
            (s, v) => s with { Medium = s.Medium with { Voxels = v } },
            Need.Always
        ),
        Of(
            "medium.voxel_width",
            Length,
            s => s.Medium.VoxelWidth,
            (s, v) => s with { Medium = s.Medium with { VoxelWidth = v } },
            Need.Always
        ),
        Of(
            "medium.diffusion",
            Diffusion,
            s => s.Medium.Diffusion,
            (s, v) => s with { Medium = s.Medium with { Diffusion = v } },
            Need.WhenApart
        ),
        Of(
            "medium.escape",
            MediumKeys.Surface,
            s => s.Medium.Escape,
            (s, v) => s with { Medium = s.Medium with { Escape = v } },
            Need.WhenApart
        ),
        .. MediumKeys.OfMedium,
        Of(
            "medium.background",
            Release,
            s => s.Medium.Background == 0 ? null : s.Medium.Background,
            (s, v) => s with { Medium = s.Medium with { Background = v } }
        ),
        Of(
            "medium.start",
            Choice("empty", "steady"),
            s => (int)s.Medium.Start,
            (s, v) => s with { Medium = s.Medium with { Start = (MediumStart)v } }
        ),
        Of(
            "receiver.voxel",
            ValueForms.Voxel,
            s => s.Receiver.Voxel,
            (s, v) => s with { Receiver = s.Receiver with { Voxel = v } },
            Need.Always
        ),
        Of(
            "receiver.size",
            ValueForms.Voxel,
            s => s.Receiver.Size,
            (s, v) => s with { Receiver = s.Receiver with { Size = v } }
        ),
        Of(
            "receiver.radius",
            Length,
            s => s.Receiver.Radius,
            (s, v) => s with { Receiver = s.Receiver with { Radius = v } }
        ),
        Of(
            "receiver.entry",
            MediumKeys.Surface,
            s => s.Receiver.Entry,
            (s, v) => s with { Receiver = s.Receiver with { Entry = v } },
            Need.WhenApart
        ),
        Of(
            "receiver.degradation",
            Rate,
            s => s.Receiver.Degradation,
            (s, v) => s with { Receiver = s.Receiver with { Degradation = v } },
            Need.ForPaper
        ),
        Of(
            "receiver.bound_degradation",
            Rate,
            s => s.Receiver.BoundDegradation,
            (s, v) => s with { Receiver = s.Receiver with { BoundDegradation = v } }
        ),
        Of(
            "receiver.back_end",
            Switch,
            s => s.Receiver.BackEnd,
            (s, v) => s with { Receiver = s.Receiver with { BackEnd = v } }
        ),
        OfNetwork(
            NetworkKeys.Sbml,
            ValueForms.Text with
            {
                Expected = "the path of a file",
            },
            n => n.Sbml,
            (n, v) => n with { Sbml = v }
        ),
        OfNetwork(
            NetworkKeys.Amounts,
            Choice("auto", "counts", "units"),
            n => n.Sbml is null ? null : (int)n.Amounts,
            (n, v) => n with { Amounts = (SbmlAmounts)v }
        ),
        OfNetwork(
            NetworkKeys.ScaleToVoxel,
            Switch,
            n => n.Sbml is null ? null : n.ScaleToVoxel,
            (n, v) => n with { ScaleToVoxel = v }
        ),
        OfNetwork(
            NetworkKeys.Input,
            ValueForms.Text with
            {
                Expected = "the species that each arrival adds one of, such as \"K\"",
            },
            n => n.Input,
            (n, v) => n with { Input = v },
            Need.Always
        ),
        OfNetwork(
            NetworkKeys.Output,
            ValueForms.Text with
            {
                Expected = "the species or sum to threshold, such as \"C + 2 D\"",
            },
            n => n.Output,
            (n, v) => n with { Output = v },
            Need.Always
        ),
        OfNetwork(NetworkKeys.OutputScale, Number, n => n.OutputScale, (n, v) => n with { OutputScale = v }),
        Of(
            "interferers.voxels",
            ListOf(ValueForms.Voxel, "a voxel for each, such as [[9, 9, 1]]"),
            s => s.Interferers.Voxels is [] ? null : s.Interferers.Voxels,
            (s, v) => s with { Interferers = s.Interferers with { Voxels = v } }
        ),
        Of(
            "interferers.release",
            ListOf(ListOf(Release, ""), "for each, a rate for each of its symbols, such as [[\"0 /s\", \"5 /s\"]]"),
            s => s.Interferers.Release,
            (s, v) => s with { Interferers = s.Interferers with { Release = v } }
        ),
        Of(
            "design.levels",
            ListOf(ValueForms.Amount, "molecules or a concentration for each symbol, such as [12, 40]"),
            s => s.Design.Levels,
            (s, v) => s with { Design = s.Design with { Levels = v } }
        ),
        Of("design.H_M0", Concentration, s => s.Design.HM0, (s, v) => s with { Design = s.Design with { HM0 = v } }),
        Of("design.gamma", Gamma, s => s.Design.Gamma, (s, v) => s with { Design = s.Design with { Gamma = v } }),
        Of(
            "design.kappa",
            Choice("published", "corrected"),
            s => (int)s.Design.Kappa,
            (s, v) => s with { Design = s.Design with { Kappa = (KappaForm)v } }
        ),
        Of("design.fill", Number, s => s.Design.Fill, (s, v) => s with { Design = s.Design with { Fill = v } }),
        .. CircuitKey.All.Select(Constant),
        Of(
            "decision.threshold",
            ValueForms.Threshold,
            s => s.Decision.Threshold,
            (s, v) => s with { Decision = s.Decision with { Threshold = v } }
        ),
        Of(
            "decision.until",
            Time,
            s => s.Decision.Until,
            (s, v) => s with { Decision = s.Decision with { Until = v } }
        ),
        Of(
            "decision.every",
            Time,
            s => s.Decision.Every,
            (s, v) => s with { Decision = s.Decision with { Every = v } }
        ),
        .. StreamKeys.All,
        Of(
            OptimizeSettings.MaxBindingKey,
            Binding,
            s => s.Optimize.MaxBinding,
            (s, v) => s with { Optimize = s.Optimize with { MaxBinding = v } }
        ),
        Of(
            OptimizeSettings.MaxRateKey,
            Rate,
            s => s.Optimize.MaxRate,
            (s, v) => s with { Optimize = s.Optimize with { MaxRate = v } }
        ),
        Of(
            OptimizeSettings.FreeKey,
            ListOf(ValueForms.Text, "names of constants, such as [\"a0\", \"g0\"]"),
            s => s.Optimize.Free,
            (s, v) => s with { Optimize = s.Optimize with { Free = v } }
        ),
        OptimizeTable.Transmitters,
        Of(
            OptimizeSettings.EventsKey,
            Number,
            s => s.Optimize.Events,
            (s, v) => s with { Optimize = s.Optimize with { Events = v } }
        ),
    ];

    /// <summary>The key that fixes the same quantity as this one, so that only one of them may be given.</summary>
    public static string? Rival(string name) =>
        name switch
        {
            "circuit.a0" => "design.H_M0",
            "design.H_M0" => "circuit.a0",
            "circuit.g_minus" => "design.gamma",
            "design.gamma" => "circuit.g_minus",
            _ => null,
        };

    private static Transmitter BlankTransmitter(int kind) =>
        kind == 0
            ? new TranslationTransmitter
            {
                Voxel = default,
                Mrna = [],
                Translation = 0,
                Degradation = 0,
                Encapsulation = 0,
            }
            : new PoissonTransmitter { Voxel = default, Release = [] };

    private static ScenarioKey Constant(CircuitKey key) =>
        key.Kind == ConstantKind.Amount
            ? Of(
                "circuit." + key.Name,
                ValueForms.Amount,
                s => key.Get(s.Circuit),
                (s, v) => s with { Circuit = key.With(s.Circuit, v) }
            )
            : Of(
                "circuit." + key.Name,
                key.Kind switch
                {
                    ConstantKind.Rate => Rate,
                    ConstantKind.Binding => Binding,
                    _ => Number,
                },
                s => key.Get(s.Circuit)?.Value,
                (s, v) => s with { Circuit = key.With(s.Circuit, MolLink.Amount.Molecules(v)) }
            );
}
