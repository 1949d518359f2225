using static System.FormattableString;

namespace MolLink;

/// <summary>Amounts that are not whole molecules.</summary>
internal static class RoundingNotices
{
    /// <summary>
    /// What rounding to whole molecules changes in a checked scenario, beyond the usual rounding of a concentration.
    /// </summary>
    public static IReadOnlyList<string> Of(Scenario s)
    {
        List<string> notices = [];

        // A level given as a number is a mean, and is not rounded.
        foreach (var level in (s.Design.Levels ?? []).Where(level => level.IsConcentration))
        {
            Note("design.levels", level);
        }

        foreach (var key in CircuitKey.All)
        {
            Note("circuit." + key.Name, key.Kind == ConstantKind.Amount ? key.Get(s.Circuit) : null);
        }

        foreach ((string species, Amount amount) in s.Receiver.Network?.Initial ?? new Dictionary<string, Amount>())
        {
            Note(NetworkKeys.Start(species), amount);
        }

        return notices;

        void Note(string key, Amount? given)
        {
            if (given is { IsConcentration: false } count && !double.IsInteger(count.Value))
            {
                notices.Add(Invariant($"{key}: {count.Value} molecules is rounded to {count.Count(s.Omega)}"));
            }
            else if (given is { IsConcentration: true, Value: > 0 } concentration && concentration.Count(s.Omega) == 0)
            {
                notices.Add(
                    Invariant($"{key}: {concentration.Value} nM is {concentration.Value * s.Omega:G3} molecules ")
                        + "in the receiver, which is rounded to 0"
                );
            }
        }
    }
}
