using System.Globalization;
using MathNet.Numerics;
using MolLink.Tests.Receivers;
using MolLink.Tests.Sbml;
using MolLink.Tests.Support;

namespace MolLink.Tests.Faults;

public sealed class RareFaultTests : IDisposable
{
    private const string Forgetful = """
        transmitter = { kind = "poisson", voxel = [1, 1, 1], release = ["2 /s", "20 /s"] }
        medium = { voxels = [1, 1, 1], voxel_width = "1 um" }
        receiver = { voxel = [1, 1, 1], input = "L", output = "L" }
        decision = { threshold = "40 molecules", until = "120 s", every = "120 s" }
        reactions."L -> 0" = "0.2 /s"
        """;

    private static readonly string Enzymes = Outside.Fault("rare-enzyme.toml");

    private readonly Scratch scratch = new();

    public static TheoryData<string, double> EnzymeRates =>
        new()
        {
            { "initial.E=3", 1.3857e-7 },
            { "initial.E=2", 2.0797e-5 },
            { "reactions.E -> 0=0.0002/s", 1.4028e-10 },
        };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(EnzymeRates))]
    public void The_loss_of_every_enzyme_is_solved_to_the_last_figure(string setting, double right)
    {
        Dictionary<string, string> row = Command
            .Ok("ber --rare --detectors circuit --format csv", Enzymes, "--set", setting)
            .Rows[^1];

        Assert.Equal("exact", row["status"]);
        Assert.Equal(right, double.Parse(row["ber"], CultureInfo.InvariantCulture), 4e-5 * right);
    }

    [Theory]
    [MemberData(nameof(EnzymeRates))]
    public void The_sampler_finds_the_loss_of_every_enzyme(string setting, double right) =>
        AssertRate(right, Rare(ScenarioFile.Load(Enzymes, setting), samples: true));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_counter_that_forgets_errs_as_a_poisson_count(bool samples)
    {
        double right = (ChanceAbove(40, 10) + ChanceUpTo(40, 100)) / 2;

        Assert.InRange(right, 1e-12, 1e-10);
        AssertRate(right, Rare(ScenarioFile.Parse(Forgetful), samples));
    }

    /// <summary>Each has a second way to fail that is hundreds of times likelier than the first.</summary>
    [Theory]
    [NeedsTime]
    [InlineData(
        "two steps, with a fast way back",
        """
            '0 -> X' = '0.1 /s'
            'X -> 0' = '1 /s'
            'G + X <-> F' = ['0.02 /(molecule s)', '5 /s']
            'F + X -> H' = '0.001 /(molecule s)'
            """
    )]
    [InlineData(
        "two races at the start",
        """
            'G -> V' = '20 /s'
            'G -> U' = '0.002 /s'
            'U -> V' = '20 /s'
            'U -> H' = '0.002 /s'
            """
    )]
    public void The_sampler_finds_a_switch_whose_reactants_seldom_meet(string kind, string reactions)
    {
        Scenario scenario = WithSwitch(reactions);
        ErrorRate solved = Rare(scenario, samples: false);

        Assert.True(solved is { IsSolved: true, Ber: > 1e-9 }, kind);
        AssertRate(solved.Ber, Rare(scenario, samples: true));
    }

    [Fact]
    [NeedsTime]
    public void The_sampler_finds_a_switch_at_the_end_of_six_steps()
    {
        const string Steps = "GABCDFH";
        IEnumerable<string> reactions = Steps.Zip(Steps[1..], (from, to) => $"'{from} -> {to}' = '0.02 /s'");
        Scenario scenario = WithSwitch(string.Join('\n', reactions));

        AssertRate(Rare(scenario, samples: false).Ber, Rare(scenario, samples: true));
    }

    [Fact]
    [NeedsTime]
    public void A_switch_that_no_tilt_can_weigh_gives_a_bound_and_not_the_rate_without_it()
    {
        // All nine must be Q at once, which lasts some 30 ms.
        Scenario scenario = WithSwitch(
            "'R <-> Q' = ['1 /s', '4 /s']\n'9 Q + G -> 9 Q + H' = '1e-7 /(molecule^9 s)'",
            "initial.R=9"
        );
        (double right, ErrorRate sampled) = (Rare(scenario, samples: false).Ber, Rare(scenario, samples: true));

        Assert.InRange(right, 1e-8, 1e-6);
        Assert.InRange(right, sampled.Low, sampled.High);
    }

    [Fact]
    [NeedsTime]
    public void A_way_to_fail_that_matters_only_between_the_first_aims_is_found()
    {
        // The loss of the enzymes is under 1% of the rate at 14 s and at 28 s, and nearly all of it at 21 s.
        Scenario scenario = ScenarioFile.Load(
            Enzymes,
            "transmitter.release=['0.6/s','5/s']",
            "reactions.E -> 0=0.00015/s",
            "decision.threshold=40 molecules",
            "decision.until=84s",
            "decision.every=7s"
        );

        AssertRate(Rates(scenario, samples: false)[3].Ber, Rates(scenario, samples: true)[3]);
    }

    [Fact]
    public void A_switch_that_an_event_throws_is_sampled_by_the_general_simulator()
    {
        // Each of the 100 A turns into a B very seldom, and the first B sets off the output.
        const double Seldom = 1e-11;
        const string Input = "<species id='L' compartment='V' initialAmount='0'/>";
        string model = Models
            .Model(Models.Reaction("(times k A V)") + Models.Event("(gt B 0)", "L", "1000"))
            .Replace("value=\"0.5\"", "value=\"1e-11\"", StringComparison.Ordinal)
            .Replace("</listOfSpecies>", $"{Input}</listOfSpecies>", StringComparison.Ordinal);
        scratch.Write("switch.xml", model);
        string link = scratch.Write("link.toml", OwnLink.Toml("sbml = 'switch.xml'\ninput = 'L'\noutput = 'L'"));
        Scenario scenario = ScenarioFile.Load(
            link,
            "transmitter.release=['0/s','15/s']",
            "decision.threshold=0 molecules",
            "decision.every=2s"
        );

        AssertRate(((100 * Seldom * 2) + Math.Exp(-30)) / 2, Rare(scenario, samples: false));
    }

    private static double ChanceAbove(int count, double mean) =>
        SpecialFunctions.GammaLowerRegularized(count + 1, mean);

    private static double ChanceUpTo(int count, double mean) => SpecialFunctions.GammaUpperRegularized(count + 1, mean);

    /// <summary>The forgetful counter, with a gene G that floods it once the reactions have made it H.</summary>
    private static Scenario WithSwitch(string reactions, params string[] settings) =>
        ScenarioFile.Parse(
            $$"""
            transmitter = { kind = "poisson", voxel = [1, 1, 1], release = ["1 /s", "50 /s"] }
            medium = { voxels = [1, 1, 1], voxel_width = "1 um" }
            receiver = { voxel = [1, 1, 1], input = "L", output = "L" }
            decision = { threshold = "17 molecules", until = "10 s", every = "10 s" }
            initial.G = 1
            [reactions]
            'L -> 0' = '0.7 /s'
            'H -> H + L' = '30 /s'
            {{reactions}}
            """,
            settings
        );

    private static ErrorRate Rare(Scenario scenario, bool samples) => Rates(scenario, samples)[^1];

    private static IReadOnlyList<ErrorRate> Rates(Scenario scenario, bool samples)
    {
        var options = new ErrorRateOptions
        {
            Rare = true,
            Trials = 4000,
            AlwaysSamples = samples,
        };
        CancellationToken token = TestContext.Current.CancellationToken;
        return new Link(scenario).ErrorRates(options, cancellation: token)["circuit"];
    }

    private static void AssertRate(double right, ErrorRate rate)
    {
        Assert.False(rate.IsUpperBound);
        Assert.Equal(right, rate.Ber, Reference.StandardErrors * (rate.High - rate.Low) / 3.92);
    }
}
