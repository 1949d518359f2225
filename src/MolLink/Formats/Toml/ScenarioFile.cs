using System.Text;
using MolLink.Formats.Toml;

namespace MolLink;

/// <summary>Reads and writes scenarios as TOML.</summary>
public static class ScenarioFile
{
    /// <summary>
    /// Reads a scenario file, or a built-in scenario such as <c>paper</c> when no file has that name.
    /// </summary>
    /// <param name="pathOrBuiltInName">The file or the name.</param>
    /// <param name="settings">Changes of the form <c>table.key=value</c>, such as <c>design.H_M0=333nM</c>.</param>
    /// <exception cref="ScenarioException">The file cannot be read, or the scenario is not valid.</exception>
    public static Scenario Load(string pathOrBuiltInName, params IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(pathOrBuiltInName);
        ArgumentNullException.ThrowIfNull(settings);
        return ScenarioDocument.Open(pathOrBuiltInName).With(settings).ToScenario();
    }

    /// <summary>Reads the text of a scenario.</summary>
    /// <param name="toml">The text.</param>
    /// <param name="settings">Changes of the form <c>table.key=value</c>, such as <c>design.H_M0=333nM</c>.</param>
    /// <exception cref="ScenarioException">The scenario is not valid.</exception>
    public static Scenario Parse(string toml, params IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(toml);
        ArgumentNullException.ThrowIfNull(settings);
        return ScenarioDocument.Parse(toml).With(settings).ToScenario();
    }

    /// <summary>Writes a scenario so that <see cref="Parse"/> gives every value back bit for bit.</summary>
    /// <exception cref="ScenarioException">The scenario is not valid.</exception>
    public static string ToToml(Scenario scenario) => ToToml(scenario, new RunSettings());

    /// <summary>
    /// Writes a scenario with a <c>[run]</c> table, and with the path of a copy of its SBML file if one is given.
    /// </summary>
    internal static string ToToml(Scenario scenario, RunSettings run, string? sbmlCopy = null)
    {
        ScenarioChecks.Check(scenario);
        var toml = new StringBuilder(FormattableString.Invariant($"{KeyNames.Format} = {ScenarioDocument.Format}\n"));
        string table = "";
        foreach (
            var key in ScenarioKeys.All.Where(key =>
                (!key.IsPapers || scenario.Receiver.Network is null) && !MediumKeys.IsReplaced(key.Name, scenario)
            )
        )
        {
            Write(
                key.Name,
                key.Name == NetworkKeys.Sbml && sbmlCopy is not null ? TomlValue.Quote(sbmlCopy) : key.Write(scenario)
            );
        }

        foreach (
            (string key, string value) in OptimizeTable
                .WriteRanges(scenario.Optimize)
                .Concat(scenario.Receiver.Network is { } own ? NetworkTables.Write(own) : [])
        )
        {
            Write(key, value);
        }

        foreach (string key in RunSettings.Keys)
        {
            Write(key, run.Write(key));
        }

        return toml.ToString();

        void Write(string key, string? value)
        {
            if (value is null)
            {
                return;
            }

            if (ScenarioKey.TableOf(key) != table)
            {
                table = ScenarioKey.TableOf(key);
                toml.Append("\n[").Append(table).Append("]\n");
            }

            toml.Append(ScenarioKey.LeafOf(key)).Append(" = ").Append(value).Append('\n');
        }
    }
}
