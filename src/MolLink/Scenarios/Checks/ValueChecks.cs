using MolLink.Units;
using static System.FormattableString;

namespace MolLink;

/// <summary>Checks of one value. Each throws a <see cref="ScenarioException"/> that names the key.</summary>
internal static class ValueChecks
{
    /// <summary>For values that others are divided by, or that have no limit of their own.</summary>
    public const double Smallest = 1e-15,
        Largest = 1e15;

    public static void EachSymbol<T>(string key, IReadOnlyList<T> values, Action<string, T> check)
    {
        Require(
            Present(key, values).Count is >= 2 and <= Limits.Symbols,
            key,
            $"expected 2 values or more, one for each of at most {Limits.Symbols} symbols, not {values.Count}"
        );
        foreach (T value in values)
        {
            check(key, value);
        }
    }

    public static void Inside(string key, Voxel voxel, Voxel size) =>
        Require(
            voxel is { X: >= 1, Y: >= 1, Z: >= 1 } && voxel.X <= size.X && voxel.Y <= size.Y && voxel.Z <= size.Z,
            key,
            $"{voxel} is outside the lattice, whose voxels run from [1, 1, 1] to {size}"
        );

    public static void Countable(string key, Amount amount, double omega) =>
        Within(
            key,
            amount.Value,
            0,
            Limits.Molecules / (amount.IsConcentration ? omega : 1),
            amount.IsConcentration ? Dimension.Nanomolar : Dimension.Molecules
        );

    public static void ShareOfHopRate(string key, double share, Medium medium) =>
        Within(key, share, 0, Limits.Rate / Math.Max(1, HopRate(medium)));

    public static void Rate(string key, double rate) => Within(key, rate, 0, Limits.Rate, Dimension.RateConstant(1));

    public static void Within(string key, double? given, double least, double most, Dimension unit = default)
    {
        if (given is not { } value || (value >= least && value <= most))
        {
            return;
        }

        string problem = value switch
        {
            _ when !double.IsFinite(value) => "is not a finite number",
            _ when value > most => $"is above the limit of {new Quantity(most, unit)}",
            _ when least == 0 => "must not be negative",
            <= 0 when least > 0 => "must be above 0",
            _ => $"is below the limit of {new Quantity(least, unit)}",
        };
        throw new ScenarioException(key, $"{new Quantity(value, unit)} {problem}");
    }

    public static T Present<T>(string key, T? value)
        where T : class => value ?? throw new ScenarioException(key, "must not be null");

    public static void Require(bool holds, string key, FormattableString reason)
    {
        if (!holds)
        {
            throw new ScenarioException(key, Invariant(reason));
        }
    }

    public static void Require(bool holds, string key, FormattableString reason, FormattableString advice) =>
        Require(holds, key, $"{reason}; {advice}");

    private static double HopRate(Medium medium) => medium.Diffusion / (medium.VoxelWidth * medium.VoxelWidth);
}
