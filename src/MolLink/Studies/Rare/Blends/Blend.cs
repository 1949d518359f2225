using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Arrivals at a rate that lies part of the way from that of the message sent to that of a rival.</summary>
/// <param name="Rival">A message that the one sent may be taken for.</param>
/// <param name="Step">From 0, for the one sent, to 1, for the rival.</param>
internal sealed record Blend(Message Rival, double Step)
{
    /// <summary>Draws the arrivals of both messages, and keeps a share of each.</summary>
    public List<double> Draw(ArrivalLaw law, Message sent, TrialId trial)
    {
        List<double> times = [];
        var random = new RandomStream(trial.ThinningKey);
        void Keep(Message message, RandomKey key, double share)
        {
            var arrivals = new Superposition(law, message, key);
            for (double time = arrivals.Next(); share > 0 && double.IsFinite(time); time = arrivals.Next())
            {
                if (random.Uniform() < share)
                {
                    times.Add(time);
                }
            }
        }

        Keep(sent, trial.ArrivalKey, 1 - Step);
        Keep(Rival, trial.InterferenceKey, Step);
        times.Sort();
        return times;
    }
}
