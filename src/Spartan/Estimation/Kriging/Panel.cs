using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// A few right-hand sides of a <see cref="DenseSystem"/>, side by side and 0 at first. <see cref="DenseSystem.Project"/> whitens
/// each into a vector c, and leaves here the products of c that kriging needs.
/// </summary>
internal readonly unsafe struct Panel : IDisposable
{
    public const int MaxWidth = 2 * MatrixProduct.ColumnGroup;

    private readonly Scratch _buffer;
    private readonly int _terms;

    public Panel(DenseSystem system, int columns)
    {
        (Width, _terms) = (LaneMath.RoundUp(columns, MatrixProduct.ColumnGroup), system.Terms);
        _buffer = Scratch.Zeroed((long)Width * Rows(system.Size, _terms));
        Columns = new MatrixView(_buffer.Pointer, Width);
        Products = Columns.From(system.Size, 0);
    }

    public int Width { get; }

    /// <summary>A row for each datum.</summary>
    public MatrixView Columns { get; }

    /// <summary>A row for each entry of Qᵀc, and then <see cref="WithResiduals"/>.</summary>
    public MatrixView Products { get; }

    /// <summary>The product of each c with the data's whitened residuals.</summary>
    public double* WithResiduals => Products.Row(_terms);

    /// <summary>Each |c|².</summary>
    public double* SquaredLengths => Products.Row(_terms + 1);

    /// <summary>The widest panel, and one more column to fill it from.</summary>
    public static double Bytes(int size, int terms) => 8.0 * (MaxWidth + 1) * Rows(size, terms);

    /// <summary>Room for a column's trend terms.</summary>
    public Span<double> Terms(int column) => new(Products.Row(_terms + 2) + column * _terms, _terms);

    public void SetColumn(int column, ReadOnlySpan<double> values)
    {
        double* first = Columns.Row(0) + column;
        for (int i = 0, width = Width; i < values.Length; i++)
            first[i * width] = values[i];
    }

    public void Dispose() => _buffer.Dispose();

    private static int Rows(int size, int terms) => size + 2 * terms + 2;
}
