using System.Globalization;
using System.Text.Json;
using CsCheck;
using MolLink.Formats;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

public sealed class TableWriterTests : IDisposable
{
    private readonly string file = Path.GetTempFileName();

    public void Dispose() => File.Delete(file);

    [Fact]
    public void CsvHasOneLineARow() =>
        Assert.Equal(
            "receiver.gamma,X*,detector\n0.1,9007199254740993,circuit\n1.5e-07,,\"µ, \"\"κ\"\"\"\ninf,-3,\nnan,0,𝛾\n",
            Csv(Sample())
        );

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("+A1", "'+A1")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    [InlineData("a\n=1+1", "\"a\n=1+1\"")]
    [InlineData("-1.5", "-1.5")]
    [InlineData("<b>", "<b>")]
    [InlineData("", "\"\"")]
    public void CsvKeepsTextFromBecomingAFormula(string text, string field)
    {
        var table = new Table("t", text);
        table.Add(text);
        Assert.Equal($"{field}\n{field}\n", Csv(table));
    }

    [Fact]
    public void JsonKeepsTypesAndText()
    {
        JsonElement rows = Json(Sample());
        Assert.Equal(4, rows.GetArrayLength());
        Assert.Equal(9007199254740993, rows[0].GetProperty("X*").GetInt64());
        Assert.Equal("µ, \"κ\"", rows[1].GetProperty("detector").GetString());
        Assert.Equal(JsonValueKind.Null, rows[1].GetProperty("X*").ValueKind);
        Assert.Equal("Infinity", rows[2].GetProperty("receiver.gamma").GetString());
        Assert.Equal(JsonValueKind.Null, rows[3].GetProperty("receiver.gamma").ValueKind);
        Assert.Equal(0, Json(new Table("empty", "a")).GetArrayLength());
    }

    [Fact]
    public void EveryFiniteNumberReadsBackExactly() =>
        Gen
            .Long.Select(BitConverter.Int64BitsToDouble)
            .Where(double.IsFinite)
            .Array[500]
            .Sample(values => Assert.All(values, value =>
                    {
                        var table = new Table("t", "x");
                        table.Add(value);
                        Assert.Equal(value, double.Parse(Csv(table).Split('\n')[1], CultureInfo.InvariantCulture));
                        Assert.Equal(value, Json(table)[0].GetProperty("x").GetDouble());
                    }), seed: "0000000000001", iter: 1);

    [Fact]
    public void GermanNumberFormatsChangeNoByte() =>
        Assert.All<Action<Table, Stream>>([CsvTable.Write, JsonTable.Write, MatTable.Write], write =>
            Assert.Equal(
                Written.Bytes(output => write(Sample(), output)),
                Written.BytesInGermany(output => write(Sample(), output))
            )
        );

    [Fact]
    public void MatNamesAreValidAndDistinct() =>
        Assert.Equal(
            ["a_b_2", "a_b", "Xstar", "xend", "x95_", "x", new string('n', 63), new string('n', 61) + "_2"],
            MatNames.For(["a.b", "a_b", "X*", "end", "95%", "", new string('n', 70), new string('n', 71)])
        );

    [Fact]
    [NeedsPython("scipy")]
    public void SciPyLoadsTheMatFile()
    {
        Assert.Equal(
            """
            receiver_gamma (4, 1) [0.1, 1.5e-07, inf, nan]
            Xstar (4, 1) [9007199254740992.0, nan, -3.0, 0.0]
            detector (4, 1) ['circuit', 'µ, "κ"', '', '𝛾']
            """,
            LoadedBySciPy(Sample()),
            ignoreLineEndingDifferences: true
        );
        Assert.Equal("time (0, 1) []", LoadedBySciPy(new Table("empty", "time")));
    }

    [Fact]
    public void TablesJoinUnderTheirSweptKeys()
    {
        var point = new Table("ber", "time");
        point.Add(10);
        Assert.Equal(
            "gamma,time\n1,10\n2.5,10\n",
            Csv(Table.Concat([point.Prepend(("gamma", 1)), point.Prepend(("gamma", 2.5))]))
        );
        Assert.Throws<ArgumentException>(() => Table.Concat([point, Sample()]));
        Assert.Throws<ArgumentException>(() => point.Prepend(("time", 1)));
        Assert.Throws<ArgumentException>(() => point.Add(1, 2));
    }

    private static Table Sample()
    {
        var table = new Table("sample", "receiver.gamma", "X*", "detector");
        table.Add(0.1, 9007199254740993, "circuit");
        table.Add(1.5e-7, Cell.Empty, "µ, \"κ\"");
        table.Add(double.PositiveInfinity, -3, "");
        table.Add(double.NaN, 0, "𝛾");
        return table;
    }

    private static string Csv(Table table) => Written.Text(output => CsvTable.Write(table, output));

    private static JsonElement Json(Table table) =>
        JsonElement.Parse(Written.Text(output => JsonTable.Write(table, output)));

    private string LoadedBySciPy(Table table)
    {
        const string Script = """
            import sys, scipy.io
            for name, column in scipy.io.loadmat(sys.argv[1], appendmat=False).items():
                if not name.startswith("__"):
                    print(name, column.shape, ["".join(cell) if column.dtype == object else float(cell) for cell in column.ravel()])
            """;
        File.WriteAllBytes(file, Written.Bytes(output => MatTable.Write(table, output)));
        return Python.Run("scipy", Script, file).TrimEnd();
    }
}
