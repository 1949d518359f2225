namespace MolLink.Formats.Sbml;

/// <summary>The ids by which a scenario that reads an export knows the link's parts from the receiver's.</summary>
internal static class LinkIds
{
    public const string Arrival = "mollink_arrival",
        Degradation = "mollink_degradation",
        DegradationRate = "receiver_degradation",
        Symbol = "symbol";
}
