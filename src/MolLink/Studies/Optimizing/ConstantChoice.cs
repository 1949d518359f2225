using MolLink.Formats.Text;
using MolLink.Receivers;
using MolLink.Units;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Reads from <c>[optimize]</c> which constants are free, and within what bounds.</summary>
internal static class ConstantChoice
{
    private const double FarBelowStart = 1e-4,
        Least = 1e-15;

    private const string OwnTables = "under [constants], [parameters] or [initial]";

    /// <exception cref="ScenarioException">Nothing is free, or <c>[optimize]</c> cannot be used.</exception>
    public static FreeConstant[] Of(Scenario scenario, FreeConstant[] all)
    {
        OptimizeSettings settings = scenario.Optimize;
        Dictionary<string, FreeConstant> ranged = [];
        foreach ((string name, (string Low, string High) range) in settings.Ranges)
        {
            string key = OptimizeSettings.RangeKey(name);
            FreeConstant constant = Find(all, name, key);
            ranged[constant.Key] = InRange(constant, range, key, scenario.Omega);
        }

        bool IsUsuallyFree(FreeConstant constant)
        {
            if (scenario.Receiver.Network is null)
            {
                return true;
            }

            return ranged.Count > 0
                ? ranged.ContainsKey(constant.Key)
                : constant is { IsAmount: false, UsualHigh: not null };
        }

        IEnumerable<FreeConstant>? named = settings.Free?.Select(name => Find(all, name, OptimizeSettings.FreeKey));
        FreeConstant[] free =
        [
            .. (named ?? all.Where(IsUsuallyFree))
                .Distinct()
                .Select(constant => ranged.GetValueOrDefault(constant.Key) ?? InUsualBounds(constant)),
        ];
        CheckCount(free.Length);
        return free;
    }

    public static void CheckNames(OptimizeSettings settings, FreeConstant[] all)
    {
        foreach (string name in settings.Ranges.Keys)
        {
            Find(all, name, OptimizeSettings.RangeKey(name));
        }

        foreach (string name in settings.Free ?? [])
        {
            Find(all, name, OptimizeSettings.FreeKey);
        }
    }

    private static void CheckCount(int free)
    {
        if (free == 0)
        {
            throw new ScenarioException(
                OptimizeSettings.FreeKey,
                $"no constant is free; name some. In your own receiver they must be {OwnTables}"
            );
        }

        if (free > Limits.FreeConstants)
        {
            throw new ScenarioException(
                OptimizeSettings.FreeKey,
                Invariant($"{free} constants are free, and the limit is {Limits.FreeConstants}")
            );
        }
    }

    private static FreeConstant Find(FreeConstant[] all, string name, string key)
    {
        FreeConstant[] found = [.. all.Where(constant => constant.Key == name.Trim() || constant.Name == name.Trim())];
        if (found.Length == 0)
        {
            string nearest = UserReceiver.Nearest(name, all.Select(constant => constant.Name));
            throw new ScenarioException(
                key,
                $"\"{Spelling.Excerpt(name)}\" is not a constant that can be searched{nearest}. "
                    + "The channel and the degradation of the input never are; "
                    + $"a value of your own receiver must be {OwnTables}"
            );
        }

        if (found.Length > 1)
        {
            string keys = string.Join(" or ", found.Select(constant => constant.Key));
            throw new ScenarioException(key, $"\"{name}\" has two meanings; write {keys}");
        }

        return found[0];
    }

    private static FreeConstant InUsualBounds(FreeConstant constant)
    {
        if (constant.UsualHigh is not ({ } high and > 0))
        {
            throw new ScenarioException(
                OptimizeSettings.FreeKey,
                $"{constant.Name} has no usual bounds; give it a range under [{OptimizeSettings.RangesTable}], "
                    + "or leave it out of the free constants"
            );
        }

        double start = constant.Start > 0 ? Math.Min(constant.Start, high) : FarBelowStart * high;
        return constant with { Low = constant.IsAmount ? 1 : FarBelowStart * start, High = high };
    }

    private static FreeConstant InRange(
        FreeConstant constant,
        (string Low, string High) range,
        string key,
        double omega
    )
    {
        double low = Read(constant, range.Low ?? "", key, omega);
        double high = Read(constant, range.High ?? "", key, omega);
        if (!(low >= Least && low <= high && high <= Limits.Rate))
        {
            throw new ScenarioException(
                key,
                "expected the lowest value and then the highest, both from 1e-15 to 1e15 and an amount at least one "
                    + "molecule: the search is on logarithms, so 0 cannot be reached"
            );
        }

        return constant with
        {
            Low = low,
            High = high,
        };
    }

    private static double Read(FreeConstant constant, string text, string key, double omega)
    {
        if (!Quantity.TryParse(text, out Quantity given, out string? problem))
        {
            throw new ScenarioException(key, $"\"{Spelling.Excerpt(text)}\" {problem}");
        }

        if (constant.IsAmount && given.In(Dimension.Nanomolar) is { } nanomolar)
        {
            return Amount.Nanomolar(nanomolar).Count(omega);
        }

        if (given.In(constant.Unit) is not { } value)
        {
            throw new ScenarioException(
                key,
                $"\"{Spelling.Excerpt(text)}\" does not have the unit of {constant.Name}, "
                    + $"which is now {new Quantity(constant.Start, constant.Unit)}"
            );
        }

        return constant.IsAmount ? Math.Round(value) : value;
    }
}
