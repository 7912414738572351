using System.IO.Compression;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>
/// Unpacks gzip, of one member or several. <see cref="GZipStream"/> checks each member that it finishes, but ends in silence where
/// the input is cut short or is followed by something else. So a member of our own is put after the input: its text comes out last
/// only if everything before it was whole.
/// </summary>
internal static class Gzip
{
    // It repeats itself so that its packed form differs from it, and cannot come out as the rest of a block that was cut short.
    private static ReadOnlySpan<byte> EndMark => "\0whole\0whole\0whole\0whole\0whole\0whole\0whole\0whole"u8;

    private static readonly byte[] PackedEndMark = Pack(EndMark);

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, 8, ..];

    public static Memory<byte> Unpack(Memory<byte> packed, string path, LimitSettings limits, Work work)
    {
        var request = new FileRequest(path, () => null, limits, work);
        if (!Starts(packed.Span))
            throw request.Refuse("is not gzip: pack it with gzip, or send it as it is without Content-Encoding");
        return request.Read("gzip file", () => Unpack(packed, request));
    }

    private static Memory<byte> Unpack(Memory<byte> packed, FileRequest request)
    {
        GZipStream Open(byte[] suffix) =>
            new(new UploadStream(packed, request.Work.Cancellation) { Suffix = suffix }, CompressionMode.Decompress);

        using GZipStream measured = Open([]),
            kept = Open(PackedEndMark);
        int length = Unpacking.Measure(measured, "the gzip file", request);
        byte[] bytes = request.Work.Allocate<byte>(length + EndMark.Length, "Unpacking the gzip file");
        Unpacking.Fill(kept, bytes, request);
        return bytes.AsSpan(length).SequenceEqual(EndMark) ? bytes.AsMemory(0, length) : throw new InvalidDataException();
    }

    private static byte[] Pack(ReadOnlySpan<byte> bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.SmallestSize))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
