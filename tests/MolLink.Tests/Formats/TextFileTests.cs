using System.Text;
using MolLink.Formats.Text;

namespace MolLink.Tests.Formats;

public sealed class TextFileTests : IDisposable
{
    private const string Clean = "# “width” – 5 €\nwidth = \"1 µm²\"\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    [InlineData(12001)]
    [InlineData(1252)]
    public void Every_encoding_and_line_ending_reads_like_the_clean_file(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string ending in new[] { "\n", "\r\n", "\r" })
        {
            byte[] bytes = encoding.GetBytes(Clean.ReplaceLineEndings(ending));
            Assert.Equal(Clean, TextFile.Read(Save(bytes), 1000));
            Assert.Equal(Clean, TextFile.Read(Save([.. encoding.Preamble, .. bytes]), 1000));
        }
    }

    [Fact]
    public void What_is_not_a_text_file_is_refused_by_name()
    {
        Refused(folder.FullName, "folder");
        Refused(Path.Combine(folder.FullName, "no", "such.toml"), "no such file");
        Refused(Save([0x50, 0x4B, 3, 4, 20, 0, 6, 0, 8, 0]), "not a plain text file");
        Refused(Save(Encoding.ASCII.GetBytes(@"{\rtf1\ansi a = 1}")), "not a plain text file");
        Refused(Save(Encoding.ASCII.GetBytes(new string('a', 1001))), "limit of 1,000 bytes");
        Assert.Equal(1000, TextFile.Read(Save(Encoding.ASCII.GetBytes(new string('a', 1000))), 1000).Length);
    }

    private static void Refused(string path, string reason)
    {
        var fault = Assert.Throws<ScenarioException>(() => TextFile.Read(path, 1000));
        Assert.Equal(path, fault.Place);
        Assert.Contains(reason, fault.Message, StringComparison.Ordinal);
    }

    private string Save(byte[] bytes)
    {
        string path = Path.Combine(folder.FullName, "a file.toml");
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
