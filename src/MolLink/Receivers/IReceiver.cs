using MolLink.Chemistry;

namespace MolLink.Receivers;

/// <summary>The constant of a reaction as it was given or designed, with its name if it has one.</summary>
internal sealed record NamedRate(string? Name, ReactionRate Rate);

/// <summary>What experiments need of a receiver, the paper's or a user's.</summary>
internal interface IReceiver
{
    /// <summary>In molecules and seconds, with its input.</summary>
    Network Network { get; }

    /// <summary>One for each reaction of <see cref="Network"/>.</summary>
    IReadOnlyList<NamedRate> Rates { get; }

    /// <summary>What <c>simulate</c> reports.</summary>
    IReadOnlyList<Observable> Observables { get; }

    /// <summary>What the <c>circuit</c> detector reads, if there is such a thing.</summary>
    Observable? Output { get; }
}
