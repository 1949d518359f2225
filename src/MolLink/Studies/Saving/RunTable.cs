using MolLink.Formats.Toml;

namespace MolLink.Studies;

/// <summary>Turns the options of a run into a scenario's <c>[run]</c> table, and back.</summary>
internal static class RunTable
{
    private static readonly string[] MethodNames = ["arrivals", "rdme"];

    /// <summary>Reads the name of a <see cref="ChannelMethod"/> as its number.</summary>
    public static ValueForm<int> Methods { get; } = ValueForms.Choice(MethodNames);

    /// <summary>The table that repeats a run.</summary>
    public static RunSettings Of(RunOptions options) =>
        new()
        {
            Seed = options.Seed,
            Trials = options.Trials,
            Method = MethodNames[(int)options.Method],
            Detectors = options.Detectors,
            Errors = (options as ErrorRateOptions)?.Errors,
            Rare = options is ErrorRateOptions { Rare: true } ? true : null,
        };

    public static ChannelMethod MethodOf(RunSettings table)
    {
        if (table.Method is null)
        {
            return ChannelMethod.Arrivals;
        }

        return (ChannelMethod)Methods.ReadAt(new TomlValue(table.Method), "run.method", null);
    }

    public static ErrorRateOptions ErrorRateOptionsOf(RunSettings table)
    {
        var usual = new ErrorRateOptions();
        return usual with
        {
            Seed = table.Seed ?? usual.Seed,
            Trials = table.Trials,
            Method = MethodOf(table),
            Detectors = table.Detectors,
            Errors = table.Errors,
            Rare = table.Rare == true,
        };
    }
}
