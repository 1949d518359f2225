using System.Globalization;
using System.Text;

namespace MolLink.Tests.Support;

/// <summary>What a writer puts in a stream.</summary>
internal static class Written
{
    public static byte[] Bytes(Action<Stream> write)
    {
        using var memory = new MemoryStream();
        write(memory);
        return memory.ToArray();
    }

    public static string Text(Action<Stream> write) => Encoding.UTF8.GetString(Bytes(write));

    /// <summary>
    /// The bytes under German number formats, spelt out so that they hold on a machine with no locale data.
    /// </summary>
    public static byte[] BytesInGermany(Action<Stream> write)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        try
        {
            return Bytes(write);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
