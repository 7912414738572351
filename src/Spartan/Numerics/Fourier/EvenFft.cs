using System.Runtime.CompilerServices;
using static Spartan.Numerics.LineBatch;

namespace Spartan.Numerics;

/// <summary>
/// The unnormalised transform of real values that are even along each of 2 or 3 axes, in place and on all cores. Only the indices up to
/// half of each size are stored. The transform of such a line is real and even too, so a complex batch carries 16 lines: 8 as its real
/// parts and 8 as its imaginary ones. That is two thirds of the work of a <see cref="RealFft"/> in the plane, and under half in space.
/// </summary>
internal sealed unsafe class EvenFft(Extent size, Fft alongX, Fft alongY, Fft alongZ)
{
    // A core takes batches of about this many elements in all at a time.
    private const int ElementsInPiece = 2048;

    private readonly Extent _stored = Extent.Of(axis => size[axis] / 2 + 1);

    /// <summary>Transforms the values, which are 0 from so many columns on.</summary>
    public void Transform(double* values, int columns, CancellationToken cancellation) =>
        Lanes.Run(new TransformKernel(this, values, Math.Min(columns, _stored.X), cancellation));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy<V>(double* from, double* to, int count)
        where V : unmanaged, ILanes<V>
    {
        if (count < Element)
        {
            new Span<double>(from, count).CopyTo(new Span<double>(to, count));
            return;
        }

        for (int i = 0; i < Element; i += V.Count)
            V.Load(from + i).Store(to + i);
    }

    /// <summary>Completes a batch whose first half is filled, and transforms it.</summary>
    private static void TransformMirrored<V>(Fft fft, double* line, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        for (long k = 1; 2 * k < fft.Size; k++)
        {
            cancellation.Poll(k);
            Copy<V>(line + k * Element, line + (fft.Size - k) * Element, Element);
        }

        fft.Transform<V>(line, cancellation);
    }

    /// <summary>Transforms the columns of several matrices, whose rows are one stride apart and whose starts are another.</summary>
    private static void TransformColumns<V>(
        Fft fft,
        MatrixView first,
        int columns,
        (int Count, long Stride) matrices,
        CancellationToken cancellation
    )
        where V : unmanaged, ILanes<V>
    {
        int batchesInMatrix = (columns + Element - 1) / Element;
        void TransformBatches(int start, int count)
        {
            using Scratch line = LineBuffer(fft);
            for (int batch = start; batch < start + count; batch++)
            {
                int column = batch % batchesInMatrix * Element,
                    width = Math.Min(Element, columns - column);
                MatrixView rows = first.From(0, batch / batchesInMatrix * matrices.Stride + column);
                if (width < Element)
                    Bulk.Clear(line.Pointer, (fft.Size / 2 + 1L) * Element, cancellation);
                for (long k = 0; k <= fft.Size / 2; k++)
                {
                    cancellation.Poll(k);
                    Copy<V>(rows.Row(k), line.Pointer + k * Element, width);
                }

                TransformMirrored<V>(fft, line.Pointer, cancellation);
                for (int k = 0; k <= fft.Size / 2; k++)
                {
                    cancellation.Poll(k);
                    Copy<V>(line.Pointer + (long)fft.Positions[k] * Element, rows.Row(k), width);
                }
            }
        }

        if (fft.Size > 1)
            Cores.ForRanges(batchesInMatrix * matrices.Count, 1 + ElementsInPiece / fft.Size, TransformBatches, cancellation);
    }

    private void Transform<V>(double* values, int columns, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        long plane = (long)_stored.X * _stored.Y;
        TransformColumns<V>(alongZ, new MatrixView(values, plane), columns, (_stored.Y, _stored.X), cancellation);
        TransformColumns<V>(alongY, new MatrixView(values, _stored.X), columns, (_stored.Z, plane), cancellation);
        Cores.ForRanges(
            _stored.Rows,
            Element * (1 + ElementsInPiece / size.X),
            (start, count) => TransformRows<V>(new MatrixView(values, _stored.X).From(start, 0), count, cancellation),
            cancellation
        );
    }

    private void TransformRows<V>(MatrixView rows, int count, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        using Scratch line = LineBuffer(alongX);
        for (int first = 0; first < count; first += Element)
        {
            int RowsOf(int part) => Math.Clamp(count - first - part, 0, Width);
            for (int part = 0; part < Element; part += Width)
                LoadRows<V>(rows.Row(first + part), rows.Stride, RowsOf(part), _stored.X, line.Pointer + part, cancellation);
            TransformMirrored<V>(alongX, line.Pointer, cancellation);
            for (int part = 0; part < Element; part += Width)
                StoreRows<V>(alongX, line.Pointer + part, RowsOf(part), _stored.X, rows.Row(first + part), cancellation);
        }
    }

    private readonly struct TransformKernel(EvenFft fft, double* values, int columns, CancellationToken cancellation) : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => fft.Transform<V>(values, columns, cancellation);
    }
}
