using System.Globalization;
using MolLink.Chemistry;

namespace MolLink.Simulation.Wide;

/// <summary>
/// Where a kernel keeps the state of its trials. Memory is a row of slots, each with one value for every lane.
/// A slot holds twice the count of its species, because ±2.0 is what two bits shifted to the top of a number spell.
/// </summary>
internal sealed class KernelLayout
{
    /// <summary>Steps in one call. A lane that meets an arrival or a recording idles for the rest of them.</summary>
    public const int StepsPerCall = 8;

    /// <summary>The four words of the lane's generator.</summary>
    public const int Generator = 0;

    /// <summary>The draws for the next reaction: an exponential for its time, a uniform for which it is.</summary>
    public const int Exponential = 4,
        Uniform = 5;

    /// <summary>Each of these is two slots, a value and what rounding cut from it.</summary>
    public const int Clock = 6,
        Stop = 8;

    private const int FirstCount = 10;

    private readonly int firstIntegral,
        firstRate;

    public KernelLayout(SimulationPlan plan)
    {
        (Order, SinglePrecision) = KernelOrder.Of(plan);
        (string Name, Formula Rate)[] withheld = WithheldIn(plan.Network);
        MayBeHeldBack = [.. withheld.Select(each => each.Name)];
        Plan = plan = plan with { Integrands = [.. plan.Integrands, .. withheld.Select(each => each.Rate)] };
        Integrands = [.. plan.Integrands.Select(formula => new QuickFormula(formula))];
        Reactions =
        [
            .. Order
                .Select(index => plan.Network.Reactions[index])
                .Select(reaction =>
                    reaction.Law is null ? reaction : reaction with { Law = WideLaw.Of(reaction, plan.Network) }
                ),
        ];
        Rates = plan.IsRough
            ? [.. Reactions.Select(DoubledCountRate)]
            : [.. Reactions.Select(DoubledCountRate).Distinct()];
        HashSet<int> read =
        [
            .. Reactions.SelectMany(reaction => reaction.SpeciesRead()),
            .. plan.Integrands.SelectMany(formula => formula.SpeciesRead()),
        ];
        IsRead = [.. Enumerable.Range(0, plan.Network.Species.Count).Select(read.Contains)];
        firstIntegral = FirstCount + plan.Network.Species.Count;
        firstRate = firstIntegral + (2 * plan.Integrands.Count);
        Journal = firstRate + Rates.Length;
        Slots = Journal + (plan.Watched.Count > 0 ? 3 * StepsPerCall : 0);
    }

    /// <summary>With one more integrand for each of <see cref="MayBeHeldBack"/>: the rate that it is denied.</summary>
    public SimulationPlan Plan { get; }

    /// <summary>Those of <see cref="Plan"/>.</summary>
    public QuickFormula[] Integrands { get; }

    /// <summary>The reactions whose law can be positive without their reactants.</summary>
    public string[] MayBeHeldBack { get; }

    public bool SinglePrecision { get; }

    /// <summary>The network's index of each of <see cref="Reactions"/>.</summary>
    public int[] Order { get; }

    public Reaction[] Reactions { get; }

    /// <summary>
    /// The distinct rates. They are data, so networks that differ only in them share one kernel. A rough plan keeps one
    /// for each reaction, as its rates often meet at a bound.
    /// </summary>
    public double[] Rates { get; }

    /// <summary>
    /// False for a species that only counts firings. Its slot is emptied into a double before it can grow large.
    /// </summary>
    public bool[] IsRead { get; }

    /// <summary>
    /// For each step of a call, three slots: the watched reaction that fired, plus one, and the clock.
    /// </summary>
    public int Journal { get; }

    public int Slots { get; }

    /// <summary>Equal for layouts whose kernels are the same code.</summary>
    public string Signature =>
        string.Join(
            ';',
            [
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{SinglePrecision} {IsRead.Length} {string.Join(',', Plan.Watched)} {string.Join(',', Order)}"
                ),
                .. Reactions.Select(reaction =>
                    $"{RateSlot(reaction)} {Spell(reaction.Reactants)} {Spell(reaction.Changes)} {reaction.Law}"
                ),
                .. Plan.Integrands.Select(formula => formula.ToString()),
            ]
        );

    public static int CountSlot(int species) => FirstCount + species;

    public int IntegralSlot(int integrand) => firstIntegral + (2 * integrand);

    public int RateSlot(int index) => firstRate + index;

    public int RateSlot(Reaction reaction) =>
        RateSlot(Plan.IsRough ? Array.IndexOf(Reactions, reaction) : Array.IndexOf(Rates, DoubledCountRate(reaction)));

    private static (string Name, Formula Rate)[] WithheldIn(Network network) =>
        [
            .. from reaction in network.Reactions
            let rate = WideLaw.Withheld(reaction, network)
            where rate is not null
            select (reaction.Name, rate),
        ];

    private static double DoubledCountRate(Reaction reaction) => Math.ScaleB(reaction.Rate, -reaction.Order);

    private static string Spell(IEnumerable<Term> terms) =>
        string.Join('+', terms.Select(term => $"{term.Count}x{term.Species}"));
}
