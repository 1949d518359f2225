using MolLink.Tests.Support;

namespace MolLink.Tests.Experiments;

public class ReferenceCopyTests
{
    [Fact]
    [NeedsShared("reference")]
    public void Every_reference_file_equals_its_original()
    {
        string folder = Reference.PathOf("");
        string[] copies =
        [
            .. Directory
                .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file))
                .Where(name => name != "README.md"),
        ];

        Assert.Contains("paper-circuit.csv", copies);
        Assert.All(copies, name =>
        {
            bool isTable = Path.GetDirectoryName(name) == "";
            string original = Outside.Shared(isTable ? $"reference/{name}" : name);
            Assert.Equal(File.ReadAllLines(original), File.ReadAllLines(Reference.PathOf(name)));
        });
    }
}
