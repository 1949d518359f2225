namespace MolLink.Studies;

/// <summary>
/// A way to make errors common at one time, its aim: a factor on the rate of each kind of event, which depends on the
/// time and on the counts.
/// </summary>
internal sealed record Tilt
{
    private const double MilderPower = 0.75;

    /// <param name="trees">One for each of <see cref="EventKinds"/>.</param>
    /// <param name="aim">After this time it does nothing.</param>
    public Tilt(TiltTree[] trees, double aim)
    {
        Trees = trees;
        Kinds = [.. Enumerable.Range(0, trees.Length).Where(kind => !trees[kind].IsNone)];
        Aim = Span = aim;
    }

    public TiltTree[] Trees { get; }

    /// <summary>Those that it changes.</summary>
    public int[] Kinds { get; }

    /// <summary>Null where messages are drawn as without it.</summary>
    public SymbolTilt? Symbols { get; init; }

    public bool IsNone => Kinds.Length == 0 && Symbols is null;

    public double Aim { get; private init; }

    /// <summary>How long before its aim it does nearly all of its work.</summary>
    public double Span { get; init; }

    /// <summary>Before this time it does nothing.</summary>
    public double From { get; private init; }

    /// <summary>How far the clock of its trees is ahead of the trial's.</summary>
    public double Lead { get; private init; }

    /// <summary>The times at which its factors change, whatever the counts.</summary>
    public IEnumerable<double> Breaks => Trees.SelectMany(tree => tree.Breaks).Select(time => time - Lead).Distinct();

    public static Tilt None(int kinds) => new([.. Enumerable.Repeat(TiltTree.None, kinds)], 0);

    public bool ActsAt(double time) => Kinds.Length > 0 && time >= From && time <= Aim;

    /// <summary>With another tree for one kind.</summary>
    public Tilt With(int kind, TiltTree tree) => With(Trees.Select((own, index) => index == kind ? tree : own));

    /// <summary>For each kind, the tree of the two that has the higher factor.</summary>
    public Tilt JoinedWith(Tilt other) =>
        With(Trees.Zip(other.Trees, (own, more) => more.Highest > own.Highest ? more : own));

    /// <summary>A fit is too sure of itself. This takes in the paths to which it would give a great weight.</summary>
    public Tilt Milder() => With(Trees.Select(tree => tree.Raised(MilderPower)));

    /// <summary>All of it moved back in time. What falls before time 0 is lost.</summary>
    public Tilt Earlier(double shift) => this with { Aim = Aim - shift, From = From - shift, Lead = Lead + shift };

    /// <summary>The same push, for an earlier time.</summary>
    public Tilt AimedAt(double aim) =>
        this with
        {
            Aim = aim,
            From = Math.Max(0, aim - (2 * Span)),
            Lead = Lead + Aim - aim,
        };

    private Tilt With(IEnumerable<TiltTree> trees) => new([.. trees], Aim) { Span = Span, Symbols = Symbols };
}
