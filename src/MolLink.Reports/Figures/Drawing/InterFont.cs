using System.Reflection;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

/// <summary>
/// Inter (© The Inter Project Authors, SIL Open Font License 1.1), so that figures need no font on the machine.
/// The font is used unchanged, with the copyright and licence notices that it carries.
/// </summary>
internal static class InterFont
{
    public static SKTypeface Regular { get; } = Load("/Assets/Inter-Regular.ttf");

    // The package keeps its fonts in one resource: the length of an index, the index, then the files.
    private static SKTypeface Load(string path)
    {
        using var package = new MemoryStream();
        typeof(InterFont).Assembly.GetManifestResourceStream("Avalonia.Fonts.Inter.dll")!.CopyTo(package);
        using var archive = new BinaryReader(
            Assembly.Load(package.ToArray()).GetManifestResourceStream("!AvaloniaResources")!
        );
        int filesStart = sizeof(int) + archive.ReadInt32();
        _ = archive.ReadInt32(); // The version of the index.
        for (int entries = archive.ReadInt32(); entries > 0; entries--)
        {
            (string name, int offset, int size) = (archive.ReadString(), archive.ReadInt32(), archive.ReadInt32());
            if (name == path)
            {
                archive.BaseStream.Position = filesStart + offset;
                return SKTypeface.FromData(SKData.CreateCopy(archive.ReadBytes(size)));
            }
        }

        throw new InvalidOperationException($"The font package has no {path}.");
    }
}
