using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Signals;

namespace MolLink.Cli;

/// <summary>The options that only an SBML model takes, and its form of <c>--set</c> and <c>--sweep</c>.</summary>
internal sealed partial class ModelOptions
{
    private const double UsualUntil = 100;

    private readonly Option<string> until = TypedOptions.Text(
        "--until",
        "T",
        "For a model: the last time, in its own unit [default: 100]"
    );
    private readonly Option<string> every = TypedOptions.Text(
        "--every",
        "T",
        "For a model: the step between output times [default: a hundredth of --until]"
    );
    private readonly Option<string> amounts = TypedOptions.Text(
        "--amounts",
        "auto|counts|units",
        "For a model: take amounts as molecules, or convert them by their units [default: auto]"
    );
    private readonly Option<string> volume = TypedOptions.Text(
        "--volume",
        "V",
        "For a model: scale it to this volume, such as 1fL, at the same concentrations"
    );

    public ModelOptions(Command command) => Array.ForEach(All, command.Add);

    public Option<string>[] All => [until, every, amounts, volume];

    /// <summary>An id and what follows its equals sign.</summary>
    public static (string Id, string Text) Split(string setting, string place) =>
        setting.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } id, { Length: > 0 } text]
            ? (id, text)
            : throw new ScenarioException(null, "expected id=value, such as k1=0.5", place);

    public SbmlOptions Read(ParseResult parsed, IEnumerable<string> settings)
    {
        Dictionary<string, double> values = [];
        foreach (string setting in settings)
        {
            string place = Spelling.Excerpt(setting);
            (string id, string text) = Split(setting, place);
            values[id] = Number(text)
                ?? throw new ScenarioException(null, "expected a plain number, in the model's own units", place);
        }

        return new()
        {
            Values = values,
            Volume = Litres(parsed),
            Amounts = (SbmlAmounts)(parsed.Read(amounts, ValueForms.Choice("auto", "counts", "units")) ?? 0),
        };
    }

    public (double Until, double? Every) Times(ParseResult parsed, SbmlModel model) =>
        (Time(parsed, until, model) ?? UsualUntil, Time(parsed, every, model));

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private static double? Time(ParseResult parsed, Option<string> option, SbmlModel model) =>
        parsed.GetValue(option) is not { } text
            ? null
            : Number(text)
                ?? (
                    model.TimeUnit is { } seconds
                        ? OutputTimes.AsTyped(parsed.Seconds(option)!.Value / seconds)
                        : throw TypedOptions.Fault(
                            option,
                            "the model states no unit of time, so give a plain number, such as 100"
                        )
                );

    [GeneratedRegex(
        @"^\s*(?<number>[0-9.]+([eE][-+]?[0-9]+)?)\s*((?<prefix>[munpfa]?)([lL]|lit(re|er)s?)|(?<prefix>[cmun]?)m(?<cubed>\^?3|³))?\s*$"
    )]
    private static partial Regex VolumeForm();

    private double? Litres(ParseResult parsed)
    {
        if (parsed.GetValue(volume) is not { } text)
        {
            return null;
        }

        Match typed = VolumeForm().Match(text.Replace('µ', 'u').Replace('μ', 'u'));
        int decades = typed.Groups["prefix"].Value switch
        {
            "" => 0,
            "c" => -2,
            var prefix => -3 * (1 + "munpfa".IndexOf(prefix, StringComparison.Ordinal)),
        };
        return Number(typed.Groups["number"].Value)
                * Math.Pow(10, typed.Groups["cubed"].Success ? (3 * decades) + 3 : decades)
            ?? throw TypedOptions.Fault(volume, "expected a volume such as 1fL, \"2 um^3\", or 1e-15 for litres");
    }
}
