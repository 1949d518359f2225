using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Arrivals at a rate that lies part of the way from that of the message sent to that of a rival.</summary>
/// <param name="Rival">A message that the one sent may be taken for.</param>
/// <param name="Steps">From 0, for the one sent, to 1, for the rival: in each of some even spans of time.</param>
/// <param name="Start">Of the first span. The first and the last step hold beyond the spans too.</param>
/// <param name="Width">Of each span.</param>
internal record Blend(Message Rival, double[] Steps, double Start, double Width)
{
    /// <summary>With one step at all times.</summary>
    public Blend(Message rival, double step)
        : this(rival, [step], 0, double.MaxValue) { }

    public double StepAt(double time) => Steps[(int)Math.Clamp((time - Start) / Width, 0, Steps.Length - 1)];

    /// <summary>Draws the arrivals of both messages, and keeps a share of each.</summary>
    public virtual List<double> Draw(ArrivalLaw law, Message sent, TrialId trial)
    {
        List<double> times = [];
        var random = new RandomStream(trial.ThinningKey);
        void Keep(Message message, RandomKey key, Func<double, double> share)
        {
            var arrivals = new Superposition(law, message, key);
            for (double time = arrivals.Next(); double.IsFinite(time); time = arrivals.Next())
            {
                if (random.Uniform() < share(time))
                {
                    times.Add(time);
                }
            }
        }

        Keep(sent, trial.ArrivalKey, time => 1 - StepAt(time));
        Keep(Rival, trial.InterferenceKey, StepAt);
        times.Sort();
        return times;
    }
}
