using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>A part of a step. The values move with the share of the step, which is finer than the clock.</summary>
internal readonly record struct StepSpan(Interval Shares, Interval Times)
{
    public double MiddleShare => Shares.Low + (Shares.Width / 2);

    public double MiddleTime => Times.Low + (Times.Width / 2);
}
