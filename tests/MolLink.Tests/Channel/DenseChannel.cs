namespace MolLink.Tests.Channel;

/// <summary>
/// The channel's rate equations as one dense matrix, solved by its exponential. It shares no code with the library.
/// </summary>
internal sealed class DenseChannel
{
    private const int Supply = 0,
        Inside = 1,
        Free = 2,
        Arrived = 3,
        FirstVoxel = 4;

    private readonly Scenario scenario;
    private readonly double[,] on,
        off;
    private readonly int size;

    public DenseChannel(Scenario scenario, int symbol)
    {
        this.scenario = scenario;
        Medium medium = scenario.Medium;
        List<Voxel> voxels =
        [
            .. from x in Enumerable.Range(1, medium.Voxels.X)
            from y in Enumerable.Range(1, medium.Voxels.Y)
            from z in Enumerable.Range(1, medium.Voxels.Z)
            select new Voxel(x, y, z),
        ];
        size = FirstVoxel + voxels.Count;
        on = new double[size, size];
        void Feed(int from, Voxel to, double rate)
        {
            foreach (
                int state in to == scenario.Receiver.Voxel ? [Free, Arrived] : new[] { FirstVoxel + voxels.IndexOf(to) }
            )
            {
                on[state, from] += rate;
            }
        }

        double hop = medium.Diffusion / medium.VoxelWidth / medium.VoxelWidth;
        foreach (Voxel here in voxels.Where(voxel => voxel != scenario.Receiver.Voxel))
        {
            int state = FirstVoxel + voxels.IndexOf(here);
            Voxel[] beside =
            [
                .. voxels.Where(v => Math.Abs(v.X - here.X) + Math.Abs(v.Y - here.Y) + Math.Abs(v.Z - here.Z) == 1),
            ];
            on[state, state] -= (6 - beside.Length) * hop * medium.Escape;
            foreach (Voxel there in beside)
            {
                double rate = hop * (there == scenario.Receiver.Voxel ? scenario.Receiver.Entry : 1);
                on[state, state] -= rate;
                Feed(state, there, rate);
            }
        }

        on[Free, Free] = -scenario.Receiver.Degradation;
        if (scenario.Transmitter is TranslationTransmitter cell)
        {
            (on[Inside, Supply], on[Inside, Inside]) = (
                cell.Mrna[symbol] * cell.Translation,
                -cell.Degradation - cell.Encapsulation
            );
            Feed(Inside, cell.Voxel, cell.Encapsulation);
        }
        else
        {
            Feed(Supply, scenario.Transmitter.Voxel, ((PoissonTransmitter)scenario.Transmitter).Release[symbol]);
        }

        off = Matrix((row, column) => column == Supply ? 0 : on[row, column]);
    }

    /// <summary>The mean of free K under a lasting symbol.</summary>
    public double Level => Steady()[Free];

    public (double Rate, double Arrivals, double MeanK, double InMedium) At(double time)
    {
        double[] state = scenario.Medium.Start == MediumStart.Steady ? Steady() : Empty();
        double duration = scenario.Transmitter.Duration ?? double.PositiveInfinity;
        state = Evolve(off, Math.Max(0, time - duration), Evolve(on, Math.Min(time, duration), state));
        return (
            Apply(time < duration ? on : off, state)[Arrived],
            state[Arrived],
            state[Free],
            state.Skip(FirstVoxel).Sum()
        );
    }

    private double[] Empty() => [1, .. new double[size - 1]];

    private double[] Steady()
    {
        double[] state = Evolve(on, 1e15, Empty());
        state[Arrived] = 0;
        return state;
    }

    // Scaling and squaring of exp(A t) - I, in which slow rates are not lost beside the 1.
    private double[] Evolve(double[,] rates, double time, double[] state)
    {
        int squarings = (int)Math.Max(0, Math.Log2(rates.Cast<double>().Max(Math.Abs) * time) + 30);
        double[,] small = Matrix((i, j) => Math.ScaleB(rates[i, j] * time, -squarings)),
            change = Matrix((i, j) => small[i, j] + (Square(small, i, j) / 2));
        for (int round = 0; round < squarings; round++)
        {
            double[,] last = change;
            change = Matrix((i, j) => (2 * last[i, j]) + Square(last, i, j));
        }

        return [.. Apply(change, state).Zip(state, (gain, count) => gain + count)];
    }

    private double Square(double[,] matrix, int row, int column)
    {
        double sum = 0;
        for (int k = 0; k < size; k++)
        {
            sum += matrix[row, k] * matrix[k, column];
        }

        return sum;
    }

    private double[] Apply(double[,] matrix, double[] state) =>
        [
            .. Enumerable
                .Range(0, size)
                .Select(row => state.Select((count, column) => matrix[row, column] * count).Sum()),
        ];

    private double[,] Matrix(Func<int, int, double> entry)
    {
        double[,] matrix = new double[size, size];
        for (int index = 0; index < size * size; index++)
        {
            matrix[index / size, index % size] = entry(index / size, index % size);
        }

        return matrix;
    }
}
