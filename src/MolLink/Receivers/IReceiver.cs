using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Receivers;

/// <summary>The constant of a reaction as it was given or designed, with its name if it has one.</summary>
internal sealed record NamedRate(string? Name, ReactionRate Rate);

/// <summary>What experiments need of a receiver, the paper's or a user's.</summary>
internal interface IReceiver
{
    /// <summary>In molecules and seconds, with its inputs.</summary>
    Network Network { get; }

    /// <summary>One for each reaction of <see cref="Network"/>.</summary>
    IReadOnlyList<NamedRate> Rates { get; }

    /// <summary>What <c>simulate</c> reports.</summary>
    IReadOnlyList<Observable> Observables { get; }

    /// <summary>What the <c>circuit</c> detector reads, if there is such a thing.</summary>
    Observable? Output { get; }

    /// <summary>What clears it between slots, at once and at no cost. Free input is left as it is.</summary>
    /// <param name="after">For each time of a run, whether it follows that recording.</param>
    Reset IdealReset(bool[] after);
}
