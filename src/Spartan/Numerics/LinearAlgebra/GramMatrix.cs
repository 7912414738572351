using System.Numerics.Tensors;

namespace Spartan.Numerics;

/// <summary>The small matrix Σ v·vᵀ of a least-squares problem, and after <see cref="TryFactor"/> its Cholesky factor R.</summary>
internal sealed class GramMatrix(int size)
{
    /// <summary>A term counts as a repeat of the earlier ones when less than this share of its square is its own.</summary>
    public const double MinOwnShare = 1e-12;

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

    public void Add(GramMatrix other)
    {
        for (int i = 0; i < _values.Length; i++)
            _values[i] += other._values[i];
    }

    /// <summary>
    /// Factors in place. False if any of the first terms is a repeat; a later one's diagonal is its residual, and may be 0.
    /// </summary>
    public bool TryFactor(int independent)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double sum = this[row, column];
                for (int k = 0; k < column; k++)
                    sum -= this[row, k] * this[column, k];
                if (column == row && row < independent && !(sum > MinOwnShare * this[row, row]))
                    return false;
                _values[row * size + column] = column == row ? Math.Sqrt(Math.Max(0, sum)) : sum / this[column, column];
            }
        }

        return true;
    }

    /// <summary>vector ← R⁻¹·vector, on as many leading terms as the vector has.</summary>
    public void Solve(Span<double> vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            for (int k = 0; k < row; k++)
                vector[row] -= this[row, k] * vector[k];
            vector[row] /= this[row, row];
        }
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
