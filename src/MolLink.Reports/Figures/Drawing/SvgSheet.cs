using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

/// <summary>
/// A sheet as SVG. Skia writes the shapes, but it would pin each letter to the widths of Inter, so the text is added
/// here as anchored lines that suit any sans-serif font and can be edited.
/// </summary>
internal static class SvgSheet
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>The <c>svg</c> element. Figures within one page each need their own prefix for ids.</summary>
    public static string Write(Sheet sheet, string idPrefix)
    {
        XElement root = Shapes(sheet);
        root.SetAttributeValue("viewBox", $"0 0 {Number(sheet.Width)} {Number(sheet.Height)}");
        root.Descendants().Where(IsInvisible).Remove();
        MergeClips(root);
        RenumberClips(root, idPrefix);
        root.Add(
            new XElement(
                Svg + "g",
                new XAttribute("font-family", "Inter, Helvetica, Arial, 'Liberation Sans', sans-serif"),
                sheet.Labels.Select(Text)
            )
        );
        return root.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static XElement Shapes(Sheet sheet)
    {
        using var memory = new MemoryStream();
        using (var stream = new SKManagedWStream(memory))
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(sheet.Width, sheet.Height), stream))
        {
            sheet.DrawShapes(canvas);
        }

        memory.Position = 0;
        return XElement.Load(memory);
    }

    private static bool IsInvisible(XElement shape) =>
        (string?)shape.Attribute("fill-opacity") == "0" || (string?)shape.Attribute("d") == "";

    // Each shape arrives as a clipPath and a group of its own; neighbours with the same clip can share both.
    private static void MergeClips(XElement root)
    {
        List<XElement> kept = [];
        foreach (XElement element in root.Elements())
        {
            if (
                kept is [.., var clip, var group, var nextClip]
                && IsClip(clip)
                && IsClip(nextClip)
                && XNode.DeepEquals(clip.FirstNode, nextClip.FirstNode)
            )
            {
                group.Add(element.Nodes());
                kept.RemoveAt(kept.Count - 1);
            }
            else
            {
                kept.Add(element);
            }
        }

        root.ReplaceNodes(kept);
    }

    private static bool IsClip(XElement element) => element.Name == Svg + "clipPath";

    // Skia numbers clips with a counter that runs across the whole process.
    private static void RenumberClips(XElement root, string prefix)
    {
        Dictionary<string, string> references = [];
        foreach (XAttribute attribute in root.Descendants().Attributes())
        {
            if (attribute.Name == "id")
            {
                string id = prefix + Number(references.Count);
                references[$"url(#{attribute.Value})"] = $"url(#{id})";
                attribute.Value = id;
            }
            else if (attribute.Name == "clip-path")
            {
                attribute.Value = references[attribute.Value];
            }
        }
    }

    private static XElement Text(Label label)
    {
        var text = new XElement(
            Svg + "text",
            new XAttribute(
                "transform",
                $"translate({Number(label.X)} {Number(label.Y)}){(label.Rotated ? " rotate(-90)" : "")}"
            ),
            new XAttribute("font-size", Number(label.Size)),
            new XAttribute(XNamespace.Xml + "space", "preserve"),
            new XAttribute(
                "text-anchor",
                label.Align switch
                {
                    SKTextAlign.Center => "middle",
                    SKTextAlign.Right => "end",
                    _ => "start",
                }
            )
        );
        float rise = 0;
        foreach (TextRun run in Lettering.Runs(label.Text, label.Size))
        {
            text.Add(
                run.Rise == 0 && rise == 0
                    ? run.Text
                    : new XElement(
                        Svg + "tspan",
                        new XAttribute("dy", Number(rise - run.Rise)),
                        new XAttribute("font-size", Number(run.Size)),
                        run.Text
                    )
            );
            rise = run.Rise;
        }

        return text;
    }

    private static string Number(float value) => value.ToString("0.##", CultureInfo.InvariantCulture);
}
