using System.Runtime.Intrinsics.X86;
using MolLink.Channels;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>What the exact filters for one arrival rate share. Threads may share one.</summary>
internal sealed record FilterPlan(
    FrontEnd FrontEnd,
    RateSteps Steps,
    Accuracy Accuracy,
    ExponentialSeries Uniformisation,
    ExponentialSeries? Chebyshev,
    ModeTable? Modes
) : IFilterPlan
{
    /// <summary>Whether to work in <see cref="NarrowMath"/>. Only the speed depends on it.</summary>
    public bool IsNarrow { get; init; } = !Avx512F.IsSupported;

    public IPathFilter Start() => Accuracy.IsSingle ? new StateFilter<float>(this) : new StateFilter<double>(this);

    public IPathFilter Fork(IPathFilter earlier) =>
        Accuracy.IsSingle
            ? new StateFilter<float>((StateFilter<float>)earlier, this)
            : new StateFilter<double>((StateFilter<double>)earlier, this);
}
