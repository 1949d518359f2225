using MolLink.Chemistry;

namespace MolLink.Receivers;

/// <summary>The paper's cycles as one reaction network. The states of X-Y are generated from its two sites.</summary>
internal sealed class EnzymaticReceiver
{
    private const string Enzyme = "X*-Y*", Complex = "JX*-Y*";

    private static readonly string[] XStates = ["X", "XK", "X*"], YStates = ["Y", "YK", "Y*", "Y*P"];

    private readonly NetworkBuilder builder = new();
    private readonly double omega;

    /// <param name="x">The front-end.</param>
    /// <param name="y">The other two cycles; without them, X has no second site.</param>
    public EnzymaticReceiver(FrontEnd x, BackEnd? y)
    {
        omega = x.Omega;
        Func<string, string>[] xSites = y is null ? [state => state] : [.. YStates.Select(Func<string, string> (other) => state => $"{state}-{other}")];
        Func<string, string>[] ySites = [.. XStates.Select(Func<string, string> (other) => state => $"{other}-{state}")];

        builder.React(["K"], [], x.Degradation).Start(xSites[0]("X"), x.XT);
        foreach (Func<string, string> site in xSites)
        {
            Catalyse(site("X"), "K", site("XK"), site("X*"), x.A0, x.D0, x.G0);
            builder.React([site("X*")], [site("X")], x.GMinus);
        }

        FreeK = Observe("K", ["K"]);
        Active = Observe("X*", [.. xSites.Select(site => site("X*")), .. y is null ? Array.Empty<string>() : [Complex]]);
        Observables = [FreeK, Observe("XK", xSites.Select(site => site("XK"))), Active];
        if (y is not null)
        {
            builder.Start("P", y.PT).Start("J", y.JT).Start("P~", y.PTildeT);
            foreach (Func<string, string> site in ySites)
            {
                Catalyse(site("Y"), "K", site("YK"), site("Y*"), y.A1, y.D1, y.K1);
                Catalyse(site("Y*"), "P", site("Y*P"), site("Y"), y.A2, y.D2, y.K2);
            }

            Catalyse("J", Enzyme, Complex, "J*", y.A3, y.D3, y.K3);
            Catalyse("J*", "P~", "J*P~", "J", y.A4, y.D4, y.K4);
            Output = Observe("J*", ["J*"]);
            Observables = [.. Observables, Observe("Y*", ySites.Select(site => site("Y*"))), Observe(Enzyme, [Enzyme]), Output];
        }

        Network = builder.Build(input: "K");
    }

    public Network Network { get; }

    /// <summary>What <c>simulate</c> reports.</summary>
    public IReadOnlyList<Observable> Observables { get; }

    public Observable FreeK { get; }

    /// <summary>X*, whatever the other site's state.</summary>
    public Observable Active { get; }

    /// <summary>J*, when there is a back-end.</summary>
    public Observable? Output { get; }

    private void Catalyse(string substrate, string enzyme, string complex, string product, double binding, double unbinding, double catalysis) => builder
        .React([substrate, enzyme], [complex], Reaction.RateInMolecules(binding, 2, omega))
        .React([complex], [substrate, enzyme], unbinding)
        .React([complex], [product, enzyme], catalysis);

    private Observable Observe(string name, IEnumerable<string> species) => new(name, [.. species.Select(builder.IndexOf)]);
}
