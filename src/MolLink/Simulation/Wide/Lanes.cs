using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static MolLink.Simulation.Wide.KernelLayout;

namespace MolLink.Simulation.Wide;

/// <summary>
/// Feeds trials through a kernel: serves each lane that has stopped at an arrival or a recording, and refills it when
/// its trial ends.
/// </summary>
internal sealed unsafe class Lanes<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly KernelLayout layout;
    private readonly SimulationPlan plan;
    private readonly Kernel kernel;
    private readonly IEnumerator<Trial> waiting;
    private readonly CancellationToken cancellation;
    private readonly Queue<(Trial Trial, Lane Lane)> started = [];
    private readonly AlignedMemory memory;
    private readonly T* slots;
    private readonly Lane[] lanes;
    private readonly int width,
        onlyInput;
    private readonly int[] inputs;
    private readonly double[] initial,
        counts,
        integrals;
    private readonly EventForecast forecast;

    // Is told how many trials are done, with the shares of those under way.
    private readonly Action<double> reportTrials;
    private ulong busy;
    private long steps,
        ended;

    public Lanes(
        KernelLayout layout,
        KernelShape shape,
        Kernel kernel,
        IEnumerator<Trial> waiting,
        Action<double> reportTrials,
        CancellationToken cancellation
    )
    {
        (this.layout, plan, this.kernel, this.waiting, this.cancellation) = (
            layout,
            layout.Plan,
            kernel,
            waiting,
            cancellation
        );
        width = shape.Groups * shape.Bytes / sizeof(T);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, KernelShape.MostLanes);
        memory = new AlignedMemory(layout.Slots * width * sizeof(T));
        slots = (T*)memory.Address;
        inputs = [.. plan.Network.Inputs];
        onlyInput = inputs is [int only] ? only : -1;
        initial = plan.Network.InitialCounts();
        (counts, integrals) = (new double[plan.Network.Species.Count], new double[plan.Integrands.Count]);
        (forecast, this.reportTrials) = (new EventForecast(plan, counts, cancellation), reportTrials);
        lanes =
        [
            .. Enumerable
                .Range(0, width)
                .Select(index => new Lane(index, new double[counts.Length], new double[integrals.Length])),
        ];
        for (int rate = 0; rate < layout.Rates.Length; rate++)
        {
            new Span<T>(slots + (layout.RateSlot(rate) * width), width).Fill(T.CreateTruncating(layout.Rates[rate]));
        }

        cancellation.ThrowIfCancellationRequested();
        Array.ForEach(lanes, StartNextTrial);
    }

    /// <summary>
    /// Runs every lane until the first trial that has not been given back ends. Null when all have been.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trial? FinishOldest()
    {
        if (!started.TryDequeue(out (Trial Trial, Lane Lane) oldest))
        {
            return null;
        }

        bool watching = plan.Watched.Count > 0;
        while (oldest.Lane.Trial == oldest.Trial && (busy & (1UL << oldest.Lane.Index)) != 0)
        {
            ulong stopped = busy & ~kernel.Run(memory);
            if (watching)
            {
                ReadJournal();
            }

            for (; stopped != 0; stopped &= stopped - 1)
            {
                Serve(lanes[BitOperations.TrailingZeroCount(stopped)]);
            }

            if ((steps += StepsPerCall) % Runaway.StepsBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                Array.ForEach(lanes, LookOver);
                reportTrials(ended + (lanes.Sum(lane => GetPair(Clock, lane)) / plan.Times[^1]));
            }
        }

        return oldest.Trial;
    }

    private void StartNextTrial(Lane lane)
    {
        for (int slot = 0; slot < layout.RateSlot(0); slot++)
        {
            Set(slot, lane, 0);
        }

        if (!waiting.MoveNext())
        {
            // With its stop at 0, the lane never fires.
            busy &= ~(1UL << lane.Index);
            lane.FirstStep = long.MaxValue;
            return;
        }

        busy |= 1UL << lane.Index;
        (lane.Trial, lane.Recorded, lane.FirstStep, lane.LastReported) = (waiting.Current, 0, steps, 0);
        started.Enqueue((lane.Trial, lane));
        lane.Runaway = default;
        Array.Clear(lane.Integrals);
        SetCounts(lane, initial);
        (ulong a, ulong b, ulong c, ulong d) = lane.Trial.Key.Expand();
        ReadOnlySpan<ulong> state = [a, b, c, d];
        for (int word = 0; word < 4; word++)
        {
            slots[((Generator + word) * width) + lane.Index] = MemoryMarshal.Cast<ulong, T>(state)[word];
        }

        lane.Arrival = lane.Trial.NextArrival();
        Redraw(lane);
        SetStop(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Serve(Lane lane)
    {
        double recording = plan.Times[lane.Recorded];
        if (lane.Arrival <= recording)
        {
            Arrive(lane);
        }
        else
        {
            Read(lane, recording);
            bool intervenes = plan.IntervenesAfter(lane.Recorded);
            if (intervenes)
            {
                integrals.CopyTo(lane.Integrals, 0);
            }

            for (int i = 0; i < integrals.Length; i++)
            {
                integrals[i] += GetPair(layout.IntegralSlot(i), lane);
            }

            lane.LastReported = recording;
            lane.Trial.Record(lane.Recorded++, counts, integrals.AsSpan(..^layout.MayBeHeldBack.Length));
            if (lane.Recorded == plan.Times.Length)
            {
                ended++;
                NoteHeldBack();
                StartNextTrial(lane);
                return;
            }

            if (intervenes)
            {
                Restart(lane, recording);
            }
        }

        SetStop(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(Lane lane)
    {
        if (integrals.Length > 0)
        {
            Read(lane, lane.Arrival);
            integrals.CopyTo(lane.Integrals, 0);
        }

        int input = onlyInput >= 0 ? onlyInput : inputs[lane.Trial.ArrivalInput];
        Set(CountSlot(input), lane, Get(CountSlot(input), lane) + 2);
        SetPair(Clock, lane, lane.Arrival);
        Redraw(lane);
        lane.Trial.Arrived(lane.LastReported = lane.Arrival);
        lane.Arrival = lane.Trial.NextArrival();
    }

    private void NoteHeldBack()
    {
        ReadOnlySpan<double> denied = integrals.AsSpan(^layout.MayBeHeldBack.Length..);
        for (int i = 0; i < denied.Length; i++)
        {
            if (denied[i] > 0)
            {
                HeldBackReactions.Note(layout.MayBeHeldBack[i]);
            }
        }
    }

    /// <summary>Goes on with other counts from a recording that was just read.</summary>
    private void Restart(Lane lane, double time)
    {
        lane.Arrival = plan.Intervene(lane.Trial, lane.Recorded - 1, counts, lane.Arrival);
        SetCounts(lane, counts);
        SetPair(Clock, lane, time);
        Redraw(lane);
    }

    private void SetCounts(Lane lane, double[] values)
    {
        for (int species = 0; species < values.Length; species++)
        {
            Set(CountSlot(species), lane, layout.IsRead[species] ? 2 * values[species] : 0);
            lane.Counts[species] = layout.IsRead[species] ? 0 : values[species];
        }
    }

    /// <summary>
    /// Reads the counts, and the part of each integral up to <paramref name="time"/> that the kernel has not seen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Lane lane, double time)
    {
        for (int species = 0; species < counts.Length; species++)
        {
            counts[species] = lane.Counts[species] + (Get(CountSlot(species), lane) / 2);
        }

        double unseen = time - GetPair(Clock, lane);
        for (int i = 0; i < integrals.Length; i++)
        {
            integrals[i] = lane.Integrals[i] + (layout.Integrands[i].Evaluate(counts) * unseen);
        }
    }

    /// <summary>A step that takes no time and picks no reaction, after which the lane has fresh draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Redraw(Lane lane)
    {
        Set(Exponential, lane, 0);
        Set(Uniform, lane, 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetStop(Lane lane) => SetPair(Stop, lane, NextStop(lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NextStop(Lane lane) => double.MinNative(lane.Arrival, plan.Times[lane.Recorded]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadJournal()
    {
        for (int slot = layout.Journal; slot < layout.Slots; slot += 3)
        {
            ulong fired = 0;
            for (int index = 0; index < width; index++)
            {
                fired |= (JournalEntry(slot, index) != 0 ? 1UL : 0) << index;
            }

            for (; fired != 0; fired &= fired - 1)
            {
                Lane lane = lanes[BitOperations.TrailingZeroCount(fired)];
                lane.LastReported = double.MaxNative(
                    lane.LastReported,
                    double.MinNative(GetPair(slot + 1, lane), NextStop(lane))
                );
                lane.Trial.Fired(lane.LastReported, JournalEntry(slot, lane.Index) - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int JournalEntry(int slot, int index) =>
        sizeof(T) == sizeof(int) ? ((int*)slots)[(slot * width) + index] : (int)((long*)slots)[(slot * width) + index];

    private void LookOver(Lane lane)
    {
        double time = GetPair(Clock, lane);
        Read(lane, time);
        lane.Runaway.Check(steps - lane.FirstStep, time, plan.Times[^1], plan.MostEvents, forecast);
        for (int species = 0; species < counts.Length; species++)
        {
            if (!layout.IsRead[species])
            {
                lane.Counts[species] += Get(CountSlot(species), lane) / 2;
                Set(CountSlot(species), lane, 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Get(int slot, Lane lane) => double.CreateTruncating(slots[(slot * width) + lane.Index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int slot, Lane lane, double value) =>
        slots[(slot * width) + lane.Index] = T.CreateTruncating(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GetPair(int slot, Lane lane) => Get(slot, lane) + Get(slot + 1, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetPair(int slot, Lane lane, double value)
    {
        Set(slot, lane, value);
        Set(slot + 1, lane, value - double.CreateTruncating(T.CreateTruncating(value)));
    }

    /// <summary>The part of a trial's state that the kernel does not hold.</summary>
    private sealed record Lane(int Index, double[] Counts, double[] Integrals)
    {
        public Runaway Runaway;

        public Trial Trial { get; set; } = null!;

        public double Arrival { get; set; }

        public int Recorded { get; set; }

        public long FirstStep { get; set; }

        /// <summary>Keeps reported times in order where the clock's last bit is rounded.</summary>
        public double LastReported { get; set; }
    }
}
