using MolLink.Cli;
using MolLink.Tests.Support;
using MolLink.Trials;

namespace MolLink.Tests.Progress;

public class StageTests
{
    [Fact]
    public void A_stage_on_a_worker_thread_reaches_the_listener()
    {
        static int Work(int item, CancellationToken _)
        {
            using var stage = Stage.Begin("working");
            stage.Report(item / 4.0);
            return item;
        }

        using var log = new StageLog();
        Assert.Equal([1, 2, 8], OrderedWork.Map([1, 2, 8], Work, threads: 2, TestContext.Current.CancellationToken));
        Assert.Equal([0.25, 0.5, 1], log.Shares("working").Select(Assert.Single).Order());
        Assert.Equal(0, log.Open);
    }

    [Fact]
    public void Once_nobody_listens_no_stage_is_made()
    {
        new StageLog().Dispose();
        using Stage first = Stage.Begin("one"),
            second = Stage.Begin("another");
        Assert.Same(first, second);
        Assert.False(first.IsHeard);
    }

    [Fact]
    public void The_display_shows_a_lasting_stage_and_erases_it_before_other_output()
    {
        using var screen = new Screen("solving, 25%");
        var terminal = new Terminal(TextWriter.Null, screen, IsLive: true, default);
        bool wasShown = LiveDisplay.Around(terminal, live =>
        {
            bool seen;
            using (var stage = Stage.Begin("solving"))
            {
                stage.Report(0.25);
                seen = screen.Seen.Wait(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
            }

            live.Warn("look");
            return seen;
        });

        Assert.True(wasShown);
        Assert.EndsWith("\r\e[Jwarning: look" + screen.NewLine, screen.ToString(), StringComparison.Ordinal);
    }

    private sealed class Screen(string awaited) : StringWriter
    {
        public ManualResetEventSlim Seen { get; } = new();

        public override void Flush()
        {
            if (ToString().Contains(awaited, StringComparison.Ordinal))
            {
                Seen.Set();
            }
        }
    }
}
