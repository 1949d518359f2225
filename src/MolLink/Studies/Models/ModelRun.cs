using MolLink.Chemistry;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Means, standard deviations and sample traces of an SBML model.</summary>
internal sealed class ModelRun
{
    private const double ManyMolecules = 1e6;

    private readonly SbmlModel model;
    private readonly SimulationOptions options;
    private readonly SimulationPlan plan;
    private readonly Formula[] quantities;

    public ModelRun(SbmlModel model, double until, double? every, SimulationOptions options)
    {
        options.Check();
        (this.model, this.options, quantities) = (
            model,
            options,
            [.. model.File.Quantities.Select(quantity => quantity.Value)]
        );
        plan = new SimulationPlan(model.File.Network, Times(until, every ?? (until / 100)));
        SeriesTally.CheckTraces(options.Traces, plan.Times.Length);
        if (ValuesPerTrial * Math.Max(1, options.Traces) > Limits.ModelValues)
        {
            throw new ScenarioException(
                "every",
                Invariant($"{quantities.Length:N0} quantities at {plan.Times.Length:N0} times pass the ")
                    + Invariant($"limit of {Limits.ModelValues:N0} values; record less often, or keep fewer ")
                    + "traces"
            );
        }
    }

    /// <summary>What to know before the run starts.</summary>
    public IEnumerable<string> Warnings =>
        !model.IsDeterministic
        && plan.Network.Species.Where(species => species.IsCount).Sum(species => species.Initial)
            is >= ManyMolecules
                and var molecules
            ?
            [
                Invariant($"the model starts with {molecules:0.#e0} molecules and every reaction is ")
                    + "simulated, so this may take very long; a smaller --volume, --until or "
                    + "--trials, or --deterministic, is quicker",
            ]
            : [];

    private long ValuesPerTrial => (long)quantities.Length * plan.Times.Length;

    private IEnumerable<string> Names => model.File.Quantities.Select(quantity => quantity.Id);

    /// <param name="progress">Is told the trials done so far.</param>
    /// <param name="cancellation">Ends the run with what is done.</param>
    public SimulationResult Run(Action<long>? progress, CancellationToken cancellation)
    {
        if (model.IsDeterministic)
        {
            double[][] states = RateEquations.Solve(plan.Network, plan.Times, null, cancellation);
            return DeterministicRun.Result(
                plan.Times,
                DeterministicRun.Courses(0, model.File.Quantities, plan.Times, states)
            );
        }

        ISimulator simulator = ISimulator.For(plan);
        SeriesTally tally = NewTally();
        long done = 0;
        IEnumerable<TrialRange> blocks = new TrialRange(0, options.TrialCount).TaperedBlocks(
            TrialRange.BlockFor(ValuesPerTrial)
        );
        var work = new TrialBlocks(options.ThreadCount);
        SeriesTally Tally(TrialRange range, CancellationToken stop) => RunBlock(simulator, range, stop);
        foreach ((TrialRange range, SeriesTally block) in work.Run(blocks, Tally, cancellation))
        {
            tally.Add(block);
            done = range.End;
            progress?.Invoke(done);
        }

        StopReason reason = done == options.TrialCount ? StopReason.Trials : StopReason.Cancelled;
        return new SimulationResult(
            plan.Times,
            done == 0 ? [] : [.. tally.Courses(0, Names)],
            done,
            reason,
            simulator.Description
        )
        {
            HeldBack = work.HeldBack.Names,
        };
    }

    /// <summary>The same trial as has this index in <see cref="Run"/>.</summary>
    public EventList Events(long trial, CancellationToken cancellation) =>
        new(
            plan,
            [.. plan.Network.Species.Select((species, index) => new Observable(species.Name, [index]))],
            new TrialId(options.Seed, trial, 0).ReactionKey,
            null,
            cancellation
        );

    private static double[] Times(double until, double every) =>
        until is not (>= 1e-15 and <= Limits.Seconds)
            ? throw new ScenarioException("until", Invariant($"expected a time from 1e-15 to {Limits.Seconds:0e0}"))
        : !(every > 0 && every <= until)
            ? throw new ScenarioException(
                "every",
                Invariant($"expected a step above 0 and up to the last time, {until}")
            )
        : until / every * (1 - 1e-12) > Limits.OutputTimes - 1
            ? throw new ScenarioException(
                "every",
                Invariant($"this gives more than the limit of {Limits.OutputTimes:N0} output times; record less often")
            )
        : OutputTimes.Of(until, every);

    private SeriesTally NewTally() => new(quantities.Length, plan.Times.Length, options.Traces);

    private SeriesTally RunBlock(ISimulator simulator, TrialRange range, CancellationToken cancellation)
    {
        IEnumerable<ModelTrial> trials = TrialId
            .Of(range, options.Seed, [0])
            .Select(id => new ModelTrial(id.ReactionKey, quantities, plan.Times));
        SeriesTally tally = NewTally();
        foreach ((int offset, ModelTrial trial) in simulator.RunEach(trials, (int)range.Count, cancellation).Index())
        {
            tally.Add(range.Start + offset, trial.Values);
        }

        return tally;
    }

    private sealed class ModelTrial(RandomKey key, Formula[] quantities, double[] times) : Trial(key)
    {
        public double[][] Values { get; } = Array.ConvertAll(quantities, _ => new double[times.Length]);

        public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
        {
            for (int i = 0; i < quantities.Length; i++)
            {
                Values[i][timeIndex] = quantities[i].Evaluate(counts, times[timeIndex]);
            }
        }
    }
}
