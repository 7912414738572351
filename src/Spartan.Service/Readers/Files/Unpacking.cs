using System.Buffers;

namespace Spartan.Service.Readers;

/// <summary>Reads a decompressing stream a piece at a time, so that the work can be cancelled or refused between pieces.</summary>
internal static class Unpacking
{
    private const int PieceBytes = 1 << 16;

    /// <summary>Reads until the stream ends or the destination is full, and gives the number of bytes.</summary>
    public static int Fill(Stream stream, Span<byte> destination, FileRequest request)
    {
        int length = 0;
        while (
            length < destination.Length
            && stream.Read(destination[length..][..Math.Min(PieceBytes, destination.Length - length)]) is > 0 and int count
        )
        {
            request.Poll();
            length += count;
        }

        return length;
    }

    /// <summary>Counts a stream's bytes without keeping them, so that one past the limit is refused before it takes memory.</summary>
    public static int Measure(Stream stream, string what, FileRequest request)
    {
        using IMemoryOwner<byte> piece = MemoryPool<byte>.Shared.Rent(PieceBytes);
        int length = 0;
        while (Fill(stream, piece.Memory.Span, request) is > 0 and int count)
            RequireSize(length += count, what, request);
        return length;
    }

    public static void RequireSize(double bytes, string what, FileRequest request) =>
        request.Limits.RequireUnpackedBytes(bytes, what, "Send fewer rows or columns, or a smaller area.");
}
