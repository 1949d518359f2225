namespace MolLink.Tests.Support;

/// <summary>
/// A link with closed forms. Symbol 0 is silent and symbol 1 gives an arrival a second, so the limit is exp(-t) / 2.
/// Each arrival is an L, which turns into C at 1 /s. The output counts both, and so has the limit's error rate.
/// </summary>
internal static class CountingLink
{
    private const string Toml = """
        [channel]
        kind = "arrival_rate"
        file = "rates.csv"
        [medium]
        voxel_width = "1 um"
        [receiver]
        input = "L"
        degradation = "1e-12 /s"
        output = "L + C"
        [reactions]
        "L -> C" = "1 /s"
        [decision]
        threshold = "0 molecules"
        until = "30 s"
        every = "0.25 s"
        """;

    /// <summary>Gives the path of its scenario.</summary>
    public static string WriteIn(Scratch scratch)
    {
        scratch.Write("rates.csv", Rates(1));
        return scratch.Write("counter.toml", Toml);
    }

    /// <summary>A measured channel with so many arrivals a second for symbol 1.</summary>
    public static string Rates(int perSecond) => $"time,rate0,rate1\n0,0,{perSecond}\n100,0,{perSecond}\n";
}
