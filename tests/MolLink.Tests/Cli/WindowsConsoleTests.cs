using MolLink.Cli;

namespace MolLink.Tests.Cli;

public sealed class WindowsConsoleTests
{
    [Theory]
    [InlineData(0x3u, new uint[] { 0x7, 0x3 })]
    [InlineData(0x2u, new uint[] { 0x7, 0x2 })]
    [InlineData(0x7u, new uint[0])]
    public void Escape_sequences_are_turned_on_and_the_mode_is_put_back(uint before, uint[] expected)
    {
        List<uint> modes = [];
        using (var console = new WindowsConsole(before, Take))
        {
            Assert.True(console.ObeysEscapes);
        }

        Assert.Equal(expected, modes);

        bool Take(uint mode)
        {
            modes.Add(mode);
            return true;
        }
    }

    [Theory]
    [InlineData(0x3u)]
    [InlineData(null)]
    public void A_legacy_console_or_none_is_sent_no_escapes(uint? mode)
    {
        using var console = new WindowsConsole(mode, _ => false);
        Assert.False(console.ObeysEscapes);
    }
}
