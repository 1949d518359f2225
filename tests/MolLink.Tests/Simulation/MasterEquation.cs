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

        double pace = 1 + moves.GroupBy(move => move.From).Select(leaving => leaving.Sum(move => move.Rate)).DefaultIfEmpty().Max();
        double[] now = new double[states.Count], chances = new double[states.Count];
        now[0] = 1;
        for (int jumps = 0; jumps < (2 * pace * time) + 50; jumps++)
        {
            double weight = Poisson.PMF(pace * time, jumps);
            chances = [.. chances.Zip(now, (sum, chance) => sum + (weight * chance))];
            double[] next = [.. now];
            foreach ((int from, int to, double rate) in moves)
            {
                next[from] -= now[from] * rate / pace;
                next[to] += now[from] * rate / pace;
            }

            now = next;
        }

        Assert.Equal(1, chances.Sum(), 1e-9);
        return indices.ToDictionary(state => state.Key, state => chances[state.Value]);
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
