using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// The matrix L⁻¹·(F, z) of trend terms and values, for a covariance matrix L·Lᵀ. Ordinary least squares on its rows is generalised
/// least squares on the data.
/// </summary>
internal sealed unsafe class WhitenedRows : IDisposable
{
    private readonly Scratch _buffer;
    private readonly MatrixView _panel;
    private readonly int _count,
        _columns;

    public WhitenedRows(Cholesky factor, int columns, RowWriter writeRow, CancellationToken cancellation)
    {
        (_count, _columns) = (factor.Size, columns);
        _buffer = Scratch.Zeroed((long)_count * Padded(columns));
        _panel = new MatrixView(_buffer.Pointer, Padded(columns));
        try
        {
            for (int i = 0; i < _count; i++)
                writeRow(i, this[i]);
            factor.Solve(_panel, Padded(columns), firstRow: 0, cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public delegate void RowWriter(int index, Span<double> row);

    public Span<double> this[int index] => new(_panel.Row(index), _columns);

    public static double Bytes(int count, int columns) => 8.0 * count * Padded(columns);

    public void AddTo(GramMatrix gram)
    {
        for (int i = 0; i < _count; i++)
            gram.Add(this[i]);
    }

    public void Dispose() => _buffer.Dispose();

    private static int Padded(int columns) => LaneMath.RoundUp(columns, MatrixProduct.ColumnGroup);
}
