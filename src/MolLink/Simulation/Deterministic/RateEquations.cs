using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>
/// Solves a network's rate equations, stiff or not, with its events. A step never crosses a recording, a trigger, or a
/// switch of a law.
/// </summary>
internal sealed class RateEquations
{
    // The input is known only at the times that are asked for, so its pulse must not fit inside a step.
    private const double FewestSteps = 200;

    // Shares of the whole run.
    private const double FirstStep = 1e-6,
        ShortestStep = 1e-100;

    // A step that is less than this share of the time is too coarsely measured by the times at its ends.
    private const double Fine = 1e-13;

    // Shares of the time. A span below the first does not move the clock, and one above the second always does.
    private const double BelowLastBit = 1e-16,
        LastBit = 2.3e-16;

    // Shares of the time, for spans that rounding distorts.
    private const double TwoLastBits = 4e-16,
        FewLastBits = 1e-15,
        DozensOfLastBits = 1e-14;

    // An instant at time 0, which has no last bit.
    private const double FirstInstant = 1e-300;

    // A step of this share of the time places a switch well enough, wherever in the step that is.
    private const double SwitchPrecision = 1e-11;

    // A switch beyond this share of a step is at its end. If not, the step is redone to just past it, within limits.
    private const double NearlyWhole = 0.999,
        JustPast = 1.0001,
        ShortestRetry = 1e-3;

    // The next step aims a little under the tolerance. The error estimate is of order 4 in the length.
    private const double Safety = 0.9,
        ErrorOrder = 4,
        LeastGrowth = 0.1,
        MostGrowth = 5;

    // A smaller gain in length does not pay for new matrices.
    private const double WorthwhileGrowth = 1.2;

    // The share of the time by which to look ahead for a law that is about to have no value.
    private const double LookAhead = 1e-12;

    private readonly NetworkRates rates;
    private readonly Tolerances tolerances;
    private readonly ErrorMargins margins;
    private readonly Overshoot overshoot;
    private readonly Equilibria equilibria;
    private readonly RadauStepper stepper;
    private readonly SwitchState switches;
    private readonly PulseCheck pulses;
    private readonly ZeroBarrier barrier;
    private readonly Exhaustion exhaustion;
    private readonly Underflow underflow;
    private readonly IReadOnlyList<Species> species;
    private readonly EventState events;
    private readonly Queue<double> inputJumps;
    private readonly double[] values;
    private readonly double end;
    private RandomStream random = new(default);
    private double time,
        step;

    private RateEquations(
        Network network,
        double end,
        IReadOnlyList<Func<double, double>> inputRates,
        IEnumerable<double> inputJumps
    )
    {
        (this.end, step, this.inputJumps) = (end, end * FirstStep, new(inputJumps));
        var finder = new SwitchFinder(network);
        Flux[] fluxes = [.. network.Reactions.Select(reaction => new Flux(reaction, finder, network.Species.Count))];
        events = new EventState(network with { Events = [.. network.Events.Select(finder.Event)] }, end, rounds: false);
        rates = new NetworkRates(network, fluxes, finder.Switches.Count, inputRates);
        var cutoffs = new Cutoffs(rates);
        tolerances = new Tolerances(rates, cutoffs, end);
        margins = new ErrorMargins(rates.Size, tolerances, cutoffs);
        overshoot = new Overshoot(rates, tolerances, margins);
        equilibria = new Equilibria(rates, cutoffs);
        switches = new SwitchState(finder.Switches, rates, tolerances, margins);
        pulses = new PulseCheck(fluxes, rates.Places, tolerances.Floors);
        barrier = new ZeroBarrier(rates, tolerances, margins);
        stepper = new RadauStepper(rates, tolerances, holdsCurve: finder.Switches.Count > 0 || pulses.IsNeeded);
        (exhaustion, underflow, species) = (new(rates, cutoffs), new(rates.Size), network.Species);
        values = [.. network.InitialCounts(), .. new double[rates.Places - rates.Size]];
        for (int place = 0; place < rates.Size; place++)
        {
            StartAfresh(place);
        }

        Array.Fill(values, Cutoffs.Least, rates.Size, rates.Size);
        switches.Start(values);
        SettleEvents();
    }

