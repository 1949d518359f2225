using System.CommandLine;
using MolLink.Formats.Toml;

namespace MolLink.Cli;

/// <summary>
/// Options are read as a scenario's values are, so they take the same forms and give the same messages.
/// </summary>
internal static class TypedOptions
{
    public static Option<string> Text(string name, string valueName, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = valueName, Description = description };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static T? Read<T>(this ParseResult parsed, Option<string> option, ValueForm<T> form)
        where T : struct =>
        parsed.GetValue(option) is { } text
            ? At(option, () => form.ReadAt(new TomlValue(text), option.Name, option.Name))
            : null;

    public static long? Whole(this ParseResult parsed, Option<string> option, long least, long most) =>
        (long?)parsed.Read(option, ValueForms.Whole((ulong)least, (ulong)most));

    /// <summary>A bare number is seconds.</summary>
    public static double? Seconds(this ParseResult parsed, Option<string> option)
    {
        ValueForm<double> form = ValueForms.Time with
        {
            Read = value =>
                value.Text.Any(c => char.IsLetter(c) && c is not ('e' or 'E'))
                    ? ValueForms.Time.Read(value)
                    : ValueForms.Number.Read(value),
        };
        return parsed.Read(option, form) switch
        {
            null => null,
            > 0 and <= 1e9 and var seconds => seconds,
            _ => throw Fault(option, "expected a time above 0 and up to 1e9 s, such as \"5 min\""),
        };
    }

    public static ScenarioException Fault(Option option, string reason) => new(null, reason, option.Name);

    /// <summary>Blames the option for what goes wrong.</summary>
    public static T At<T>(Option option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ScenarioException fault)
        {
            throw Fault(option, fault.Reason);
        }
    }

    /// <summary>Refuses options that would be silently ignored beside another.</summary>
    public static void Refuse(this ParseResult parsed, string reason, params IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw Fault(given, reason);
        }
    }
}
