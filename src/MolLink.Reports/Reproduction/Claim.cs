namespace MolLink.Reports.Reproduction;

internal enum Outcome
{
    /// <summary>The intervals allow either answer.</summary>
    Undecided,
    Holds,
    Fails,
}

/// <summary>A claim put to the test under one condition.</summary>
/// <param name="When">The condition, as it reads after "when".</param>
/// <param name="Outcome">What the numbers say.</param>
/// <param name="Evidence">The numbers.</param>
internal sealed record Check(string When, Outcome Outcome, string Evidence)
{
    public static Check Exact(string when, bool holds, string evidence) =>
        new(when, holds ? Outcome.Holds : Outcome.Fails, evidence);

    /// <summary>The trials may show neither.</summary>
    public static Outcome Judge(bool holds, bool fails) =>
        (holds, fails) switch
        {
            (true, _) => Outcome.Holds,
            (_, true) => Outcome.Fails,
            _ => Outcome.Undecided,
        };

    public override string ToString() => $"{Outcome} when {When}: {Evidence}.";
}

/// <summary>Something that the paper says, and what this run makes of it.</summary>
internal sealed record Claim(string Text, params IReadOnlyList<Check> Checks)
{
    public string Verdict =>
        (Conditions(Outcome.Holds), Conditions(Outcome.Fails), Conditions(Outcome.Undecided)) switch
        {
            (not "", "", "") => "holds",
            ("", not "", "") => "does not hold",
            (not "" and var holds, not "", "") => $"holds only when {holds}",
            (not "" and var holds, not "", var open) => $"holds only when {holds} (undecided when {open})",
            (not "" and var holds, _, var open) => $"holds when {holds} (undecided when {open})",
            (_, not "", var open) => $"does not hold (undecided when {open})",
            _ => "undecided by these trials",
        };

    private string Conditions(Outcome outcome) =>
        string.Join("; or ", Checks.Where(check => check.Outcome == outcome).Select(check => check.When));
}
