using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>A trace of the paper's circuit, whole or the front-end alone, whichever the scenario has.</summary>
internal sealed class EnzymaticTraceLayout : TraceLayout
{
    private const string OutputName = "J*",
        FrontEndOnly = "the filter is defined for the front-end alone";

    private readonly TracedCount freeK;
    private readonly bool hasBackEnd;

    public EnzymaticTraceLayout(DesignRule rule, bool hasBackEnd)
    {
        this.hasBackEnd = hasBackEnd;
        Observed = Traced(EnzymaticReceiver.ActiveName, species => Has(species, EnzymaticReceiver.ActiveName)) with
        {
            OtherNames = ["xactive", "activex", "active", "xp"],
            Total = () => ("X", rule.XT),
        };
        freeK = Traced(EnzymaticReceiver.FreeKName, species => species == EnzymaticReceiver.FreeKName) with
        {
            OtherNames = ["freek", "kfree"],
            PerArrival = 1,
        };
        Output = Traced(OutputName, species => species == OutputName) with
        {
            IsReset = true,
            Total = () => ("J", rule.BackEnd.JT),
        };
        Counts = [Observed, freeK, Output];
    }

    public override IReadOnlyList<TracedCount> Counts { get; }

    public override TracedCount Observed { get; }

    public override TracedCount Output { get; }

    // Only an activation changes both X* and K, and it frees one K.
    public override bool IsOneEvent(double observedStep, TracedCount other, double otherStep) =>
        other != freeK || observedStep == 0 || otherStep == Math.Max(0, observedStep);

    public override string? Mismatch(Needs needs, IEnumerable<TracedCount> columns, IEnumerable<string> events)
    {
        bool IsWholeCircuit() => columns.Contains(Output) || events.Any(name => Has(name, "-Y"));
        return needs.Path is not null && IsWholeCircuit()
            ? $"{FrontEndOnly}, and this trace is of a whole circuit; record one with receiver.back_end = false"
            : null;
    }

    public override string? Assumption(Needs needs, IEnumerable<string> events)
    {
        bool IsPlainlyFrontEnd() => events.Any(name => Has(name, "X + K"));
        return needs.Path is not null && hasBackEnd && !IsPlainlyFrontEnd()
            ? $"{FrontEndOnly}, so the trace is taken to be of one, though the scenario has a whole circuit; "
                + "receiver.back_end = false says that it is"
            : null;
    }

    private static bool Has(string name, string part) => name.Contains(part, StringComparison.Ordinal);

    // A reaction is named by its equation.
    private static TracedCount Traced(string name, Func<string, bool> isCounted)
    {
        int Held(string side) => side.Split('+', StringSplitOptions.TrimEntries).Count(isCounted);
        return new(name, reaction => reaction.Split("->") is [var from, var to] ? Held(to) - Held(from) : null);
    }
}
