using System.Text;
using System.Text.Unicode;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>Turns a body into UTF-8, from whatever an editor or a spreadsheet saved it as.</summary>
internal static class TextDecoder
{
    // A wide encoding with no mark is told from this much of the start.
    private const int SampleBytes = 512;

    private static readonly Encoding BigEndianUtf32 = new UTF32Encoding(bigEndian: true, byteOrderMark: true);

    // UTF-32 comes first, because its mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        BigEndianUtf32,
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    /// <summary>Windows-1252, the guess for text that is not UTF-8 and names no encoding.</summary>
    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Memory<byte> ToUtf8(Memory<byte> bytes, string? charset, Work work)
    {
        Encoding? marked = Marked.FirstOrDefault(encoding => bytes.Span.StartsWith(encoding.Preamble));
        bytes = bytes[(marked?.Preamble.Length ?? 0)..];
        Encoding encoding = marked ?? WideEncoding(bytes.Span[..Math.Min(bytes.Length, SampleBytes)]) ?? Encoding.UTF8;
        if (encoding == Encoding.UTF8)
        {
            if (Utf8.IsValid(bytes.Span))
                return bytes;
            // Digits and separators are the same in every Windows code page; only names depend on the guess.
            encoding = (charset is null ? null : CodePagesEncodingProvider.Instance.GetEncoding(charset)) ?? Western;
        }

        return Transcode(bytes, encoding, work);
    }

    /// <summary>Converts a piece at a time, so that it can be cancelled: once to count the bytes, and once to keep them.</summary>
    private static byte[] Transcode(Memory<byte> bytes, Encoding encoding, Work work)
    {
        const int Piece = 1 << 14;
        char[] characters = new char[encoding.GetMaxCharCount(Piece)];
        byte[] converted = new byte[Encoding.UTF8.GetMaxByteCount(characters.Length)];
        int Convert(byte[]? destination)
        {
            (Decoder decoder, Encoder encoder, int length) = (encoding.GetDecoder(), Encoding.UTF8.GetEncoder(), 0);
            for (int start = 0; start < bytes.Length; start += Piece)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                bool isLast = start + Piece >= bytes.Length;
                int count = decoder.GetChars(bytes.Span[start..Math.Min(bytes.Length, start + Piece)], characters, isLast);
                length += encoder.GetBytes(
                    characters.AsSpan(0, count),
                    destination is null ? converted : destination.AsSpan(length),
                    isLast
                );
            }

            return length;
        }

        byte[] utf8 = work.Allocate<byte>(Convert(null), "Decoding the body");
        Convert(utf8);
        return utf8;
    }

    /// <summary>Text that is mostly ASCII shows a wide encoding by where its zero bytes fall.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = stackalloc int[4];
        for (int i = 0; i < start.Length; i++)
            zeros[i % 4] += start[i] == 0 ? 1 : 0;
        // Half of the bytes that each of the four positions has.
        int half = start.Length / 8;
        return (zeros[0] > half, zeros[1] > half, zeros[2] > half, zeros[3] > half) switch
        {
            (false, true, true, true) => Encoding.UTF32,
            (true, true, true, false) => BigEndianUtf32,
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }
}
