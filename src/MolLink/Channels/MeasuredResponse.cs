using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>A file of the arrival rate of one vesicle released at time 0, which is 0 after its last row.</summary>
internal sealed class MeasuredResponse : ResponseChannel
{
    // Noise and coarse rows can lift the area of a response that loses nothing a little above 1.
    private const double MostArea = 1.05,
        NegligibleTail = 0.01;

    private readonly List<string> notices;

    public MeasuredResponse(Scenario scenario, string path)
        : base(scenario)
    {
        notices = [.. MeasuredNotices.Of(scenario)];
        ArrivalRate[] curves = ChannelFile.Load(path, fewest: 1, notices);
        if (curves.Length != 1)
        {
            throw Fault($"\"{path}\" has {curves.Length} curves, and an impulse response is one");
        }

        Response = curves[0];
        if (Response.Total > MostArea)
        {
            const string Remedy = "divide by the number released, and give arrivals a second";
            throw Fault($"by \"{path}\", one vesicle arrives {Response.Total:G4} times; {Remedy}");
        }

        RatePiece last = Response.Pieces[^1];
        if (last.B3 * last.End > NegligibleTail * Response.Total)
        {
            notices.Add(
                Invariant($"the response in {ChannelFile.Key} has not died away by its last row, at {last.End} s, ")
                    + "and is taken as 0 after that"
            );
        }
    }

    public override string? Blockage => Response.Peak == 0 ? $"every rate in {ChannelFile.Key} is 0" : base.Blockage;

    public override IEnumerable<string> Notices => notices;

    protected override ArrivalRate Response { get; }

    private static ScenarioException Fault(FormattableString reason) => new(ChannelFile.Key, Invariant(reason));
}
