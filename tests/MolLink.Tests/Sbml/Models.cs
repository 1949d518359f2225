using System.Globalization;
using MolLink.Formats.Sbml;
using MolLink.Tests.Support;

namespace MolLink.Tests.Sbml;

/// <summary>Writes small models. Formulas are in prefix form, such as "(times k A)".</summary>
internal static class Models
{
    public static string Math(string prefix)
    {
        string[] words = prefix
            .Replace("(", "( ", StringComparison.Ordinal)
            .Replace(")", " )", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> parts = words.Select(
            (word, i) =>
                word switch
                {
                    "(" => "<apply>",
                    ")" => "</apply>",
                    "time" or "delay" or "rateOf" =>
                        $"<csymbol definitionURL='http://www.sbml.org/sbml/symbols/{word}'>t</csymbol>",
                    ['<', ..] => word.Replace('~', ' '),
                    ['@', .. var function] => $"<ci>{function}</ci>",
                    _ when i > 0 && words[i - 1] == "(" => $"<{word}/>",
                    _ => char.IsLetter(word[0]) ? $"<ci> {word} </ci>" : $"<cn> {word} </cn>",
                }
        );
        return $"<math xmlns='http://www.w3.org/1998/Math/MathML'>{string.Concat(parts)}</math>";
    }

    /// <summary>A and B, 100 and 0 items in a compartment of size 2, and k = 0.5.</summary>
    public static string Model(
        string more,
        string amountOfA = "initialAmount='100'",
        string units = "substanceUnits='item'",
        string parameters = ""
    ) =>
        $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
            <model id="test" name="Modèle" timeUnits="second" {units}>
            <listOfCompartments><compartment id="V" size="2"/></listOfCompartments>
            <listOfSpecies><species id="A" compartment="V" {amountOfA}/><species id="B" compartment="V" initialAmount="0"/></listOfSpecies>
            <listOfParameters><parameter id="k" value="0.5"/>{parameters}</listOfParameters>
            {more}
            </model></sbml>
            """;

    public static string Reaction(
        string law,
        string attributes = "reversible='false'",
        string reactant = "",
        string locals = ""
    ) =>
        $"<listOfReactions><reaction id='r' {attributes}><listOfReactants><speciesReference species='A' "
        + $"{reactant}/></listOfReactants><listOfProducts><speciesReference species='B'/></listOfProducts>"
        + $"<kineticLaw>{Math(law)}<listOfLocalParameters>{locals}</listOfLocalParameters></kineticLaw></reaction></listOfReactions>";

    public static string Setter(string element, string id, string formula) =>
        $"<{element} {(element == "initialAssignment" ? "symbol" : "variable")}='{id}'>{Math(formula)}</{element}>";

    public static string Rules(params string[] rules) => $"<listOfRules>{string.Concat(rules)}</listOfRules>";

    public static string Function(string id, string body) =>
        "<listOfFunctionDefinitions><functionDefinition "
        + $"id='{id}'>{Math($"<lambda><bvar> x </bvar><bvar> y </bvar> {body} </lambda>")}</functionDefinition></listOfFunctionDefinitions>";

    public static string Event(string trigger, string id, string value, string more = "") =>
        "<listOfEvents><event "
        + $"id='e'><trigger>{Math(trigger)}</trigger>{more}<listOfEventAssignments>{Setter("eventAssignment", id, value)}</listOfEventAssignments></event></listOfEvents>";

    public static SbmlFile Read(string text, SbmlOptions? options = null) => SbmlFile.Parse(text, "m.xml", options);

    public static double Start(this SbmlFile file, string id) =>
        file.Quantities.Single(quantity => quantity.Id == id).Value.Evaluate(file.Network.InitialCounts());

    public static double[] Column(this Command run, string quantity, string column = "mean") =>
        [
            .. run
                .Rows.Where(row => row["quantity"] == quantity)
                .Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)),
        ];
}
