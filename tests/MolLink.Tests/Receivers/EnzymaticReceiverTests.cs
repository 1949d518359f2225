using MolLink.Chemistry;
using MolLink.Paper;

namespace MolLink.Tests.Receivers;

public sealed class EnzymaticReceiverTests
{
    // Every constant differs, so none can stand in for another. Ω = 2 halves each binding rate.
    private static readonly FrontEnd X = new(Omega: 2, XT: 60, A0: 2, D0: 2.5, G0: 3, GMinus: 4, Degradation: 5);
    private static readonly EnzymaticReceiver Whole = new(
        X,
        new BackEnd(12, 7, 8, 18, 10, 11, PT: 9, 24, 13, 14, 30, 16, 17, JT: 185, PTildeT: 30)
    );
    private static readonly string[] XStates = ["X", "XK", "X*"],
        YStates = ["Y", "YK", "Y*", "Y*P"];

    [Fact]
    public void The_front_end_alone_has_the_papers_reactions() =>
        AssertReactions(new EnzymaticReceiver(X, null).Network, ["K >  @ 5", .. XSite("")]);

    [Fact]
    public void The_whole_receiver_has_the_papers_reactions() =>
        AssertReactions(
            Whole.Network,
            [
                "K >  @ 5",
                .. YStates.SelectMany(y => XSite("-" + y)),
                .. XStates.SelectMany(x =>
                    new[]
                    {
                        $"K {x}-Y > {x}-YK @ 6",
                        $"{x}-YK > K {x}-Y @ 7",
                        $"{x}-YK > K {x}-Y* @ 8",
                        $"P {x}-Y* > {x}-Y*P @ 9",
                        $"{x}-Y*P > P {x}-Y* @ 10",
                        $"{x}-Y*P > P {x}-Y @ 11",
                    }
                ),
                "J X*-Y* > JX*-Y* @ 12",
                "JX*-Y* > J X*-Y* @ 13",
                "JX*-Y* > J* X*-Y* @ 14",
                "J* P~ > J*P~ @ 15",
                "J*P~ > J* P~ @ 16",
                "J*P~ > J P~ @ 17",
            ]
        );

    [Fact]
    public void It_has_twelve_states_starts_inactive_and_takes_in_K()
    {
        Network network = Whole.Network;
        Assert.Equal(12, network.Species.Count(species => species.Name.StartsWith('X')));
        Assert.Equal(
            [new("X-Y", 60), new("P", 9), new("J", 185), new Species("P~", 30)],
            network.Species.Where(species => species.Initial > 0)
        );
        Assert.Equal("K", network.Species[network.Inputs.Single()].Name);
    }

    [Theory]
    [InlineData("-Y", 13)]
    [InlineData("J", 4)]
    [InlineData("P$", 4)]
    [InlineData("P~", 2)]
    public void Every_reaction_conserves(string pattern, int forms)
    {
        bool[] holds =
        [
            .. Whole.Network.Species.Select(species =>
                System.Text.RegularExpressions.Regex.IsMatch(species.Name, pattern)
            ),
        ];
        Assert.Equal(forms, holds.Count(held => held));
        Assert.All(Whole.Network.Reactions, reaction =>
            Assert.Equal(0, reaction.Changes.Where(term => holds[term.Species]).Sum(term => term.Count))
        );
    }

    [Fact]
    public void Observables_count_sites_as_the_reference_does() =>
        Assert.Equal(
            [
                "K: K",
                "XK: XK-Y XK-Y* XK-Y*P XK-YK",
                "X*: JX*-Y* X*-Y X*-Y* X*-Y*P X*-YK",
                "Y*: X*-Y* X-Y* XK-Y*",
                "X*-Y*: X*-Y*",
                "J*: J*",
            ],
            Whole.Observables.Select(observable => $"{observable.Name}: {Names(Whole.Network, observable.Species)}")
        );

    private static string[] XSite(string y) =>
        [$"K X{y} > XK{y} @ 1", $"XK{y} > K X{y} @ 2.5", $"XK{y} > K X*{y} @ 3", $"X*{y} > X{y} @ 4"];

    private static string Names(Network network, IEnumerable<int> species) =>
        string.Join(' ', species.Select(index => network.Species[index].Name).Order(StringComparer.Ordinal));

    private static void AssertReactions(Network network, string[] expected)
    {
        string Side(IEnumerable<Term> terms) =>
            Names(network, terms.SelectMany(term => Enumerable.Repeat(term.Species, term.Count)));
        Assert.Equal(
            expected.Order(StringComparer.Ordinal),
            network
                .Reactions.Select(reaction =>
                    FormattableString.Invariant(
                        $"{Side(reaction.Reactants)} > {Side(reaction.Products)} @ {reaction.Rate}"
                    )
                )
                .Order(StringComparer.Ordinal)
        );
    }
}
