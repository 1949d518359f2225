using MolLink.Channels;
using MolLink.Paper;
using MolLink.Receivers;
using static System.FormattableString;

namespace MolLink;

/// <summary>One figure of a design.</summary>
public sealed record DesignValue
{
    internal DesignValue(string name, double value, string unit) => (Name, Value, Unit) = (name, value, unit);

    /// <summary>As a scenario or the paper names it.</summary>
    public string Name { get; }

    /// <summary>In <see cref="Unit"/>.</summary>
    public double Value { get; }

    /// <summary>Empty for a pure number.</summary>
    public string Unit { get; }
}

/// <summary>The constants of a circuit, the figures that led to them, and what is doubtful about them.</summary>
public sealed class CircuitDesign
{
    /// <summary>The fastest that two proteins can meet, in /(nM s).</summary>
    internal const double DiffusionLimit = 7.5;

    private const string Rate = "/s",
        Binding = "/(nM s)",
        Molecules = "molecules",
        Nanomolar = "nM";

    private readonly List<DesignValue> values = [];

    /// <summary>Without a channel, it leaves out the figures that need its steady state solved.</summary>
    internal CircuitDesign(DesignRule rule, LinkChannel? channel, bool hasBackEnd)
    {
        FrontEnd x = rule.FrontEnd;
        if (channel is not null)
        {
            // A circuit that cannot be designed is refused before the steady state is solved for these.
            _ = hasBackEnd ? rule.OutputScale : rule.Kappa0;
            AddHitProbability(channel);
            AddLevels(channel);
        }

        Add(Molecules, ("design_level0", rule.Levels[0]), ("design_level1", rule.Levels[1]), ("X_T", x.XT));
        Add(Nanomolar, ("H_M0", x.HM0));
        Add("", ("gamma", x.Gamma), ("kappa0", rule.Kappa0), ("kappa1", rule.Kappa1));
        AddArm(("a0", x.A0), ("d0", x.D0), ("g0", x.G0), ("g_minus", x.GMinus));
        if (hasBackEnd)
        {
            BackEnd y = rule.BackEnd;
            Add("", ("rho", rule.Rho));
            Add(
                Nanomolar,
                ("H_M1", MichaelisConstant(y.A1, y.D1, y.K1)),
                ("H_M2", MichaelisConstant(y.A2, y.D2, y.K2))
            );
            AddArm(("a1", y.A1), ("d1", y.D1), ("k1", y.K1));
            AddArm(("a2", y.A2), ("d2", y.D2), ("k2", y.K2));
            Add(Molecules, ("P_T", y.PT));
            AddArm(("a3", y.A3), ("d3", y.D3), ("k3", y.K3));
            AddArm(("a4", y.A4), ("d4", y.D4), ("k4", y.K4));
            Add(Molecules, ("J_T", y.JT), ("P_tilde_T", y.PTildeT));
            Add("", ("output_scale", rule.OutputScale));
        }

        Warnings = [.. TooFast(), .. Check(rule, hasBackEnd)];
    }

    /// <summary>A user's receiver is not designed, so this gives what it was given, as it is simulated.</summary>
    internal CircuitDesign(UserReceiver receiver, LinkChannel channel, Receiver given)
    {
        AddHitProbability(channel);
        if (given.Degradation > 0)
        {
            AddLevels(channel);
        }

        // Each name carries its table, so that a user's name is never taken for another.
        values.AddRange(
            receiver
                .Rates.Zip(receiver.Network.Reactions)
                .Where(pair => pair.Second.Law is null && pair.First.Name != UserReceiver.Degradation)
                .Select(pair => new DesignValue(
                    pair.First.Name is { } name ? NetworkKeys.Constant(name) : NetworkKeys.Reaction(pair.Second.Name),
                    pair.First.Rate.Value,
                    pair.First.Rate.Dimension.ToString()
                ))
                .Distinct()
        );
        Add(
            Molecules,
            [
                .. receiver
                    .Network.Species.Where(species => species is { IsCount: true, Initial: > 0 })
                    .Select(species => (NetworkKeys.Start(species.Name), species.Initial)),
            ]
        );
        if (given.Network!.OutputScale is { } scale)
        {
            Add("", ("output_scale", scale));
        }

        Warnings = [.. TooFast()];
    }

    /// <summary>Every figure, in the order of the design rule.</summary>
    public IReadOnlyList<DesignValue> Values => values;

    /// <summary>Constants that no protein could have, and assumptions of the paper that this design breaks.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The value with this name, such as <c>gamma</c>.</summary>
    public double this[string name] =>
        values.Find(value => value.Name == name)?.Value
        ?? throw new KeyNotFoundException($"The design has no value named {name}.");

    private static double MichaelisConstant(double binding, double unbinding, double catalysis) =>
        binding > 0 ? (unbinding + catalysis) / binding : double.PositiveInfinity;

    private IEnumerable<string> TooFast() =>
        values
            .Where(value => value is { Unit: Binding, Value: > DiffusionLimit })
            .Select(fast =>
                Invariant($"{fast.Name} = {fast.Value:G5} {Binding} is above the diffusion limit of ")
                + Invariant($"{DiffusionLimit} {Binding}.")
            );

    private IEnumerable<string> Check(DesignRule rule, bool hasBackEnd)
    {
        double level = rule.Levels[1] / rule.Omega;
        if (this["H_M0"] < level)
        {
            yield return Invariant($"H_M0 = {this["H_M0"]:G4} nM is below symbol 1's level of {level:G4} nM; the ")
                + "paper's approximations assume that it is far above.";
        }

        if (hasBackEnd && this["H_M2"] > this["P_T"] / rule.Omega)
        {
            yield return Invariant($"H_M2 = {this["H_M2"]:G4} nM is above P_T, so the Y site has no sharp threshold.");
        }
    }

    private void AddHitProbability(LinkChannel channel) =>
        Add("", double.IsNaN(channel.HitProbability) ? [] : [("hit_probability", channel.HitProbability)]);

    private void AddLevels(LinkChannel channel) =>
        Add(
            Molecules,
            [
                .. Enumerable
                    .Range(0, channel.Symbols)
                    .Select(symbol => (Invariant($"level{symbol}"), channel.Level(symbol))),
            ]
        );

    private void AddArm((string, double) binding, params (string, double)[] rates)
    {
        Add(Binding, binding);
        Add(Rate, rates);
    }

    private void Add(string unit, params (string Name, double Value)[] entries) =>
        values.AddRange(entries.Select(entry => new DesignValue(entry.Name, entry.Value, unit)));
}
