using System.Runtime.CompilerServices;

namespace MolLink.Channel;

/// <summary>The mean time that a vesicle spends in each voxel, which is also the steady state of one release a second.</summary>
internal static class Residence
{
    // The hit probability of a distant receiver is tiny beside the source, so the residual must fall very far.
    private const double SquaredResidual = 1e-40;

    /// <summary>By conjugate gradients, since hops are symmetric. Vesicles must have some way out of the medium.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(Lattice lattice, int source, CancellationToken cancellation)
    {
        double[] time = new double[lattice.Count], residual = new double[lattice.Count], direction = new double[lattice.Count], loss = new double[lattice.Count];
        double squared = residual[source] = direction[source] = 1;
        for (double work = 0; squared > SquaredResidual; work += lattice.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (work > Limits.ChannelWork)
            {
                throw new ScenarioException("medium.voxels", "the steady state of this lattice is beyond the solver's limit; use fewer, wider voxels.");
            }

            lattice.NetLoss(direction, loss);
            double curvature = 0, next = 0;
            for (int voxel = 0; voxel < time.Length; voxel++)
            {
                curvature += direction[voxel] * loss[voxel];
            }

            double step = squared / curvature;
            for (int voxel = 0; voxel < time.Length; voxel++)
            {
                time[voxel] += step * direction[voxel];
                residual[voxel] -= step * loss[voxel];
                next += residual[voxel] * residual[voxel];
            }

            double kept = next / squared;
            for (int voxel = 0; voxel < time.Length; voxel++)
            {
                direction[voxel] = residual[voxel] + (kept * direction[voxel]);
            }

            squared = next;
        }

        return time;
    }
}
