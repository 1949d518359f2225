using MolLink.Formats.Sbml;
using MolLink.Formats.Sbml.Export;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Writes a link as SBML.</summary>
internal static class ExportRun
{
    /// <summary>What a link without a stream sends, unless it is told.</summary>
    public const int UsualSymbol = 1;

    public static string Write(LinkModel link, int? symbol)
    {
        Plan.Compile(link, new Request(Study.Export) { Symbol = symbol });
        ExportedInput input = InputOf(link, symbol);
        return SbmlWriter.Write(link.Scenario, link.Receiver, input);
    }

    /// <summary>Where the model differs from the link, since SBML cannot draw at random.</summary>
    public static IEnumerable<string> Notices(LinkModel link)
    {
        if (link.Channel.StartsSteady)
        {
            yield return "medium.start: SBML has no random start, "
                + Invariant($"so the input's steady count arrives in the first {RateText.Burst:0e0} s");
        }

        if (link.Channel.Interferers.Count > 0)
        {
            string choice = link.Slots.IsStream
                ? ""
                : $"; a parameter such as {LinkIds.InterfererSymbol(1)} chooses one";
            yield return $"interferers: SBML cannot draw their symbols, so each sends at its mean rate{choice}";
        }
    }

    private static ExportedInput InputOf(LinkModel link, int? symbol)
    {
        if (!link.Slots.IsStream)
        {
            return new SymbolInput(link.Channel, symbol ?? UsualSymbol, link.Slots.End);
        }

        StreamInput.Check(link.Slots);
        return new StreamInput(link.Law, link.Messages.Common(0));
    }
}
