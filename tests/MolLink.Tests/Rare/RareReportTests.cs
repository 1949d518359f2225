using MolLink.Numerics;
using MolLink.Studies;
using MolLink.Tests.Support;

namespace MolLink.Tests.Rare;

/// <summary>What comes with a rare error rate: its confusion matrix and its information rate.</summary>
public sealed class RareReportTests
{
    [Fact]
    public void A_bound_has_no_confusion_matrix_and_marks_its_bits_per_hour()
    {
        using var scratch = new Scratch();
        string link = scratch.Write("link.toml", PoissonLinks.Link);
        string folder = Path.Combine(Path.GetDirectoryName(link)!, "out");
        Command run = Command.Ok(
            "ber --rare --trials 3 --detectors limit --format table --set stream.period=10s --set stream.length=2",
            link,
            "--set",
            "transmitter.release=[0.1/s,4/s,16/s]",
            "--out",
            folder
        );
        string[] cells = File.ReadAllLines(Path.Combine(folder, "confusion.csv"))[1..];

        Assert.DoesNotContain("Confusion matrix", run.Out, StringComparison.Ordinal);
        Assert.Contains("> 571", run.Out, StringComparison.Ordinal); // 360 slots of log2(3) bits
        Assert.Equal(9, cells.Length);
        Assert.All(cells, row => Assert.EndsWith(",", row, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(4, 0)]
    [InlineData(2, 0.8)]
    [InlineData(4, 0.1)]
    public void The_interval_of_the_information_covers_the_truth(int symbols, double kept)
    {
        const int Runs = 200,
            Trials = 500;

        // A symbol is kept, or else replaced by any. So the decisions are as even as the symbols.
        double wrong = (1 - kept) / symbols,
            right = kept + wrong;
        double truth = Math.Log2(symbols) + (right * Math.Log2(right)) + ((symbols - 1) * wrong * Math.Log2(wrong));
        var random = new Random(1);
        double[] Row(int sent)
        {
            double[] row = new double[symbols];
            for (int trial = 0; trial < Trials; trial++)
            {
                row[random.NextDouble() < kept ? sent : random.Next(symbols)] += 1.0 / Trials;
            }

            return row;
        }

        bool Misses(int _)
        {
            double[][] rows = [.. Enumerable.Range(0, symbols).Select(Row)];
            double rate = rows.Select((row, sent) => 1 - row[sent]).Average();
            InformationRate found = RareInformation.Of(
                [.. rows.Select(_ => 1.0)],
                rows,
                (sent, decided) => rows[sent][decided] / Trials,
                new(rate, rate, rate),
                period: 3600
            );
            Assert.InRange(found.High - found.Low, 0, 0.2);
            return truth < found.Low || truth > found.High;
        }

        int missed = Enumerable.Range(0, Runs).Count(Misses);
        Assert.True(missed == 0 || BinomialInterval.Lower(missed, Runs, 1e-3) <= 0.05, $"{missed} missed");
    }
}
