using MolLink.Receivers;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>What a candidate's trials gave.</summary>
/// <param name="Outputs">One for each trial; null if the candidate was too costly to finish.</param>
/// <param name="Events">About how many reactions a trial took.</param>
internal sealed record Performance(double[]? Outputs, double Events);

/// <summary>The trials on which one round's candidates are compared.</summary>
internal interface IAudition
{
    /// <summary>The random numbers that choose a round's candidates.</summary>
    RandomKey CandidateKey { get; }

    Performance Run(Scenario candidate, CancellationToken cancellation);

    /// <summary>See <see cref="SmoothError"/>.</summary>
    IErrorCurve Errors(double[] outputs, double blur);
}

/// <summary>A candidate's estimated error rate against its threshold, in molecules.</summary>
internal interface IErrorCurve
{
    (double Threshold, double Error) Best();

    double At(double threshold);
}

/// <summary>
/// Runs candidates on the same trials, so that their differences are less noisy than they are. Threads may share one.
/// </summary>
/// <param name="strata">The trials.</param>
/// <param name="seed">The user's seed.</param>
/// <param name="round">Auditions of different rounds share no random numbers, nor do they with <c>ber</c>.</param>
/// <param name="mostEvents">A candidate is dropped when its trials take more reactions than this.</param>
internal sealed class Audition(Strata strata, ulong seed, int round, double mostEvents) : IAudition
{
    private const int Looks = MeteredTrial.Looks,
        MeteredEvery = 8,
        TrialBits = 24;
    private const ushort ArrivalStream = 0xF000,
        ReactionStream = 0xF001,
        CandidateStream = 0xF002;

    public Strata Strata => strata;

    public RandomKey CandidateKey => Key(0, CandidateStream);

    public Performance Run(Scenario candidate, CancellationToken cancellation)
    {
        IReceiver receiver = new LinkModel(candidate, cancellation).Receiver;
        var plan = new SimulationPlan(
            receiver.Network,
            [.. Enumerable.Range(1, Looks).Select(look => strata.Time * look / Looks)]
        )
        {
            ExpectedArrivals = strata.Counts[0],
            IsRough = true,
        };
        MeteredTrial[] trials =
        [
            .. Enumerable
                .Range(0, strata.Counts.Length)
                .Select(i => new MeteredTrial(
                    Key(i, ReactionStream),
                    plan,
                    receiver.Output!,
                    strata.Arrivals(i, Key(i, ArrivalStream)),
                    i % MeteredEvery == 0 ? mostEvents : null
                )),
        ];
        return MeteredTrial.Finish(plan, trials, mostEvents, cancellation)
            ? new Performance(
                [.. trials.Select(trial => trial.Outputs[0])],
                trials.Sum(trial => trial.Events) * MeteredEvery / trials.Length
            )
            : new Performance(null, mostEvents);
    }

    public IErrorCurve Errors(double[] outputs, double blur) => new SmoothError(strata, outputs, blur);

    private RandomKey Key(int trial, ushort stream) => new(seed, ((long)round << TrialBits) + trial, stream);
}
