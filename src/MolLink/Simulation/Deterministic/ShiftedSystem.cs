using System.Numerics;

namespace MolLink.Simulation;

/// <summary>
/// Solves (shift - J) x = b by elimination that passes over zeros. Its pivots are the diagonal, because a choice by
/// size would let a mole's rounding swamp a parameter near 1. A poor pivot fails Newton's iteration, and the shorter
/// step that follows strengthens the diagonal.
/// </summary>
internal sealed class ShiftedSystem<T>(int size)
    where T : struct, INumberBase<T>
{
    private readonly List<(int Column, T Value)>[] lower = Rows(size),
        upper = Rows(size);
    private readonly T[] inversePivots = new T[size],
        row = new T[size];

    public void Factor(T shift, Linearisation jacobian)
    {
        for (int i = 0; i < size; i++)
        {
            (int first, int last) = jacobian.Band(i);
            for (int column = first; column <= last; column++)
            {
                row[column] = T.CreateTruncating(-jacobian[i, column]);
            }

            row[i] += shift;
            last = Math.Max(last, Eliminate(i, first));
            inversePivots[i] = T.One / row[i];
            upper[i].Clear();
            for (int column = i + 1; column <= last; column++)
            {
                if (!T.IsZero(row[column]))
                {
                    upper[i].Add((column, row[column]));
                }
            }

            Array.Clear(row, first, last + 1 - first);
        }
    }

    /// <summary>Turns b into x.</summary>
    public void Solve(T[] vector)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] -= Product(lower[i], vector);
        }

        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] = (vector[i] - Product(upper[i], vector)) * inversePivots[i];
        }
    }

    private static List<(int, T)>[] Rows(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new List<(int, T)>())];

    private static T Product(List<(int Column, T Value)> entries, T[] vector)
    {
        T sum = T.Zero;
        foreach ((int column, T value) in entries)
        {
            sum += value * vector[column];
        }

        return sum;
    }

    /// <summary>Gives the last column that it changes.</summary>
    private int Eliminate(int i, int first)
    {
        int last = i;
        lower[i].Clear();
        for (int above = first; above < i; above++)
        {
            if (T.IsZero(row[above]))
            {
                continue;
            }

            T multiple = row[above] * inversePivots[above];
            lower[i].Add((above, multiple));
            foreach ((int column, T value) in upper[above])
            {
                row[column] -= multiple * value;
                last = Math.Max(last, column);
            }
        }

        return last;
    }
}
