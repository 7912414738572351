namespace Spartan.Numerics;

/// <summary>A row-major matrix in memory that someone else owns.</summary>
internal readonly unsafe struct MatrixView(double* origin, long stride)
{
    public long Stride => stride;

    public double* Row(long row) => origin + row * stride;

    public MatrixView From(long row, long column) => new(Row(row) + column, stride);
}
