using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Studies;
using MolLink.Tests.Experiments;
using MolLink.Tests.Streams;
using MolLink.Trials;

namespace MolLink.Tests.Combining;

/// <summary>A detector that knows no receiver is shown what it needs of any.</summary>
public class OwnDetectorTests
{
    [Fact]
    public void The_outputs_integral_rises_and_path_agree_with_its_count()
    {
        Link link = Corridor.Open("");
        Recorder recorder = Plan.Compile(link.Model(Runs.Token), new Request(Study.ErrorRates))
            .RecorderFor([new Reader()]);
        Recording recording = recorder.Run([new TrialId(1, 0, 0)], Runs.Token).Single().Recordings[0]!;

        // P only rises, so its path gives the rest.
        double end = recording.Times[^1];
        double area = (Corridor.InitialP * end) + recording.Path.Sum(jump => end - jump.Time);
        Assert.NotEmpty(recording.Path);
        Assert.Equal(recording.Output[^1] - Corridor.InitialP, recording.Path.Count);
        Assert.Equal(recording.Path.Count, recording.Rises[^1]);
        Assert.Equal(area, recording.Integrals[0][^1], 1e-5 * area);
    }

    private sealed class Reader() : Detector("reader", new(All, DetectorValue.Level))
    {
        private static readonly Needs All = new()
        {
            Output = true,
            Integrated = [Needs.OutputName],
            Rises = Needs.OutputName,
            Path = Needs.OutputName,
        };

        public override IReadOnlyList<Formula> Integrands(IReadOnlyList<Formula> counts) => counts;

        public override double[][] Series(Recording recording, CancellationToken cancellation) => recording.Integrals;
    }
}
