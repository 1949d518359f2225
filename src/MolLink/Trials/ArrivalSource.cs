using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>One trial as far as the receiver's inputs.</summary>
/// <param name="Id">Which trial.</param>
/// <param name="Message">What was sent.</param>
/// <param name="Arrivals">Gives the same arrivals each time it is called.</param>
internal sealed record Transmission(TrialId Id, Message Message, Func<IArrivals> Arrivals)
{
    /// <summary>Where the vesicles were, if each was walked and that was asked for.</summary>
    public VesicleTally? Vesicles { get; init; }
}

/// <summary>Gives each trial its message and its arrivals. Threads may share one.</summary>
/// <param name="messages">What is sent.</param>
/// <param name="law">Of the arrivals.</param>
/// <param name="walk">Walks every vesicle, in place of drawing from the law.</param>
internal sealed class ArrivalSource(MessageSource messages, ArrivalLaw law, VesicleWalk? walk)
{
    public MessageSource Messages => messages;

    public ArrivalLaw Law => law;

    /// <inheritdoc cref="ArrivalLaw.MostArrivals"/>
    public double MostArrivals { get; } = law.MostArrivals();

    public bool Walks => walk is not null;

    /// <summary>The values that a trial's arrivals keep in memory.</summary>
    public long Size => Walks ? (long)MostArrivals : 0;

    /// <param name="trial">Which.</param>
    /// <param name="cancellation">Throws.</param>
    /// <param name="tallyTimes">When to count the vesicles that are walked.</param>
    public Transmission Send(TrialId trial, CancellationToken cancellation, double[]? tallyTimes = null)
    {
        Message message = messages.Of(trial);
        if (walk is null)
        {
            return new(trial, message, () => Draw(trial, message));
        }

        VesicleTally? tally = tallyTimes is null ? null : new(tallyTimes);
        List<double> times = walk.Walk(message, trial.ArrivalKey, tally, cancellation);
        return new(trial, message, () => new ListedArrivals(times)) { Vesicles = tally };
    }

    private IArrivals Draw(TrialId trial, Message message)
    {
        if (law.Slots.IsStream)
        {
            return new Superposition(law, message, trial.ArrivalKey);
        }

        // Ours are drawn as they would be alone, so a link can be compared with and without its interferers.
        PoissonArrivals From(int sender, RandomKey key) => new(law.PulseOf(sender, 0).Rate(message[sender][0]), key);
        PoissonArrivals ours = From(0, trial.ArrivalKey);
        if (message.Senders == 1)
        {
            return ours;
        }

        // A trial has too few streams of its own for every interferer, so one of them seeds the rest.
        ulong seed = trial.InterferenceKey.Expand().Item3;
        IEnumerable<PoissonArrivals> theirs = Enumerable
            .Range(0, message.Senders - 1)
            .Select(other => From(other + 1, new RandomKey(seed, trial.Index, (ushort)other)));
        return new MergedArrivals([ours, .. theirs]);
    }
}