    /// <summary>The amounts at each time.</summary>
    /// <param name="network">Its laws may be negative.</param>
    /// <param name="times">Ascending.</param>
    /// <param name="inputRate">The rate at which the network's input arrives, against time; continuous.</param>
    /// <param name="cancellation">Throws.</param>
    public static double[][] Solve(
        Network network,
        double[] times,
        Func<double, double>? inputRate,
        CancellationToken cancellation
    ) => Solve(network, times, inputRate, [], cancellation);

    /// <summary>For an input rate that jumps, at these times in order.</summary>
    public static double[][] Solve(
        Network network,
        double[] times,
        Func<double, double>? inputRate,
        IEnumerable<double> inputJumps,
        CancellationToken cancellation
    ) => Solve(network, times, inputRate is null ? [] : [inputRate], inputJumps, null, cancellation);

    /// <summary>For any number of inputs, and a reset.</summary>
    /// <param name="network">Its laws may be negative.</param>
    /// <param name="times">Ascending.</param>
    /// <param name="inputRates">For each of <see cref="Network.Inputs"/>, its arrival rate against time.</param>
    /// <param name="inputJumps">The times at which any of those rates jumps, in order.</param>
    /// <param name="reset">The amounts at its times are those just before it.</param>
    /// <param name="cancellation">Throws.</param>
    public static double[][] Solve(
        Network network,
        double[] times,
        IReadOnlyList<Func<double, double>> inputRates,
        IEnumerable<double> inputJumps,
        Reset? reset,
        CancellationToken cancellation
    )
    {
        if (network.Species.Count == 0)
        {
            return [.. times.Select(_ => Array.Empty<double>())];
        }

        if (network.Species.Count > Limits.RateEquations)
        {
            throw new ScenarioException(
                null,
                Invariant($"{network.Species.Count:N0} rate equations pass the limit of {Limits.RateEquations:N0}")
            );
        }

        using var stage = Stage.Begin("solving the rate equations");
        var solver = new RateEquations(network, times[^1], inputRates, inputJumps);
        double[][] amounts = new double[times.Length][];
        for (int index = 0; index < times.Length; index++)
        {
            amounts[index] = solver.At(times[index], stage, cancellation);
            if (index < times.Length - 1 && reset?.After[index] == true)
            {
                solver.Apply(reset, [.. amounts[index]]);
            }
        }

        return amounts;
    }

    private void Apply(Reset reset, double[] amounts)
    {
        reset.Apply(amounts);
        foreach (int place in reset.Changed)
        {
            values[place] = amounts[place];
            StartAfresh(place);
        }

        switches.FollowEvent(values, time);
        Restart();
        Settle(isAtEdge: true);
    }

    private double[] At(double target, Stage stage, CancellationToken cancellation)
    {
        for (int steps = 0; time < target || events.NextChange <= target * (1 + EventState.SameInstant); steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (steps >= Limits.SolverSteps)
            {
                throw new ScenarioException(
                    null,
                    Invariant($"the rate equations take more than {Limits.SolverSteps:N0} steps from one output time ")
                        + Invariant($"to the next, near time {time:G6}; ")
                        + "record more often, or look for a law that switches very fast"
                );
            }

            double due = time < target ? Math.Min(target, NextInputJump()) : double.MaxValue;
            double stop = Math.Min(events.NextChange, due);
            bool switched = false;
            if (IsInstant(stop - time))
            {
                time = stop;
            }
            else if (!TryStep(stop, out switched))
            {
                continue;
            }

            Settle(isAtEdge: switched || time == stop);
            stage.Report(time / end);
        }

        double[] amounts = overshoot.Removed(values);
        equilibria.Restore(amounts, values, time);
        return amounts;
    }

