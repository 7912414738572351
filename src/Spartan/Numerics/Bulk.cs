using System.Numerics.Tensors;

namespace Spartan.Numerics;

/// <summary>Plain operations on arrays that may hold gigabytes, done in pieces so that they can be cancelled.</summary>
internal static unsafe class Bulk
{
    // 8 MB: a few milliseconds, even when every page is touched for the first time.
    private const int Piece = 1 << 20;

    public static void Clear(double* values, long count, CancellationToken cancellation)
    {
        for (long start = 0; start < count; start += Piece)
            NextPiece(values, start, count, cancellation).Clear();
    }

    public static void Copy(double* source, double* destination, long count, CancellationToken cancellation)
    {
        for (long start = 0; start < count; start += Piece)
        {
            Span<double> piece = NextPiece(destination, start, count, cancellation);
            new Span<double>(source + start, piece.Length).CopyTo(piece);
        }
    }

    public static void Add(double* addends, double* sums, long count, CancellationToken cancellation)
    {
        for (long start = 0; start < count; start += Piece)
        {
            Span<double> piece = NextPiece(sums, start, count, cancellation);
            TensorPrimitives.Add(piece, new Span<double>(addends + start, piece.Length), piece);
        }
    }

    public static void Add(double addend, double* sums, long count, CancellationToken cancellation)
    {
        for (long start = 0; start < count; start += Piece)
        {
            Span<double> piece = NextPiece(sums, start, count, cancellation);
            TensorPrimitives.Add(piece, addend, piece);
        }
    }

    public static double[] Tabulate(int count, Func<int, double> value, CancellationToken cancellation)
    {
        double[] values = new double[count];
        for (int i = 0; i < count; i++)
        {
            cancellation.Poll(i);
            values[i] = value(i);
        }

        return values;
    }

    private static Span<double> NextPiece(double* values, long start, long count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new Span<double>(values + start, (int)Math.Min(Piece, count - start));
    }
}
