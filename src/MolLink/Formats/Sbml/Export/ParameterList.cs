using System.Xml.Linq;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>Defines each parameter of an export, in the order that they are added.</summary>
internal sealed class ParameterList
{
    private readonly List<XElement> definitions = [];

    public IEnumerable<XElement> Definitions => definitions;

    public void Constant(string id, string name, double value, string unit) => Add(id, name, value, unit, true);

    /// <summary>One that an event sets, from an initial value, or that a rule sets.</summary>
    public void Variable(string id, string name, double? initial, string unit) => Add(id, name, initial, unit, false);

    private void Add(string id, string name, double? value, string unit, bool isConstant) =>
        definitions.Add(
            Element(
                "parameter",
                Is("id", id),
                Named(name),
                value is null ? null : Is("value", value),
                Is("units", unit),
                Is("constant", isConstant)
            )
        );
}
