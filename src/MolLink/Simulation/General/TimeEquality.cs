using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// Makes an equation in time hold at the instant when its sides cross. Rounding alone could let sin t pass 0.5 without
/// ever being equal to it.
/// </summary>
internal static class TimeEquality
{
    // The slope is taken over this share of the time, and equality lasts for a millionth of that: a few last bits.
    private const double SlopeSpan = 1e-9,
        Instant = 1e-6;

    public static Formula Widen(Formula trigger) =>
        trigger.Rebuild(part =>
            part is Formula.Binary { Operation: Arithmetic.Equal } equation && MayBePassed(equation)
                ? Formula.Of(Arithmetic.Or, equation, HasJustCrossed(equation.Left - equation.Right))
                : part
        );

    // Time itself takes every value.
    private static bool MayBePassed(Formula.Binary equation) =>
        (equation.Left, equation.Right) switch
        {
            (Formula.Clock, { ReadsTime: false }) or ({ ReadsTime: false }, Formula.Clock) => false,
            _ => equation.ReadsTime && !equation.Left.Parts().Concat(equation.Right.Parts()).Any(IsEquationInTime),
        };

    // Sides that hold an equation, as those of xor do, move in steps. Widening them too would multiply their size.
    private static bool IsEquationInTime(Formula part) =>
        part is Formula.Binary { Operation: Arithmetic.Equal, ReadsTime: true };

    private static Formula HasJustCrossed(Formula gap)
    {
        Formula ChangeTo(double share) => gap.Replace(leaf => leaf is Formula.Clock ? leaf * share : leaf) - gap;
        static Formula Abs(Formula x) => Formula.Of(Function.Abs, x);

        // The smaller change is the slope's. The other may hold a jump, and a jump across a value does not equal it.
        Formula ahead = ChangeTo(1 + SlopeSpan),
            change = Formula.Min(Abs(ahead), Abs(ChangeTo(1 - SlopeSpan)));
        Formula isLeaving = Formula.Of(Arithmetic.LessOrEqual, 0, gap * ahead);
        return Formula.Of(Arithmetic.And, isLeaving, Formula.Of(Arithmetic.LessOrEqual, Abs(gap), Instant * change));
    }
}
