using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Numerics;

/// <summary>The small matrix Σ v·vᵀ of a least-squares problem, and after <see cref="TryFactor"/> its Cholesky factor R.</summary>
internal sealed class GramMatrix(int size)
{
    /// <summary>A term counts as a repeat of the earlier ones when less than this share of its square is its own.</summary>
    public const double MinOwnShare = 1e-12;

    // A place's terms obey the same linear relation as the rows' if they miss it by less than this share of their size.
    private const double RepeatRounding = 1e-9;

    private readonly double[] _values = new double[size * size];

    /// <summary>After factoring, the coefficients of the last term on the orthonormal basis of the others.</summary>
    public ReadOnlySpan<double> Coefficients => _values.AsSpan((size - 1) * size, size - 1);

    public double this[int row, int column] => _values[row * size + column];

    public static double Bytes(int size) => 8.0 * size * size;

    public void Clear() => Array.Clear(_values);

    public void Add(ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
                _values[row * size + column] += vector[row] * vector[column];
        }
    }

    public void Add(GramMatrix other, double weight = 1) => TensorPrimitives.MultiplyAdd<double>(other._values, weight, _values, _values);

    /// <summary>
    /// Factors in place. False if any of the first terms is a repeat; a later one's diagonal is its residual, and may be 0. A repeat
    /// gets an infinite diagonal, which leaves it out of every solve, so the factor is then that of the other terms.
    /// </summary>
    public bool TryFactor(int independent)
    {
        bool hasRepeat = false;
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double sum = this[row, column];
                for (int k = 0; k < column; k++)
                    sum -= this[row, k] * this[column, k];
                if (column == row && row < independent && !(sum > MinOwnShare * this[row, row]))
                    (sum, hasRepeat) = (double.PositiveInfinity, true);
                _values[row * size + column] = column == row ? Math.Sqrt(Math.Max(0, sum)) : sum / this[column, column];
            }
        }

        return !hasRepeat;
    }

    public bool IsRepeat(int term) => double.IsPositiveInfinity(this[term, term]);

    /// <summary>How many of the first terms are not repeats. Only rounding can make that more than the number of rows.</summary>
    public int Rank(int terms)
    {
        int rank = 0;
        for (int term = 0; term < terms; term++)
            rank += IsRepeat(term) ? 0 : 1;
        return rank;
    }

    /// <summary>
    /// As <see cref="Solve"/>, for the terms of a new place. False if a term that repeats others among the rows does not do so there,
    /// since the rows then say nothing about the trend at that place.
    /// </summary>
    public bool TrySolve(Span<double> vector)
    {
        bool isDetermined = true;
        for (int row = 0; row < vector.Length; row++)
        {
            ReadOnlySpan<double> earlier = _values.AsSpan(row * size, row);
            for (int k = 0; k < row; k++)
                vector[row] -= earlier[k] * vector[k];
            if (IsRepeat(row))
            {
                isDetermined &=
                    Math.Abs(vector[row]) <= RepeatRounding * TensorPrimitives.Norm(earlier) * TensorPrimitives.Norm<double>(vector[..row]);
            }

            vector[row] /= this[row, row];
        }

        return isDetermined;
    }

    /// <summary>vector ← R⁻¹·vector, on as many leading terms as the vector has.</summary>
    public void Solve(Span<double> vector) => _ = TrySolve(vector);

    /// <summary>R⁻¹ for the first terms. Its rows r have Σ r·rᵀ equal to the inverse of those terms' matrix.</summary>
    public Matrix<double> InverseFactor(int terms)
    {
        double[][] columns = [.. Enumerable.Range(0, terms).Select(_ => new double[terms])];
        for (int i = 0; i < terms; i++)
        {
            columns[i][i] = 1;
            Solve(columns[i]);
        }

        return Matrix<double>.Build.DenseOfColumnArrays(columns);
    }

    /// <summary>
    /// Regresses a row's last entry on its others, once the rows are added and factored. The others become the row's terms in an
    /// orthonormal basis, and the last its residual.
    /// </summary>
    public void Regress(Span<double> row)
    {
        Solve(row[..^1]);
        row[^1] -= TensorPrimitives.Dot(row[..^1], Coefficients);
    }

    public double LogDeterminant(int terms) => 2 * Enumerable.Range(0, terms).Sum(i => Math.Log(this[i, i]));
}
