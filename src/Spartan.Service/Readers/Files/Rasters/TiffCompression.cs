using System.IO.Compression;
using ZstdSharp;

namespace Spartan.Service.Readers;

/// <summary>Unpacks a strip or a tile, and gives the number of bytes that it wrote.</summary>
internal delegate int TiffDecoder(ReadOnlyMemory<byte> packed, Span<byte> block, FileRequest request);

/// <summary>The lossless compressions of TIFF. LZW and PackBits follow sections 13 and 9 of TIFF 6.0.</summary>
internal static class TiffCompression
{
    private const int None = 1,
        Lzw = 5,
        Deflate = 8,
        PackBits = 32773,
        OldDeflate = 32946,
        Zstd = 50000;

    private static readonly Dictionary<long, string> Unread = new()
    {
        [2] = "CCITT",
        [3] = "CCITT",
        [4] = "CCITT",
        [6] = "JPEG",
        [7] = "JPEG",
        [34712] = "JPEG 2000",
        [34887] = "LERC",
        [34925] = "LZMA",
        [50001] = "WebP",
        [50002] = "JPEG XL",
    };

    /// <summary>An image's decoder, and whether its compression is one to which a predictor applies.</summary>
    public static (TiffDecoder Decode, bool TakesPredictor) Of(TiffDirectory tags, FileRequest request) =>
        tags.IntegerOr(TiffTag.Compression, None) switch
        {
            None => (Copy, false),
            PackBits => (UnpackRuns, false),
            Lzw => (UnpackLzw, true),
            Deflate or OldDeflate => (Inflate, true),
            Zstd => (UnpackZstd, true),
            long other => throw request.Refuse(
                $"is a TIFF with {Unread.GetValueOrDefault(other, "an unknown")} compression, which is not read: "
                    + "convert it with gdal_translate -co COMPRESS=DEFLATE FILE out.tif"
            ),
        };

    private static int Copy(ReadOnlyMemory<byte> packed, Span<byte> block, FileRequest request)
    {
        int length = Math.Min(packed.Length, block.Length);
        packed.Span[..length].CopyTo(block);
        return length;
    }

    private static int Inflate(ReadOnlyMemory<byte> packed, Span<byte> block, FileRequest request)
    {
        using var stream = new ZLibStream(new UploadStream(packed, request.Work.Cancellation), CompressionMode.Decompress);
        int length = Unpacking.Fill(stream, block, request);
        // Reading on to the end has the checksum checked.
        return stream.ReadByte() < 0 ? length : throw new InvalidDataException();
    }

    // In one call the block is its own window, so a frame cannot ask for memory by claiming a large one.
    private static int UnpackZstd(ReadOnlyMemory<byte> packed, Span<byte> block, FileRequest request)
    {
        using var decompressor = new Decompressor();
        return decompressor.Unwrap(packed.Span, block);
    }

    private static int UnpackRuns(ReadOnlyMemory<byte> packed, Span<byte> block, FileRequest request)
    {
        ReadOnlySpan<byte> rest = packed.Span;
        int length = 0;
        while (!rest.IsEmpty && length < block.Length)
        {
            request.Poll();
            int header = (sbyte)rest[0],
                count = header == sbyte.MinValue ? 0 : Math.Abs(header) + 1;
            if (header >= 0)
                rest.Slice(1, count).CopyTo(block[length..]);
            else if (count > 0)
                block.Slice(length, count).Fill(rest[1]);
            rest = rest[(1 + (header >= 0 ? count : Math.Sign(count)))..];
            length += count;
        }

        return length;
    }

    /// <summary>
    /// Each code adds to the table the text of the code before it and one more byte. That text is already in the output, so the table
    /// need only hold where each code's text began: entry i runs from starts[i] to starts[i + 1], inclusive.
    /// </summary>
    private static int UnpackLzw(ReadOnlyMemory<byte> packed, Span<byte> block, FileRequest request)
    {
        const int Clear = 256,
            End = 257,
            FirstEntry = 258,
            MinWidth = 9,
            MaxWidth = 12;
        Span<int> starts = stackalloc int[1 << MaxWidth];
        ReadOnlySpan<byte> input = packed.Span;
        int at = 0,
            length = 0,
            codes = 0,
            bits = 0,
            bitCount = 0;
        while (length < block.Length)
        {
            request.Poll();
            int width = Math.Clamp(int.Log2(FirstEntry + codes) + 1, MinWidth, MaxWidth);
            for (; bitCount < width && at < input.Length; bitCount += 8)
                bits = bits << 8 | input[at++];
            int code = bitCount < width ? End : bits >> (bitCount -= width) & (1 << width) - 1;
            if (code == End)
                break;
            if (code == Clear)
            {
                codes = 0;
                continue;
            }

            starts[codes++] = length;
            if (code < Clear)
            {
                block[length++] = (byte)code;
                continue;
            }

            int entry = code - FirstEntry;
            if (entry + 1 >= codes)
                throw new InvalidDataException();
            // The newest entry ends with its own first byte, so the copy must go forwards a byte at a time.
            for (int from = starts[entry]; from <= starts[entry + 1]; from++)
                block[length++] = block[from];
        }

        return length;
    }
}
