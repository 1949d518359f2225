namespace MolLink.Simulation;

/// <summary>
/// Collects the reactions that had a positive law but too few molecules to fire. Their trials do not follow the laws
/// as written. Like a <see cref="Stage"/>, it is found through the execution context, so it hears every simulator
/// however a run drives it.
/// </summary>
internal sealed class HeldBackReactions
{
    private const int MostNamed = 5;

    private static readonly AsyncLocal<HeldBackReactions?> Current = new();

    private readonly SortedSet<string> names = new(StringComparer.Ordinal);

    /// <summary>In an order that does not depend on the trials'.</summary>
    public string[] Names
    {
        get
        {
            lock (names)
            {
                return [.. names];
            }
        }
    }

    /// <summary>Does some work, and gives what was held back in it.</summary>
    public static (T Result, string[] HeldBack) During<T>(Func<T> work)
    {
        HeldBackReactions? outer = Current.Value;
        HeldBackReactions own = Current.Value = new();
        try
        {
            return (work(), own.Names);
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <summary>For a simulator to call, once a trial for each reaction.</summary>
    public static void Note(string reaction) => Current.Value?.Add([reaction]);

    /// <summary>One warning, or none if nothing was held back.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<string> heldBack)
    {
        if (heldBack.Count == 0)
        {
            return [];
        }

        int unnamed = heldBack.Count - MostNamed;
        string more = unnamed > 0 ? FormattableString.Invariant($" and {unnamed} more") : "";
        string named = string.Join(", ", heldBack.Take(MostNamed)) + more;
        return
        [
            $"held back for lack of a reactant while the rate law was positive: {named}. "
                + "The results may differ from those of the laws as written. Let each law fall to 0 without its "
                + "reactants, or give a species that is only a source boundaryCondition=\"true\"",
        ];
    }

    public void Add(IEnumerable<string> reactions)
    {
        lock (names)
        {
            names.UnionWith(reactions);
        }
    }
}
