using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>
/// Turns the rate laws of one trial into propensities. It refuses a law that is negative, whether or not its reactants
/// are there, and notes one that is positive without them.
/// </summary>
/// <param name="network">Whose laws they are.</param>
/// <param name="counts">The trial's, as they change.</param>
/// <param name="end">Of the trial.</param>
internal sealed class LawJudge(Network network, double[] counts, double end)
{
    /// <summary>A law whose bounds allow a negative value is looked at this many times in a run at least.</summary>
    public const double Checkpoints = 1000;

    public const double Huge = 1e300;

    // A law that falls to 0 may miss it by this share of its largest value.
    private const double Rounding = 1e-13;

    private const double NarrowestShare = 1e-12;

    private readonly double[] largest = new double[network.Reactions.Count];
    private readonly bool[] wasHeldBack = new bool[network.Reactions.Count];

    public double Propensity(Reaction reaction, int index, double time)
    {
        if (!reaction.CanFire(counts))
        {
            JudgeBlocked(reaction, index, time);
            return 0;
        }

        double value = reaction.Law?.Evaluate(counts, time) ?? reaction.Ways(counts);
        largest[index] = Math.Max(largest[index], value);
        if (!(value >= -Rounding * largest[index] && value < Huge))
        {
            throw Unusable(reaction, value, time);
        }

        return Math.Max(value, 0);
    }

    /// <summary>Whether time alone might show more of the law of a reaction that lacks its reactants.</summary>
    public bool IsInDoubt(Reaction reaction, int index, double from, double to)
    {
        (double low, double high) = Interval.Of(reaction.Law!, counts, from, to);
        return low < 0 || (high > 0 && !wasHeldBack[index]);
    }

    /// <summary>Judges such a law over a span in which the counts do not change. It draws no random number.</summary>
    public void JudgeBlocked(Reaction reaction, int index, double from, double to)
    {
        if (to - from <= NarrowestShare * end || !IsInDoubt(reaction, index, from, to))
        {
            return;
        }

        double middle = from + ((to - from) / 2);
        JudgeBlocked(reaction, index, middle);

        // Bounds may be too wide ever to settle, so within a short span only one half is followed.
        bool isShort = (to - from) * Checkpoints <= end;
        bool followsFirst = IsInDoubt(reaction, index, from, middle);
        if (followsFirst)
        {
            JudgeBlocked(reaction, index, from, middle);
        }

        if (!isShort || !followsFirst)
        {
            JudgeBlocked(reaction, index, middle, to);
        }
    }

    // A law such as A / (A + B) is no number without its reactants, and then rightly stands for 0.
    private void JudgeBlocked(Reaction reaction, int index, double time)
    {
        double value = reaction.Law?.Evaluate(counts, time) ?? 0,
            noise = Rounding * largest[index];
        if (value < -noise)
        {
            throw Unusable(reaction, value, time);
        }

        if (value > noise && !wasHeldBack[index])
        {
            wasHeldBack[index] = true;
            HeldBackReactions.Note(reaction.Name);
        }
    }

    private ScenarioException Unusable(Reaction reaction, double value, double time)
    {
        IEnumerable<int> read = (reaction.Law?.SpeciesRead() ?? reaction.SpeciesRead()).Take(6);
        string[] state = [.. read.Select(index => Invariant($"{network.Species[index].Name} = {counts[index]:G6}"))];
        string where = Invariant($"at time {time:G6}{(state.Length == 0 ? "" : ", with " + string.Join(", ", state))}");
        string law = $"the rate law of {reaction.Name}";
        if (value < 0)
        {
            return new ScenarioException(
                null,
                Invariant($"{law} goes negative: it is {value:G4} {where}. ")
                    + "A propensity cannot be; write the reaction as two, one for each direction, "
                    + "or use --deterministic"
            );
        }

        return new ScenarioException(
            null,
            $"{law} is {(double.IsNaN(value) ? "not a number" : "infinite")} {where}; "
                + "look for a division by zero, or a root or logarithm of a negative number"
        );
    }
}
