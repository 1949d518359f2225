using System.IO.Compression;
using System.Text;

namespace MolLink.Formats;

/// <summary>
/// Writes a table as a level 5 MAT-file with one variable a column. A column of numbers is a vector of doubles, with
/// NaN for an empty cell; a column with any text is a cell array of strings.
/// </summary>
internal static class MatTable
{
    private const int Int8 = 1,
        Int32 = 5,
        UInt32 = 6,
        Double = 9,
        Matrix = 14,
        Compressed = 15,
        Utf16 = 17,
        Utf32 = 18;
    private const int CellClass = 1,
        CharClass = 4,
        DoubleClass = 6;

    public static void Write(Table table, Stream output)
    {
        using var file = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        file.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by MolLink".PadRight(116)));
        file.Write(0L);
        file.Write((ushort)0x0100);
        file.Write("IM"u8);

        string[] names = MatNames.For(table.Columns);
        for (int column = 0; column < names.Length; column++)
        {
            // Each string of a cell array costs some 60 bytes of headers, which compress to almost nothing.
            using var packed = new MemoryStream();
            using (var zip = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            using (var variable = new BinaryWriter(new BufferedStream(zip, 1 << 16)))
            {
                WriteColumn(variable, names[column], [.. table.Rows.Select(row => row[column])]);
            }

            file.Write(Compressed);
            file.Write(checked((int)packed.Length));
            packed.WriteTo(output);
        }
    }

    private static void WriteColumn(BinaryWriter output, string name, Cell[] cells)
    {
        if (!cells.Any(cell => cell.Kind == CellKind.Text))
        {
            WriteMatrixHead(output, DoubleClass, name, cells.Length, 1, 8 + (8L * cells.Length));
            output.Write(Double);
            output.Write(8 * cells.Length);
            Array.ForEach(cells, cell => output.Write(cell.Number));
            return;
        }

        Dictionary<Cell, byte[]> strings = cells
            .Distinct()
            .ToDictionary(cell => cell, cell => StringMatrix(cell.ToString()));
        WriteMatrixHead(output, CellClass, name, cells.Length, 1, cells.Sum(cell => (long)strings[cell].Length));
        Array.ForEach(cells, cell => output.Write(strings[cell]));
    }

    private static byte[] StringMatrix(string text)
    {
        // Readers disagree on whether a surrogate pair is one character or two; UTF-32 leaves no doubt.
        bool wide = text.Any(char.IsSurrogate);
        byte[] data = (wide ? Encoding.UTF32 : Encoding.Unicode).GetBytes(text);
        using var matrix = new MemoryStream();
        using var output = new BinaryWriter(matrix);
        WriteMatrixHead(
            output,
            CharClass,
            "",
            text.Length == 0 ? 0 : 1,
            data.Length / (wide ? 4 : 2),
            8 + Padded(data.Length)
        );
        WriteElement(output, wide ? Utf32 : Utf16, data);
        return matrix.ToArray();
    }

    private static void WriteMatrixHead(
        BinaryWriter output,
        int arrayClass,
        string name,
        int rows,
        int columns,
        long dataBytes
    )
    {
        const int FlagsAndDimensions = 32;
        int size = checked((int)(FlagsAndDimensions + 8 + Padded(name.Length) + dataBytes));
        foreach (int word in (ReadOnlySpan<int>)[Matrix, size, UInt32, 8, arrayClass, 0, Int32, 8, rows, columns])
        {
            output.Write(word);
        }

        WriteElement(output, Int8, Encoding.ASCII.GetBytes(name));
    }

    private static void WriteElement(BinaryWriter output, int type, byte[] data)
    {
        output.Write(type);
        output.Write(data.Length);
        output.Write(data);
        output.Write(new byte[Padded(data.Length) - data.Length]);
    }

    private static int Padded(int bytes) => (bytes + 7) & ~7;
}
