namespace MolLink.Channels;

/// <summary>
/// Keeps what has been solved for one vesicle from one place in a lattice. Threads may share one. A caller that is
/// cancelled leaves it fit for the next.
/// </summary>
/// <param name="lattice">What the vesicle crosses.</param>
/// <param name="origins">The voxels over which it is released evenly.</param>
internal sealed class SolvedRelease(Lattice lattice, int[] origins)
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMilliseconds(50);

    private readonly Lock steadyGate = new(),
        chainGate = new();
    private double[]? residence;
    private ScenarioException? steadyFault;
    private TickChain? chain;

    public int[] Origins => origins;

    /// <summary>See <see cref="Residence"/>.</summary>
    public double[] ResidenceTimes(CancellationToken cancellation) =>
        Volatile.Read(ref residence) ?? InTurn(steadyGate, () => SolveResidence(cancellation), cancellation);

    public StepResponse Response(double until, CancellationToken cancellation) =>
        InTurn(
            chainGate,
            () => (chain ??= new TickChain(lattice, OneVesicle())).Until(until, cancellation),
            cancellation
        );

    // Another thread's solution may take long, and to wait for it must not make this one deaf to cancellation.
    private static T InTurn<T>(Lock gate, Func<T> work, CancellationToken cancellation)
    {
        while (!gate.TryEnter(BetweenChecks))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            return work();
        }
        finally
        {
            gate.Exit();
        }
    }

    private double[] SolveResidence(CancellationToken cancellation)
    {
        if (steadyFault is not null)
        {
            throw steadyFault;
        }

        try
        {
            return residence ??= Residence.Of(lattice, OneVesicle(), cancellation);
        }
        catch (ScenarioException fault)
        {
            steadyFault = fault;
            throw;
        }
    }

    // What is released behind obstacles never arrives, and might never settle.
    private double[] OneVesicle()
    {
        double[] vesicles = new double[lattice.Count];
        Array.ForEach(origins, voxel => vesicles[voxel] = lattice.Reaches(voxel) ? 1.0 / origins.Length : 0);
        return vesicles;
    }
}
