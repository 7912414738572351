using System.Runtime.CompilerServices;

namespace Spartan.Numerics;

/// <summary>
/// The layout of the lines that an <see cref="Fft"/> transforms at once, and the copies between it and rows in memory. An element is
/// the real parts of 8 lines and then their imaginary parts.
/// </summary>
internal static unsafe class LineBatch
{
    public const int Width = Fft.BatchWidth,
        Element = 2 * Width;

    public static Scratch LineBuffer(Fft fft) => new((long)Fft.BufferElements(fft.Size) * Element);

    /// <summary>Transposes the 8 × 8 square whose rows start at these offsets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose<V>(double* parts, long* rowOffsets, double* destination, long stride)
        where V : unmanaged, ILanes<V>
    {
        for (int row = 0; row < Width; row += V.Count)
        {
            for (int column = 0; column < Width; column += V.Count)
                V.Transpose(parts + column, rowOffsets + row, destination + column * stride + row, stride);
        }
    }

    /// <summary>Where the transform leaves its outputs from the first to the first + 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OffsetsOf(Fft fft, int first, long* rowOffsets)
    {
        int[] positions = fft.Positions;
        for (int i = 0; i < Width; i++)
            rowOffsets[i] = (long)positions[Math.Min(first + i, positions.Length - 1)] * Element;
    }

    /// <summary>Copies the start of up to 8 rows into one part (real or imaginary) of the elements. Missing rows are 0.</summary>
    public static void LoadRows<V>(double* source, long stride, int rows, int columns, double* parts, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        long* rowOffsets = stackalloc long[Width];
        for (int row = 0; row < Width; row++)
            rowOffsets[row] = row * stride;
        int whole = rows == Width ? columns - columns % Width : 0;
        for (int x = 0; x < whole; x += Width)
        {
            cancellation.Poll(x);
            Transpose<V>(source + x, rowOffsets, parts + (long)x * Element, Element);
        }

        for (int x = whole; x < columns; x++)
        {
            cancellation.Poll(x);
            for (int row = 0; row < Width; row++)
                parts[(long)x * Element + row] = row < rows ? source[rowOffsets[row] + x] : 0;
        }
    }

    /// <summary>Copies one part of the first outputs of a transform to up to 8 rows, which lie one after another.</summary>
    public static void StoreRows<V>(Fft fft, double* parts, int rows, int columns, double* destination, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        long* rowOffsets = stackalloc long[Width];
        int whole = rows == Width ? columns - columns % Width : 0;
        for (int x = 0; x < whole; x += Width)
        {
            cancellation.Poll(x);
            OffsetsOf(fft, x, rowOffsets);
            Transpose<V>(parts, rowOffsets, destination + x, columns);
        }

        for (int row = 0; row < rows; row++)
        {
            for (int x = whole; x < columns; x++)
            {
                cancellation.Poll(x);
                destination[(long)row * columns + x] = parts[(long)fft.Positions[x] * Element + row];
            }
        }
    }
}
