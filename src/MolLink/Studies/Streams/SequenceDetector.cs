using MolLink.Channels;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>
/// The likeliest sequence of symbols given the path of X*, by per-survivor processing (Raheli, Polydoros and Tzou,
/// 1995). Each survivor has its own exact filter, fed by the rate of its whole history. Of those that end in the same
/// symbols, the likeliest is kept.
/// </summary>
internal sealed class SequenceDetector : Detector
{
    // A true sequence falls this far behind another with a chance below exp(-30).
    private const double Hopeless = 30;

    private readonly StreamLink link;
    private readonly FrontEnd x;
    private readonly SlotRates rates;
    private readonly int endings;

    public SequenceDetector(StreamLink link, FrontEnd x)
        : base(ExactDetector.DetectorName, Evidence.Path)
    {
        (this.link, this.x, endings) = (link, x, Endings(link.Model.Scenario));
        rates = new SlotRates(link.Pulses[0], link.Stream.Period, link.Background);
    }

    /// <summary>How many survivors are kept at most.</summary>
    /// <exception cref="ScenarioException">This stream cannot be decoded.</exception>
    public static int Endings(Scenario scenario)
    {
        if (scenario.Interferers.Voxels.Count > 0)
        {
            throw new ScenarioException(
                "run.detectors",
                "on a stream, exact cannot sum over the symbols of interferers; use circuit or limit"
            );
        }

        double combinations = Math.Pow(Alphabet.Of(scenario.Transmitter).Count, scenario.Stream!.Memory);
        if (combinations > Limits.Survivors)
        {
            throw new ScenarioException(
                "stream.memory",
                FormattableString.Invariant(
                    $"exact would keep {combinations:N0} sequences, and the limit is {Limits.Survivors:N0}; lower this"
                )
            );
        }

        return (int)combinations;
    }

    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        [
            [.. Likeliest(seen.Path, cancellation).Symbols.Select(symbol => Verdict.For(symbol).Value)],
        ];

    /// <summary>With the logarithm of its likelihood times its prior, up to a term that all sequences share.</summary>
    public (int[] Symbols, double Weight) Likeliest(IReadOnlyList<Jump> path, CancellationToken cancellation)
    {
        Survivor[] survivors = [new(null, 0, 0, new StateFilter<float>(Plan(rates.After([]))))];
        List<Survivor> longer = [];
        using var stage = Stage.Begin("finding the likeliest sequence");
        try
        {
            for (int slot = 0, next = 0; slot < link.Stream.Slots; slot++)
            {
                stage.Report((double)slot / link.Stream.Slots);
                List<Jump> jumps = [];
                for (; next < path.Count && path[next].Time <= link.Edges[slot + 1]; next++)
                {
                    jumps.Add(
                        path[next] with
                        {
                            Time = Math.Min(path[next].Time - link.Edges[slot], link.Stream.Period),
                        }
                    );
                }

                Extend(survivors, jumps, longer, cancellation);
                double best = longer.Max(survivor => survivor.Weight);
                Survivor[] kept =
                [
                    .. longer
                        .Where(survivor => survivor.Weight > best - Hopeless)
                        .GroupBy(survivor => survivor.Ending, (_, rivals) => rivals.MaxBy(rival => rival.Weight)!),
                ];
                Release(survivors.Concat(longer.Except(kept)));
                longer.Clear();
                survivors =
                    kept.Length > 0
                        ? kept
                        : throw new ScenarioException(
                            "stream.memory",
                            "no sequence that exact kept could have made the path of X*; raise this"
                        );
            }

            Survivor winner = survivors.MaxBy(survivor => survivor.Weight)!;
            return ([.. winner.History!.LatestFirst().Reverse()], winner.Weight);
        }
        finally
        {
            Release(survivors.Concat(longer));
        }
    }

    private static void Release(IEnumerable<Survivor> survivors)
    {
        foreach (Survivor survivor in survivors)
        {
            survivor.Filter.Dispose();
        }
    }

    private void Extend(Survivor[] survivors, List<Jump> jumps, List<Survivor> longer, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (Survivor earlier in survivors)
        {
            for (int symbol = 0; symbol < link.Levels; symbol++)
            {
                var history = new History(symbol, earlier.History);
                var filter = new StateFilter<float>(earlier.Filter, Plan(rates.After(history.LatestFirst())));
                longer.Add(
                    new(
                        history,
                        ((earlier.Ending * link.Levels) + symbol) % endings,
                        earlier.LogPrior + Math.Log(link.Model.Alphabet.Priors[symbol]),
                        filter
                    )
                );
                foreach (Jump jump in jumps)
                {
                    filter.AdvanceTo(jump.Time, cancellation);
                    filter.Observe(jump.IsUp);
                }

                filter.AdvanceTo(link.Stream.Period, cancellation);
            }
        }
    }

    private FilterPlan Plan(ArrivalRate rate) => ExactDetector.PlanFor(x, rate, rung: 0);

    private sealed class Survivor(History? history, int ending, double logPrior, StateFilter<float> filter)
    {
        public History? History => history;

        /// <summary>Its latest symbols, as the digits of a number.</summary>
        public int Ending => ending;

        public double LogPrior => logPrior;

        public StateFilter<float> Filter => filter;

        public double Weight => logPrior + filter.LogLikelihood;
    }

    /// <summary>Survivors share the past that they agree on.</summary>
    private sealed class History(int symbol, History? earlier)
    {
        private int Symbol => symbol;

        private History? Earlier => earlier;

        public IEnumerable<int> LatestFirst()
        {
            for (History? at = this; at is not null; at = at.Earlier)
            {
                yield return at.Symbol;
            }
        }
    }
}
