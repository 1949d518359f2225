using MolLink.Formats.Text;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

public sealed class HeldFileTests
{
    public static TheoryData<uint> WindowsErrorsOfAHeldFile =>
        [0x80070005, 0x80070020, 0x80070021, 0x80070091, 0x800704C8];

    [Theory]
    [MemberData(nameof(WindowsErrorsOfAHeldFile))]
    public void A_change_waits_until_a_scanner_lets_go(uint error)
    {
        Exception fault = error == 0x80070005 ? new UnauthorizedAccessException() : new IOException("", (int)error);
        int pauses = 0,
            changes = 0;
        HeldFile.Change(() => changes += pauses < 3 ? throw fault : 1, _ => pauses++);
        Assert.Equal((3, 1), (pauses, changes));
    }

    [Fact]
    public void A_file_that_stays_held_is_given_up_after_some_seconds()
    {
        int waited = 0;
        Assert.Throws<UnauthorizedAccessException>(() =>
            HeldFile.Change(() => throw new UnauthorizedAccessException(), milliseconds => waited += milliseconds)
        );
        Assert.InRange(waited, 2000, 10_000);
    }

    [Fact]
    public void A_full_disk_is_not_waited_for() =>
        Assert.Throws<IOException>(() =>
            HeldFile.Change(() => throw new IOException("", unchecked((int)0x80070070)), _ => Assert.Fail("It waited."))
        );

    [Fact]
    public void This_systems_own_refusal_to_open_a_held_file_is_waited_out()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("held.txt", "whole");
        using FileStream scanner = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.None);
        Assert.ThrowsAny<IOException>(() => File.ReadAllText(path));
        Assert.Equal("whole", HeldFile.Retry(() => File.ReadAllText(path), HeldFile.IsInUse, _ => scanner.Dispose()));
    }
}
