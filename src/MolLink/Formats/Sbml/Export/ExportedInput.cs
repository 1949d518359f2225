using System.Xml.Linq;

namespace MolLink.Formats.Sbml.Export;

/// <summary>The link's side of an export: what is sent, and the rate at which it arrives.</summary>
internal abstract class ExportedInput
{
    /// <summary>The model's parameters that choose what is sent, by id.</summary>
    public virtual IEnumerable<(string Id, int Value)> Choices => [];

    /// <summary>The symbol that is being sent, where that changes with time.</summary>
    public virtual XElement? Sent => null;

    /// <summary>The definitions of the functions that the <see cref="Rate"/> calls.</summary>
    public virtual IEnumerable<XElement> Functions => [];

    /// <summary>Sentences for the model's notes.</summary>
    public abstract IEnumerable<string> Notes { get; }

    /// <param name="unit">The id of molecules a second.</param>
    public abstract XElement Rate(string unit);
}
