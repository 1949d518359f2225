using MolLink.Channels;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>The paper's product-Poisson detector: a <see cref="PoissonFilter"/> for each hypothesis.</summary>
internal sealed class PoissonDetector(FilteredLink link) : PathDetector(DetectorName, Traits, link)
{
    public const string DetectorName = "poisson";

    public static readonly DetectorTraits Traits = new(PathNeeds, DetectorValue.Likelihood);

    private const double RateChange = 1e-4;

    protected override FilterBank SequenceBank { get; } =
        new(link.Law, link.Memory, rate => new Plan(
            link.FrontEnd,
            new RateSteps(rate, ResponseOf(link.FrontEnd), RateChange)
        ));

    public override double[][] Series(Recording recording, CancellationToken cancellation) =>
        Follow(SequenceBank, recording, null, cancellation)!;

    private sealed class Plan(FrontEnd x, RateSteps steps) : IFilterPlan
    {
        public IPathFilter Start() => new PoissonFilter(x, steps);

        public IPathFilter Fork(IPathFilter earlier) => new PoissonFilter((PoissonFilter)earlier, steps);
    }
}
