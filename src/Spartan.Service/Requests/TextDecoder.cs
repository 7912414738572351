using System.Text;
using System.Text.Unicode;

namespace Spartan.Service.Requests;

/// <summary>Turns a body into UTF-8, from whatever an editor or a spreadsheet saved it as.</summary>
internal static class TextDecoder
{
    // UTF-32 comes first, because its mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, string? charset)
    {
        if (bytes.Span is [0x50, 0x4B, 3, 4, ..] or [0x1F, 0x8B, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InvalidInputException("body", "is a workbook or a compressed file: save it as plain CSV or JSON");
        Encoding? marked = Marked.FirstOrDefault(encoding => bytes.Span.StartsWith(encoding.Preamble));
        bytes = bytes[(marked?.Preamble.Length ?? 0)..];
        Encoding encoding = marked ?? WideEncoding(bytes.Span[..Math.Min(bytes.Length, 512)]) ?? Encoding.UTF8;
        if (encoding == Encoding.UTF8)
        {
            if (Utf8.IsValid(bytes.Span))
                return bytes;
            // Digits and separators are the same in every Windows code page; only names depend on the guess.
            encoding = (charset is null ? null : CodePagesEncodingProvider.Instance.GetEncoding(charset))
                ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        }

        return Encoding.UTF8.GetBytes(encoding.GetString(bytes.Span));
    }

    /// <summary>Text that is mostly ASCII shows a wide encoding by where its zero bytes fall.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = stackalloc int[4];
        for (int i = 0; i < start.Length; i++)
            zeros[i % 4] += start[i] == 0 ? 1 : 0;
        int most = start.Length / 8;
        return (zeros[0] > most, zeros[1] > most, zeros[2] > most, zeros[3] > most) switch
        {
            (false, true, true, true) => Marked[0],
            (true, true, true, false) => Marked[1],
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }
}
