using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>Reads XML safely, and its values with faults that give file and line.</summary>
internal static class SbmlXml
{
    public static XElement Parse(string text, string path)
    {
        // Ignoring a DTD leaves its entities undeclared, so nothing is fetched or expanded.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        string trimmed = text.TrimStart();
        settings.LineNumberOffset = text.AsSpan(0, text.Length - trimmed.Length).Count('\n');
        try
        {
            using (var scan = XmlReader.Create(new StringReader(trimmed), settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > Limits.SbmlNesting)
                    {
                        throw new ScenarioException(
                            null,
                            Invariant($"elements are nested deeper than the limit of {Limits.SbmlNesting}"),
                            Invariant($"{path}:{((IXmlLineInfo)scan).LineNumber}")
                        );
                    }
                }
            }

            using var reader = XmlReader.Create(new StringReader(trimmed), settings);
            XDocument document = XDocument.Load(reader, LoadOptions.SetLineInfo);
            document.AddAnnotation(path);
            return document.Root!;
        }
        catch (XmlException fault)
        {
            string entities = text.Contains("<!ENTITY", StringComparison.Ordinal)
                ? " Entities of a DTD are never expanded; write their text in place."
                : "";
            throw new ScenarioException(
                null,
                $"this is not well-formed XML: {fault.Message[..Math.Min(fault.Message.Length, 300)]}{entities}",
                Invariant($"{path}:{Math.Max(1, fault.LineNumber)}")
            );
        }
    }

    public static ScenarioException Fault(this XElement element, string reason) =>
        new(null, reason, Invariant($"{element.Document?.Annotation<string>()}:{((IXmlLineInfo)element).LineNumber}"));

    /// <summary>
    /// In the parent's own namespace, as are <see cref="Items"/>: tools add elements of the same names in theirs.
    /// </summary>
    public static XElement? Child(this XElement parent, string name) => parent.Element(parent.Name.Namespace + name);

    public static IEnumerable<XElement> Items(this XElement parent, string list, string item) =>
        parent.Elements(parent.Name.Namespace + list).Elements(parent.Name.Namespace + item);

    public static XElement? MathOf(this XElement? parent) =>
        parent?.Elements().FirstOrDefault(child => child.Name.LocalName == "math" && child.HasElements);

    public static string? Text(this XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim() is { Length: > 0 } text ? text : null;

    public static string Required(this XElement element, string attribute) =>
        element.Text(attribute) ?? throw element.Fault($"<{element.Name.LocalName}> has no {attribute}");

    public static double? Number(this XElement element, string attribute) =>
        element.Text(attribute) is { } text ? element.ToNumber(text) : null;

    public static double ToNumber(this XElement element, string text) =>
        text.Trim().ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : throw element.Fault(
                    $"\"{Spelling.Excerpt(text.Trim())}\" is not a number; write one such as 0.5 or 1e-3"
                ),
        };

    public static bool Flag(this XElement element, string attribute, bool otherwise = false) =>
        element.Text(attribute)?.ToUpperInvariant() switch
        {
            null => otherwise,
            "TRUE" or "1" => true,
            "FALSE" or "0" => false,
            _ => throw element.Fault($"{attribute} must be true or false"),
        };
}
