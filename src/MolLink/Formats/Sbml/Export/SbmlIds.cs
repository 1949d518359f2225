using static System.FormattableString;

namespace MolLink.Formats.Sbml.Export;

/// <summary>Gives each name an SBML id that resembles it and that nothing else has.</summary>
/// <param name="reserved">More ids that no name may be given.</param>
internal sealed class SbmlIds(IEnumerable<string> reserved)
{
    /// <summary>
    /// The reactions that belong to the link. A scenario that reads an export knows them by these ids.
    /// </summary>
    public const string Arrival = LinkIds.Arrival,
        Degradation = LinkIds.Degradation,
        DegradationRate = LinkIds.DegradationRate;

    public const string Model = "link",
        Compartment = "receiver",
        Omega = "omega",
        Symbol = LinkIds.Symbol,
        ArrivalRate = "arrival_rate",
        Cubic = "cubic";

    // With the words that other tools' formulas reserve.
    private readonly HashSet<string> taken =
    [
        .. reserved,
        LinkIds.Reset,
        Arrival,
        Degradation,
        DegradationRate,
        Model,
        Compartment,
        Omega,
        Symbol,
        ArrivalRate,
        Cubic,
        "time",
        "pi",
        "true",
        "false",
        "avogadro",
        "inf",
        "nan",
    ];

    public string For(string name)
    {
        string plain = string.Concat(
            name.Select(c =>
                c switch
                {
                    '*' => "_star",
                    '~' => "_tilde",
                    _ => char.IsAsciiLetterOrDigit(c) ? c.ToString() : "_",
                }
            )
        );
        string stem = plain is [] or [>= '0' and <= '9', ..] ? "_" + plain : plain,
            id = stem;
        for (int copy = 2; !taken.Add(id); copy++)
        {
            id = Invariant($"{stem}_{copy}");
        }

        return id;
    }
}
