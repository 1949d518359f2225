using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>The ids by which a scenario that reads an export knows the link's parts from the receiver's.</summary>
internal static class LinkIds
{
    public const string Arrival = "mollink_arrival",
        Degradation = "mollink_degradation",
        DegradationRate = "receiver_degradation",
        Reset = "mollink_reset",
        Symbol = "symbol";

    /// <param name="number">From 1.</param>
    public static string InterfererSymbol(int number) => Invariant($"interferer{number}_symbol");

    /// <summary>Whether it is the parameter for our symbol or an interferer's.</summary>
    public static bool ChoosesSymbol(string id) =>
        id == Symbol || Enumerable.Range(1, Limits.Interferers).Select(InterfererSymbol).Contains(id);
}
