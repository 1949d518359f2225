namespace MolLink.Formats;

/// <summary>Named columns and rows of cells: what every command prints and saves.</summary>
internal sealed class Table
{
    private readonly List<Cell[]> rows = [];

    /// <param name="name">The stem of the table's files, such as <c>ber</c>.</param>
    /// <param name="columns">The names of the columns, all different.</param>
    public Table(string name, params IEnumerable<string> columns)
    {
        Name = name;
        Columns = [.. columns];
        if (Columns.Distinct().Count() != Columns.Count)
        {
            throw new ArgumentException(
                $"Table '{name}' names a column twice: {string.Join(", ", Columns)}.",
                nameof(columns)
            );
        }
    }

    public string Name { get; }

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<IReadOnlyList<Cell>> Rows => rows;

    /// <summary>Names for columns, where a user's may repeat ours: a later one gains an underscore.</summary>
    public static string[] Distinct(IEnumerable<string> names)
    {
        HashSet<string> taken = [];
        string Free(string name) => taken.Add(name) ? name : Free(name + "_");
        return [.. names.Select(Free)];
    }

    /// <summary>
    /// The rows of tables, in order, under the name of the first. One may lack the last columns of another, and has
    /// empty cells there.
    /// </summary>
    public static Table Concat(IEnumerable<Table> tables)
    {
        Table[] parts = [.. tables];
        Table widest = parts.MaxBy(part => part.Columns.Count)
            ?? throw new ArgumentException("There is no table to concatenate.", nameof(tables));
        var whole = new Table(parts[0].Name, widest.Columns);
        foreach (Table part in parts)
        {
            if (!part.Columns.SequenceEqual(whole.Columns.Take(part.Columns.Count)))
            {
                throw new ArgumentException($"Table '{part.Name}' has other columns than the rest.", nameof(tables));
            }

            whole.rows.AddRange(
                part.rows.Select(row =>
                    row.Length == whole.Columns.Count ? row : [.. row, .. new Cell[whole.Columns.Count - row.Length]]
                )
            );
        }

        return whole;
    }

    /// <summary>Appends a row, one cell a column.</summary>
    public void Add(params ReadOnlySpan<Cell> row)
    {
        if (row.Length != Columns.Count)
        {
            throw new ArgumentException(
                $"Table '{Name}' has {Columns.Count} columns, but the row has {row.Length}.",
                nameof(row)
            );
        }

        rows.Add(row.ToArray());
    }

    /// <summary>A copy with constant columns in front, such as the swept keys of one point of a sweep.</summary>
    public Table Prepend(params IReadOnlyList<(string Column, Cell Value)> leading)
    {
        var wider = new Table(Name, leading.Select(lead => lead.Column).Concat(Columns));
        Cell[] values = [.. leading.Select(lead => lead.Value)];
        wider.rows.AddRange(rows.Select(Cell[] (row) => [.. values, .. row]));
        return wider;
    }
}
