namespace MolLink;

/// <summary>
/// One link, as a scenario file describes it. Times are in s, lengths in µm, concentrations in nM.
/// Change one with a <c>with</c> expression; it is checked when it is used.
/// </summary>
public sealed record Scenario
{
    /// <summary>What reports call it.</summary>
    public string Name { get; init; } = "scenario";

    /// <summary>The <c>[transmitter]</c> table.</summary>
    public required Transmitter Transmitter { get; init; }

    /// <summary>The <c>[medium]</c> table.</summary>
    public required Medium Medium { get; init; }

    /// <summary>The <c>[receiver]</c> table.</summary>
    public required Receiver Receiver { get; init; }

    /// <summary>The <c>[channel]</c> table, which takes the place of the lattice.</summary>
    public MeasuredChannel? Channel { get; init; }

    /// <summary>The <c>[interferers]</c> table.</summary>
    public Interferers Interferers { get; init; } = new();

    /// <summary>The <c>[design]</c> table.</summary>
    public DesignInputs Design { get; init; } = new();

    /// <summary>The <c>[circuit]</c> table.</summary>
    public CircuitConstants Circuit { get; init; } = new();

    /// <summary>The <c>[decision]</c> table.</summary>
    public Decision Decision { get; init; } = new();

    /// <summary>The <c>[stream]</c> table. Without it, a trial sends one symbol.</summary>
    public StreamSettings? Stream { get; init; }

    /// <summary>The <c>[optimize]</c> table.</summary>
    public OptimizeSettings Optimize { get; init; } = new();

    /// <summary>In µm³: that of all its voxels.</summary>
    internal double ReceiverVolume => Region.Of(Receiver, Medium).Voxels.Count() * Math.Pow(Medium.VoxelWidth, 3);

    /// <summary>Ω, the molecules that the receiver holds for each nM.</summary>
    internal double Omega => Amount.MoleculesPerNanomolarCubicMicrometre * ReceiverVolume;

    /// <summary>Whether vesicles cross a lattice, so that its voxels and walls count.</summary>
    internal bool HasLattice => Channel is null && Medium.Kind == Medium.Lattice;
}