    // Across a few last bits of time, nothing moves but the conditions.
    private bool IsInstant(double span) => span <= (TwoLastBits * time) + FirstInstant;

    private double NextInputJump()
    {
        while (inputJumps.TryPeek(out double jump) && jump <= time)
        {
            inputJumps.Dequeue();
            Restart();
        }

        return inputJumps.Count > 0 ? inputJumps.Peek() : double.PositiveInfinity;
    }

    /// <summary>Moves on by one step, or shortens the step and gives false.</summary>
    private bool TryStep(double stop, out bool switched)
    {
        if (step < Fine * time && tolerances.IsUnsettled(time) && time + step < stop)
        {
            return TryFineStep(out switched);
        }

        // Equal steps up to the stop share their matrices.
        double count = Math.Ceiling((stop - time) / step * NearlyWhole);
        double until = count <= 1 ? stop : time + ((stop - time) / count);
        switched = false;
        if (!IsWithinTolerance(until))
        {
            return false;
        }

        // The curve is at its best at the end of its step, so a switch is found again at the end of a shorter one.
        double change = switches.FirstChange(stepper.Curve),
            planned = step;
        double shortEnough = SwitchPrecision * Math.Max(time, FirstStep * end);
        while (change - time < NearlyWhole * (until - time) && until - time > shortEnough)
        {
            until = time + Math.Max(JustPast * (change - time), ShortestRetry * (until - time));
            if (!IsWithinTolerance(until))
            {
                return false;
            }

            (step, change) = (planned, switches.FirstChange(stepper.Curve));
        }

        switched = double.IsFinite(change);
        MoveTo(Math.Min(change, stepper.Curve.End), switched);
        return true;
    }

    /// <summary>Follows what a jump sets off at a late time, though it is too quick for the clock.</summary>
    private bool TryFineStep(out bool switched)
    {
        double length = step;
        switched = false;
        if (!IsWithinTolerance(time + length, length))
        {
            return false;
        }

        // No time inside the step can name the place of a switch, so the step itself must close in on it.
        bool changesBack = switches.ChangesBack(stepper.Curve);
        switched = !changesBack && double.IsFinite(switches.FirstChange(stepper.Curve));
        if (changesBack || (switched && tolerances.Leaps(stepper.Curve, Tolerances.Relative)))
        {
            step = length / 4;
            return false;
        }

        MoveTo(stepper.Curve.End, switched);
        return true;
    }

    private void MoveTo(double reached, bool switched)
    {
        time = reached;
        stepper.Curve.ValuesAt(time, values);
        tolerances.Follow(stepper.Curve, values);
        margins.Follow(stepper.Curve, stepper.Linear);
        overshoot.Follow(stepper.Curve, time, values);
        barrier.Follow(stepper.Curve, time, values);
        if (underflow.Regrown(stepper.Curve, stepper.Linear) is { } lost)
        {
            throw new ScenarioException(
                null,
                Invariant($"the rate equations cannot be followed past time {time:G6}: ")
                    + $"{species[lost].Name} has decayed below 1e-280, where its size is lost, and is growing back"
            );
        }

        bool ranOut = exhaustion.Empty(stepper.Curve, values, time);
        stepper.Accept();
        if (ranOut)
        {
            switches.FollowEvent(values, time);
        }

        if (switched || ranOut)
        {
            Restart();
        }
    }

    private bool IsWithinTolerance(double until)
    {
        double length = until - time;
        if (!(length > BelowLastBit * time))
        {
            throw Stuck();
        }

        bool isWithin = IsWithinTolerance(until, length);
        if (tolerances.IsUnsettled(time))
        {
            return isWithin;
        }

        // The stages of a step of a few last bits all fall at one time, and so would pass a pole without an error.
        if (length < FewLastBits * time && (isWithin ? tolerances.Leaps(stepper.Curve) : IsInstant(length)))
        {
            throw Stuck();
        }

        step = Math.Max(step, LastBit * time);
        return isWithin;
    }

