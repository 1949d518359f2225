using CsCheck;
using MolLink.Chemistry;

namespace MolLink.Tests.Simulation;

/// <summary>Networks of up to third order, in which only sources add to the number of molecules.</summary>
internal static class RandomNetworks
{
    public static Gen<Network> Of(int species, Gen<int> reactions, int mostEach, bool open)
    {
        Gen<string> name = Gen.Int[0, species - 1].Select(index => $"S{index}");
        var reaction = Gen.Select(name.Array[open ? 0 : 1, 3], name.Array[3], Gen.Int[0, 5], Gen.Int[0, 16]);
        return Gen.Select(
            Gen.Int[1, mostEach].Array[species],
            reactions.SelectMany(count => reaction.Array[count]),
            (counts, drawn) =>
            {
                var builder = new NetworkBuilder();
                foreach ((int index, int count) in counts.Index())
                {
                    builder.Start($"S{index}", count);
                }

                foreach ((string[] reactants, string[] products, int loss, int eighths) in drawn)
                {
                    builder.React(
                        reactants,
                        products[..Math.Max(reactants.Length - (loss == 0 ? 1 : 0), reactants.Length == 0 ? 1 : 0)],
                        eighths / 8.0
                    );
                }

                return builder.Build(open ? ["S0"] : []);
            }
        );
    }

    /// <summary>The same networks on every run.</summary>
    public static Network[] Take(this Gen<Network> networks, int count)
    {
        var random = new PCG(1, 1);
        return [.. Enumerable.Range(0, count).Select(index => networks.Generate(random, null, out _))];
    }
}
