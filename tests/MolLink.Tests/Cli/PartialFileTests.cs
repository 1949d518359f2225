using MolLink.Studies;
using MolLink.Tests.Support;

namespace MolLink.Tests.Cli;

public sealed class PartialFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("shards")]
    [InlineData("slurm")]
    public void What_a_killed_save_left_goes_with_the_next_and_a_living_saves_files_stay(string subfolder)
    {
        string folder = Directory.CreateDirectory(scratch[subfolder]).FullName;
        using var living = new PartialFiles(folder);
        File.WriteAllText(living.PathFor("ber.csv"), "written, and waiting for the other files");
        string[] alive = Directory.GetFiles(folder);

        // A kill leaves the same files, without their lock.
        string[] left;
        using (var doomed = new PartialFiles(folder))
        {
            File.WriteAllText(doomed.PathFor("simulate.csv"), "half");
            left = [.. Directory.GetFiles(folder).Except(alive)];
        }

        Assert.Equal(2, left.Length);
        Array.ForEach(left, path => File.WriteAllText(path, ""));

        SaveSomething();
        Assert.Equal(alive.Order(), Directory.GetFiles(folder, "*.partial").Order());
    }

    [Fact]
    public void A_file_of_the_first_release_goes_once_its_writer_has_let_go()
    {
        string path = scratch[".simulate.csv.0abcdefg.xyz.partial"];
        using (File.Create(path))
        {
            SaveSomething();
            Assert.True(File.Exists(path));
        }

        SaveSomething();
        Assert.Empty(Directory.GetFiles(scratch.Folder, "*.partial"));
    }

    [Fact]
    public void Another_machines_file_stays_until_it_is_old_since_its_lock_may_not_show_here()
    {
        string path = scratch.Write(".1-of-2.json.00000000-0abcdefg.xyz.partial", "half");
        SaveSomething();
        Assert.True(File.Exists(path));

        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(-2));
        SaveSomething();
        Assert.False(File.Exists(path));
    }

    [Fact]
    public void The_users_own_files_stay()
    {
        string[] own = [scratch.Write(".notes.partial", "mine"), scratch.Write("a.0abcdefg.xyz.partial", "mine")];
        SaveSomething();
        Assert.All(own, path => Assert.True(File.Exists(path)));
    }

    private void SaveSomething() => new OutputFolder(scratch.Folder).Save("result.txt", "whole");
}
