namespace MolLink.Studies;

/// <summary>Something that a scenario or a request may use, and that some other feature rules out.</summary>
/// <param name="Name">As the manual calls it.</param>
/// <param name="IsUsed">By a scenario, and a request whose detectors are in their proper spelling.</param>
internal sealed record Feature(string Name, Func<Scenario, Request, bool> IsUsed)
{
    public static Feature Stream { get; } =
        new("a stream", (s, request) => s.Stream is not null && request.Study != Study.None);

    public static Feature DrawnStream { get; } =
        OfScenario("a stream of random symbols", s => s.Stream is { Symbols: null });

    public static Feature IdealReset { get; } = OfScenario("the ideal reset", s => s.Stream is { IdealReset: true });

    public static Feature Interferers { get; } = OfScenario("interferers", s => s.Interferers.Voxels.Count > 0);

    public static Feature OffLattice { get; } = OfScenario("a channel with no lattice", s => !s.HasLattice);

    public static Feature RatesFile { get; } =
        OfScenario("measured arrival rates", s => s.Channel is { Kind: Measurement.ArrivalRate });

    public static Feature OwnReceiver { get; } =
        OfScenario("a receiver of your own", s => s.Receiver.Network is not null);

    public static Feature FrontEndAlone { get; } = OfScenario("the front-end alone", s => !s.Receiver.BackEnd);

    public static Feature OtherTransmitters { get; } =
        new("`optimize.transmitters`", (s, request) =>
            request.Study == Study.Optimize && s.Optimize.Transmitters.Count > 0
        );

    public static Feature Events { get; } = OfStudy("`--events`", Study.Events);

    public static Feature Deterministic { get; } = OfStudy("`--deterministic`", Study.Deterministic);

    public static Feature Optimize { get; } = OfStudy("`optimize`", Study.Optimize);

    public static Feature Export { get; } = OfStudy("`export`", Study.Export);

    public static Feature Rare { get; } = OfRequest("`--rare`", request => request.Rare);

    public static Feature StopAtErrors { get; } = OfRequest("`--errors`", request => request.StopsAtErrors);

    public static Feature Rdme { get; } = OfRequest("`--method rdme`", request => request.Method == ChannelMethod.Rdme);

    public static Feature OneSymbol { get; } = OfRequest("`--symbol`", request => request.Symbol is not null);

    public static Feature Detectors { get; } = OfRequest("`--detectors`", request => request.Detectors.Count > 0);

    public static Feature Circuit { get; } =
        OfRequest("the detector `circuit`", request =>
            request.Detectors.Any(name => DetectorCatalog.TraitsOf(name).Needs.ReadsOutput)
        );

    public static Feature PapersDetectors { get; } =
        OfRequest("the paper's detectors", request => request.Detectors.Any(DetectorCatalog.IsPapers));

    private static Feature OfScenario(string name, Func<Scenario, bool> has) => new(name, (s, _) => has(s));

    private static Feature OfRequest(string name, Func<Request, bool> asks) => new(name, (_, request) => asks(request));

    private static Feature OfStudy(string name, Study study) => OfRequest(name, request => request.Study == study);
}
