using MathNet.Numerics.Distributions;
using MolLink.Chemistry;

namespace MolLink.Tests.Simulation;

/// <summary>The exact distribution of a network with few states, by uniformisation.</summary>
internal static class MasterEquation
{
    public static string Name(double[] counts) => string.Join(' ', counts);

    public static Dictionary<string, double> Solve(Network network, double time)
    {
        List<double[]> states = [network.InitialCounts()];
        Dictionary<string, int> indices = new() { [Name(states[0])] = 0 };
        List<(int From, int To, double Rate)> moves = [];
        for (int from = 0; from < states.Count; from++)
        {
            foreach (Reaction reaction in network.Reactions)
            {
                (double[] after, double rate) = Fire(reaction, states[from]);
                if (rate > 0)
                {
                    if (indices.TryAdd(Name(after), states.Count))
                    {
                        states.Add(after);
                    }

                    moves.Add((from, indices[Name(after)], rate));
                }
            }
        }

        double[] chances = Evolve(states.Count, moves, time);
        return indices.ToDictionary(state => state.Key, state => chances[state.Value]);
    }

    /// <summary>The chance of each state, from a start in the first.</summary>
    public static double[] Evolve(int states, List<(int From, int To, double Rate)> moves, double time)
    {
        double[] leaving = new double[states];
        moves.ForEach(move => leaving[move.From] += move.Rate);
        double pace = 1 + leaving.Max(),
            mean = pace * time;
        (int From, int To, double Share)[] steps = [.. moves.Select(move => (move.From, move.To, move.Rate / pace))];
        double[] now = new double[states],
            next = new double[states],
            chances = new double[states];
        now[0] = 1;
        for (int jumps = 0; jumps < mean + (12 * Math.Sqrt(mean)) + 50; jumps++)
        {
            double weight = Poisson.PMF(mean, jumps);
            for (int state = 0; state < states; state++)
            {
                // Numbers near the end of a double's range are very slow.
                now[state] = now[state] < 1e-200 ? 0 : now[state];
                chances[state] += weight * now[state];
                next[state] = now[state] * (1 - (leaving[state] / pace));
            }

            foreach ((int from, int to, double share) in steps)
            {
                next[to] += now[from] * share;
            }

            (now, next) = (next, now);
        }

        Assert.Equal(1, chances.Sum(), 1e-9);
        return chances;
    }

    private static (double[] After, double Rate) Fire(Reaction reaction, double[] before)
    {
        double[] after = [.. before];
        double rate = reaction.Rate;
        foreach (int species in reaction.Reactants.SelectMany(term => Enumerable.Repeat(term.Species, term.Count)))
        {
            rate *= Math.Max(after[species]--, 0);
        }

        foreach (Term term in reaction.Products)
        {
            after[term.Species] += term.Count;
        }

        return (after, rate);
    }
}
