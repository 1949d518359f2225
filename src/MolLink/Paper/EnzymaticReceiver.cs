using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Simulation;

namespace MolLink.Paper;

/// <summary>The paper's cycles as one reaction network. The states of X-Y are generated from its two sites.</summary>
internal sealed class EnzymaticReceiver : IReceiver
{
    /// <summary>Names of its observables.</summary>
    public const string FreeKName = "K",
        ActiveName = "X*";

    private const string Enzyme = "X*-Y*",
        Complex = "JX*-Y*";

    private static readonly string[] XStates = ["X", "XK", "X*"],
        YStates = ["Y", "YK", "Y*", "Y*P"];

    private readonly NetworkBuilder builder = new();
    private readonly List<NamedRate> rates = [];
    private readonly double omega;

    /// <param name="x">The front-end.</param>
    /// <param name="y">The other two cycles; without them, X has no second site.</param>
    public EnzymaticReceiver(FrontEnd x, BackEnd? y)
    {
        omega = x.Omega;
        Func<string, string>[] xSites = y is null
            ? [state => state]
            : [.. YStates.Select(Func<string, string> (other) => state => $"{state}-{other}")];
        Func<string, string>[] ySites =
        [
            .. XStates.Select(Func<string, string> (other) => state => $"{other}-{state}"),
        ];

        React(["K"], [], UserReceiver.Degradation, x.Degradation);
        builder.Start(xSites[0]("X"), x.XT);
        foreach (Func<string, string> site in xSites)
        {
            Catalyse(site("X"), "K", site("XK"), site("X*"), ("a0", x.A0), ("d0", x.D0), ("g0", x.G0));
            React([site("X*")], [site("X")], "g_minus", x.GMinus);
            LoseBoundK(site("XK"), site("X"), x.BoundDegradation);
        }

        FreeK = Observe(FreeKName, ["K"]);
        Active = Observe(
            ActiveName,
            [.. xSites.Select(site => site("X*")), .. y is null ? Array.Empty<string>() : [Complex]]
        );
        Observables = [FreeK, Observe("XK", xSites.Select(site => site("XK"))), Active];
        if (y is not null)
        {
            builder.Start("P", y.PT).Start("J", y.JT).Start("P~", y.PTildeT);
            foreach (Func<string, string> site in ySites)
            {
                Catalyse(site("Y"), "K", site("YK"), site("Y*"), ("a1", y.A1), ("d1", y.D1), ("k1", y.K1));
                Catalyse(site("Y*"), "P", site("Y*P"), site("Y"), ("a2", y.A2), ("d2", y.D2), ("k2", y.K2));
                LoseBoundK(site("YK"), site("Y"), x.BoundDegradation);
            }

            Catalyse("J", Enzyme, Complex, "J*", ("a3", y.A3), ("d3", y.D3), ("k3", y.K3));
            Catalyse("J*", "P~", "J*P~", "J", ("a4", y.A4), ("d4", y.D4), ("k4", y.K4));
            Output = Observe("J*", ["J*"]);
            Observables =
            [
                .. Observables,
                Observe("Y*", ySites.Select(site => site("Y*"))),
                Observe(Enzyme, [Enzyme]),
                Output,
            ];
        }

        Network = builder.Build("K");
    }

    public Network Network { get; }

    public IReadOnlyList<NamedRate> Rates => rates;

    public IReadOnlyList<Observable> Observables { get; }

    public Observable FreeK { get; }

    /// <summary>X*, whatever the other site's state.</summary>
    public Observable Active { get; }

    /// <summary>J*, when there is a back-end.</summary>
    public Observable? Output { get; }

    /// <summary>
    /// Empties the integrator: all J*, free or bound, becomes J. The other cycles go on, so without a back-end it
    /// changes nothing.
    /// </summary>
    public Reset IdealReset(bool[] after)
    {
        if (Output is null)
        {
            return new Reset(after, []);
        }

        int inactive = builder.IndexOf("J");
        return new Reset(
            after,
            [(builder.IndexOf("J*"), [inactive]), (builder.IndexOf("J*P~"), [inactive, builder.IndexOf("P~")])]
        );
    }

    private void Catalyse(
        string substrate,
        string enzyme,
        string complex,
        string product,
        (string Name, double Value) binding,
        (string Name, double Value) unbinding,
        (string Name, double Value) catalysis
    )
    {
        React([substrate, enzyme], [complex], binding.Name, binding.Value);
        React([complex], [substrate, enzyme], unbinding.Name, unbinding.Value);
        React([complex], [product, enzyme], catalysis.Name, catalysis.Value);
    }

    private void LoseBoundK(string complex, string site, double rate)
    {
        if (rate > 0)
        {
            React([complex], [site], "bound_degradation", rate);
        }
    }

    private void React(string[] reactants, string[] products, string name, double constant)
    {
        var rate = ReactionRate.Nanomolar(constant, reactants.Length);
        builder.React(reactants, products, rate.InMolecules(omega));
        rates.Add(new NamedRate(name, rate));
    }

    private Observable Observe(string name, IEnumerable<string> species) =>
        new(name, [.. species.Select(builder.IndexOf)]);
}