    /// <summary>Tries a step, and chooses the length of the next.</summary>
    private bool IsWithinTolerance(double until, double length)
    {
        if (length <= ShortestStep * end)
        {
            throw Stuck();
        }

        double error = stepper.Try(time, until, length, values);
        double growth = Math.Clamp(Safety * Math.Pow(error, -1 / ErrorOrder), LeastGrowth, MostGrowth);
        if (error > 1)
        {
            // Rounding could make a step of a few last bits as long again as the one that failed.
            step = length * Math.Min(growth, length < DozensOfLastBits * time ? 0.5 : 1);
            return false;
        }

        if (pulses.Missed(stepper.Curve) is var pulse && pulse < until)
        {
            step = Math.Min(pulse - time, Safety * length);
            return false;
        }

        if (barrier.FirstJump(stepper.Curve) is var (place, share))
        {
            StopShortOfZero(place, share);
            return false;
        }

        bool keepsLength = growth >= 1 && length * growth < WorthwhileGrowth * step;
        step = Math.Min(end / FewestSteps, keepsLength ? step : length * growth);
        return true;
    }

    /// <summary>Shortens a step that jumped the dip in a value's rate, or ends a fall too quick to follow.</summary>
    private void StopShortOfZero(int place, double share)
    {
        step = stepper.Curve.Length * Math.Max(Safety * share, ShortestRetry);
        if (barrier.IsReached(stepper.Curve, place, share))
        {
            // A feed may hold it inside the dip, where errors that suit its old peak would hide it.
            values[place] = 0;
            tolerances.Set(place, 0);
            switches.FollowEvent(values, time);
            Restart();
            Settle(isAtEdge: false);
        }
        else if (step < Fine * time)
        {
            // To the clock, so narrow a dip is a jump in the law.
            Restart();
        }
    }

    private void Settle(bool isAtEdge)
    {
        switches.Look(values, time);
        switches.CheckSlides(values, time);
        SettleEvents();
        if (isAtEdge && switches.Cross(values, time, SettleEvents))
        {
            Restart();
        }

        foreach (Flux flux in tolerances.IsUnsettled(time) ? [] : rates.Fluxes)
        {
            if (flux.HasRootOfNegative(time, values, margins, overshoot))
            {
                throw Undefined(flux);
            }
        }
    }

    private void SettleEvents() => events.Settle(values, time, ref random, happening =>
        {
            foreach ((int place, _) in happening.Assignments)
            {
                StartAfresh(place);
            }

            switches.FollowEvent(values, time);
            Restart();
        });

    private void StartAfresh(int place)
    {
        tolerances.Set(place, values[place]);
        margins.Set(place, values[place]);
        overshoot.Set(place, values[place]);
        barrier.Set(place, values[place]);
        underflow.Forget(place);
    }

    private void Restart()
    {
        stepper.Restart();
        tolerances.Restart(time);
    }

    private ScenarioException Stuck()
    {
        // A law may be defined here, and not a moment later.
        double soon = time * (1 + LookAhead);
        double[] slopes = new double[rates.Size],
            ahead = [.. values];
        rates.Slopes(time, values, slopes);
        for (int place = 0; place < rates.Size; place++)
        {
            ahead[place] += double.IsFinite(slopes[place]) ? slopes[place] * (soon - time) : 0;
        }

        Flux? undefined = Array.Find(rates.Fluxes, flux =>
            !double.IsFinite(flux.At(time, values) + flux.At(soon, ahead))
        );
        return undefined is not null
            ? Undefined(undefined)
            : new(
                null,
                Invariant($"the rate equations cannot be followed past time {time:G6}: ")
                    + "an amount or a rate grows without bound there"
            );
    }

    private ScenarioException Undefined(Flux flux) =>
        new(
            null,
            Invariant($"{flux.Owner} is not a finite number at time {time:G6}; ")
                + "look for a division by zero, or a root or logarithm of a negative number"
        );
}
