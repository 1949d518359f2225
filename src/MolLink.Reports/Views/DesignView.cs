using MolLink.Formats;

namespace MolLink.Reports;

internal sealed class DesignView : IView<CircuitDesign>
{
    public string Title => "Circuit design";

    public Table Data(CircuitDesign result)
    {
        var table = new Table("design", "name", "value", "unit");
        foreach (DesignValue value in result.Values)
        {
            table.Add(value.Name, value.Value, value.Unit);
        }

        return table;
    }
}
