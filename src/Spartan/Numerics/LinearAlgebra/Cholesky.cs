using System.Numerics;
using System.Numerics.Tensors;

namespace Spartan.Numerics;

/// <summary>
/// The factor L of a dense A = L·Lᵀ, by left-looking blocks on all cores, with the solves and products that use it.
/// Right-hand sides come as panels: a row for each row of L, with the columns padded to <see cref="MatrixProduct.ColumnGroup"/>.
/// </summary>
internal sealed unsafe class Cholesky
{
    private const int Block = 32,
        CacheLine = 8;

    // The rows that one core takes at a time, when the matrix is written and when a block of its columns is factored.
    private const int RowsWritten = 64,
        RowsFactored = 8 * MatrixProduct.RowGroup;

    private readonly Memory<double> _values;
    private int _stride;

    // Factoring writes every entry, and can be stopped meanwhile. Clearing a large matrix here could not.
    public Cholesky(int size)
        : this(size, GC.AllocateUninitializedArray<double>(StorageLength(size))) { }

    /// <summary>A factor in the caller's storage, of <see cref="StorageLength"/> values.</summary>
    public Cholesky(int size, Memory<double> storage)
    {
        Resize(size);
        _values = storage;
    }

    public delegate void RowWriter(int row, double* lowerTriangle);

    public int Size { get; private set; }

    public double LogDeterminant => 2 * Enumerable.Range(0, Size).Sum(i => Math.Log(_values.Span[i * _stride + i]));

    public static double Bytes(double size) => 8 * (size + 2 * Block) * (size + 2 * Block);

    public static int StorageLength(int size) => checked(size * StrideFor(size));

    /// <summary>Makes the storage serve another matrix, which must be no larger than the one that it was made for.</summary>
    public void Resize(int size) => (Size, _stride) = (size, StrideFor(size));

    /// <summary>Factors the matrix whose rows the writer gives. False if a pivot (a conditional variance) is not above the floor.</summary>
    public bool TryFactor(RowWriter writeRow, double pivotFloor, CancellationToken cancellation)
    {
        fixed (double* values = _values.Span)
        {
            var a = new MatrixView(values, _stride);
            Cores.ForRanges(
                Size,
                RowsWritten,
                (start, count) =>
                {
                    for (int row = start; row < start + count; row++)
                    {
                        writeRow(row, a.Row(row));
                        new Span<double>(a.Row(row) + row + 1, _stride - row - 1).Clear();
                    }
                },
                cancellation
            );

            using Scratch packed = Scratch.Zeroed((long)Size * Block);
            for (int first = 0; first < Size; first += Block)
            {
                if (!FactorColumns(a, first, new MatrixView(packed.Pointer, Block), pivotFloor, cancellation))
                    return false;
            }
        }

        return true;
    }

    /// <summary>panel ← L⁻¹·panel. The rows above <paramref name="firstRow"/> are taken as zero and not touched.</summary>
    public void Solve(MatrixView panel, int columns, int firstRow = 0, CancellationToken cancellation = default)
    {
        fixed (double* values = _values.Span)
        {
            MatrixView lower = new MatrixView(values, _stride).From(firstRow, firstRow);
            Solve(lower, panel.From(firstRow, 0), Size - firstRow, columns, cancellation);
        }
    }

    /// <summary>panel ← L⁻ᵀ·panel.</summary>
    public void SolveTransposed(MatrixView panel, int columns, CancellationToken cancellation = default)
    {
        fixed (double* values = _values.Span)
        {
            for (int row = Size - 1; row >= 0; row--)
            {
                cancellation.ThrowIfCancellationRequested();
                double* l = values + (long)row * _stride;
                Divide(panel.Row(row), l[row], columns);
                for (int above = 0; above < row; above++)
                    Subtract(panel.Row(above), l[above], panel.Row(row), columns);
            }
        }
    }

    /// <summary>destination ← destination + L·x.</summary>
    public void MultiplyAdd(double* x, double* destination)
    {
        for (int row = 0; row < Size; row++)
            destination[row] += TensorPrimitives.Dot(_values.Span.Slice(row * _stride, row + 1), new ReadOnlySpan<double>(x, row + 1));
    }

    // The extra cache line keeps the rows out of each other's cache sets.
    private static int StrideFor(int size) => LaneMath.RoundUp(size, Block) + CacheLine;

    private static void Solve(MatrixView l, MatrixView panel, int size, int columns, CancellationToken cancellation)
    {
        for (int first = 0; first < size; first += MatrixProduct.RowGroup)
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(MatrixProduct.RowGroup, size - first);
            MatrixProduct.Accumulate(panel.From(first, 0), -1, l.From(first, 0), panel, rows, columns, first);
            for (int row = first; row < first + rows; row++)
            {
                for (int above = first; above < row; above++)
                    Subtract(panel.Row(row), l.Row(row)[above], panel.Row(above), columns);
                Divide(panel.Row(row), l.Row(row)[row], columns);
            }
        }
    }

    private static void Subtract(double* row, double factor, double* other, int columns)
    {
        for (int i = 0; i < columns; i += Vector<double>.Count)
            Vector.FusedMultiplyAdd(Vector.Create(-factor), Vector.Load(other + i), Vector.Load(row + i)).Store(row + i);
    }

    private static void Divide(double* row, double divisor, int columns)
    {
        var reciprocal = Vector.Create(1 / divisor);
        for (int i = 0; i < columns; i += Vector<double>.Count)
            (Vector.Load(row + i) * reciprocal).Store(row + i);
    }

    private static void Transpose(MatrixView from, MatrixView to, int rows, int columns)
    {
        for (int row = 0; row < rows; row++)
        {
            double* source = from.Row(row);
            for (int column = 0; column < columns; column++)
                to.Row(column)[row] = source[column];
        }
    }

    private static bool FactorDiagonal(MatrixView a, int size, double pivotFloor)
    {
        for (int i = 0; i < size; i++)
        {
            double* row = a.Row(i);
            for (int j = 0; j <= i; j++)
            {
                double sum = row[j];
                for (int k = 0; k < j; k++)
                    sum -= row[k] * a.Row(j)[k];
                if (j == i && !(sum > pivotFloor))
                    return false;
                row[j] = j == i ? Math.Sqrt(sum) : sum / a.Row(j)[j];
            }
        }

        return true;
    }

    private bool FactorColumns(MatrixView a, int first, MatrixView packed, double pivotFloor, CancellationToken cancellation)
    {
        int width = Math.Min(Block, Size - first);
        MatrixView diagonal = a.From(first, first);
        Transpose(a.From(first, 0), packed, width, first);
        MatrixProduct.Accumulate(diagonal, -1, a.From(first, 0), packed, width, Block, first);
        if (!FactorDiagonal(diagonal, width, pivotFloor))
            return false;

        Cores.ForRanges(
            Size - first - width,
            RowsFactored,
            (start, count) =>
            {
                double* buffer = stackalloc double[Block * RowsFactored];
                MatrixView rows = a.From(first + width + start, 0),
                    panel = new(buffer, RowsFactored);
                MatrixProduct.Accumulate(rows.From(0, first), -1, rows, packed, count, Block, first);
                Transpose(rows.From(0, first), panel, count, Block);
                Solve(diagonal, panel, Block, RowsFactored, cancellation);
                Transpose(panel, rows.From(0, first), Block, count);
            },
            cancellation
        );
        return true;
    }
}
