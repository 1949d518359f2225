using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>Solves a network's rate equations, stiff or not, with its events. A step never crosses a recording, a trigger, or a switch of a law.</summary>
internal sealed class RateEquations
{
    // A smooth pulse must not fall between the stages of one long step.
    private const double FewestSteps = 200;

    private readonly NetworkRates rates;
    private readonly StiffStepper stepper;
    private readonly EventState events;
    private readonly (Formula Formula, string Owner, bool ReadsCounts, bool ReadsTime)[] switches;
    private readonly Queue<double> inputJumps;
    private readonly double[] switchesAt;
    private readonly double end;
    private RandomStream random = new(default);
    private double[] values, next;
    private double time, step;

    private RateEquations(Network network, double end, Func<double, double>? inputRate, IEnumerable<double> inputJumps)
    {
        (this.end, step, values) = (end, end * 1e-6, network.InitialCounts());
        next = new double[values.Length];
        rates = new NetworkRates(network, inputRate);
        stepper = new StiffStepper(rates, values.Length);
        events = new EventState(network, end, rounds: false);
        switches = [.. network.Reactions.SelectMany(reaction => (reaction.Law?.Parts() ?? [])
            .Where(part => part is Formula.Binary { Operation: Arithmetic.Less or Arithmetic.LessOrEqual } or Formula.Unary { Function: Function.Floor or Function.Ceiling })
            .Select(part => (part, $"a condition in the rate law of {reaction.Name}", part.SpeciesRead().Any(), part.ReadsTime)))];
        this.inputJumps = new(inputJumps);
        switchesAt = new double[switches.Length];
    }

    /// <summary>The amounts at each time.</summary>
    /// <param name="network">Its laws may be negative.</param>
    /// <param name="times">Ascending.</param>
    /// <param name="inputRate">The rate at which the network's input arrives, against time; continuous.</param>
    /// <param name="cancellation">Throws.</param>
    public static double[][] Solve(Network network, double[] times, Func<double, double>? inputRate, CancellationToken cancellation) => Solve(network, times, inputRate, [], cancellation);

    /// <summary>For an input rate that jumps, at these times in order.</summary>
    public static double[][] Solve(Network network, double[] times, Func<double, double>? inputRate, IEnumerable<double> inputJumps, CancellationToken cancellation)
    {
        if (network.Species.Count is 0 or > Limits.RateEquations)
        {
            return network.Species.Count == 0 ? [.. times.Select(_ => Array.Empty<double>())]
                : throw new ScenarioException(null, Invariant($"{network.Species.Count:N0} rate equations pass the limit of {Limits.RateEquations:N0}"));
        }

        var solver = new RateEquations(network, times[^1], inputRate, inputJumps);
        solver.events.Settle(solver.values, 0, ref solver.random);
        return [.. times.Select(time => solver.At(time, cancellation))];
    }

    private double[] At(double target, CancellationToken cancellation)
    {
        for (int steps = 0; time < target || events.NextChange <= target * (1 + EventState.SameInstant); steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            double until = time >= target ? events.NextChange : Math.Min(Math.Min(target, events.NextChange), NextSwitch());
            bool isCut = time + step >= until;
            until = isCut ? until : time + step;

            // Across a few last bits of time, nothing moves but the conditions.
            if (until - time <= (4e-16 * time) + 1e-300 && isCut)
            {
                time = until;
                events.Settle(values, time, ref random);
                continue;
            }

            double error = until > time && steps < Limits.SolverSteps ? stepper.Step(time, until, values, next) : throw Stuck();

            // All stages can lie beyond a switch on an amount, and then show no error: creep up to it.
            error = until - time > 1e-11 * end && Switches(until) ? Math.Max(error, 100) : error;
            double growth = Math.Clamp(0.9 * Math.Pow(error, -0.25), 0.1, 5);
            step = Math.Min(end / FewestSteps, error <= 1 && (isCut || growth is > 1 and < 1.5) ? step : (until - time) * growth);
            if (error <= 1)
            {
                time = events.AnyChanged(next, until) ? FirstTriggerChange(until) : until;
                (values, next) = (next, values);
                events.Settle(values, time, ref random);
            }
            else if (step <= (1e-16 * time) + (1e-40 * end))
            {
                throw Stuck();
            }
        }

        return [.. values];
    }

    private double NextSwitch()
    {
        while (inputJumps.TryPeek(out double jump) && jump <= time)
        {
            inputJumps.Dequeue();
        }

        double soonest = inputJumps.Count > 0 ? inputJumps.Peek() : double.PositiveInfinity;
        for (int index = 0; index < switches.Length; index++)
        {
            (Formula formula, string owner, bool readsCounts, bool readsTime) = switches[index];
            switchesAt[index] = !readsTime ? double.PositiveInfinity : readsCounts || switchesAt[index] <= time ? Crossing.Next(formula, values, time, end, owner) : switchesAt[index];
            soonest = Math.Min(soonest, switchesAt[index]);
        }

        return soonest;
    }

    private bool Switches(double when) => switches.Any(part => part.ReadsCounts && !part.Formula.Evaluate(next, when).Equals(part.Formula.Evaluate(values, time)));

    /// <summary>By bisection of a step that was accepted, which leaves the amounts of that time in <see cref="next"/>.</summary>
    private double FirstTriggerChange(double late)
    {
        double[] tried = new double[values.Length];
        for (double early = time, middle; (middle = early + ((late - early) / 2)) > early && late - early > (1e-13 * late) + (1e-30 * end);)
        {
            if (double.IsFinite(stepper.Step(time, middle, values, tried)) && events.AnyChanged(tried, middle))
            {
                late = middle;
                tried.CopyTo(next, 0);
            }
            else
            {
                early = middle;
            }
        }

        return late;
    }

    private ScenarioException Stuck() => new(null, rates.FirstUndefined(time, values) is { } reaction
        ? Invariant($"the rate law of {reaction.Name} is not a finite number at time {time:G6}; look for a division by zero, or a root or logarithm of a negative number")
        : Invariant($"the rate equations cannot be followed past time {time:G6}: an amount grows without bound, or a law or event switches back and forth there"));
}
