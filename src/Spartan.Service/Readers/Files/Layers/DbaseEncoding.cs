using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Spartan.Service.Readers;

/// <summary>The encoding of a .dbf's text: what its .cpg names, or else what its header does, or else a guess.</summary>
internal static partial class DbaseEncoding
{
    // Windows numbers ISO 8859-1 as 28591, and so on.
    private const int Iso8859 = 28590;

    // Code pages, with the language drivers that mean them. Driver 87 means the writer's own page, and is left to the guess.
    private static readonly (int Page, byte[] Drivers)[] Pages =
    [
        (437, [1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
        (737, [106, 134]),
        (850, [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
        (852, [31, 34, 35, 64, 100, 135]),
        (857, [107, 136]),
        (860, [36]),
        (861, [103]),
        (863, [28, 108]),
        (865, [8, 23, 102]),
        (866, [38, 101]),
        (874, [80, 124]),
        (932, [19, 123]),
        (936, [77, 122]),
        (949, [78, 121]),
        (950, [79, 120]),
        (1250, [200]),
        (1251, [201]),
        (1252, [3, 88, 89]),
        (1253, [203]),
        (1254, [202]),
        (1255, [125]),
        (1256, [126]),
        (1257, [204]),
    ];

    /// <summary>The encoding that a .cpg names, as in UTF-8, 1252, ANSI 1251, CP865, 88591 or Big5; null if it is not known.</summary>
    public static Encoding? Named(string? name)
    {
        name = name?.Trim() ?? "";
        if (name.ToUpperInvariant() is "UTF-8" or "UTF8" or "65001")
            return Encoding.UTF8;
        if (PageNumber().Match(name) is not { Success: true } match)
            return CodePagesEncodingProvider.Instance.GetEncoding(name);
        int number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
        return number is > 0 and <= ushort.MaxValue - Iso8859 ? OfPage(number + (match.Groups["iso"].Success ? Iso8859 : 0)) : null;
    }

    public static Encoding? OfDriver(byte driver) =>
        Pages.Where(entry => entry.Drivers.Contains(driver)).Select(entry => OfPage(entry.Page)).FirstOrDefault();

    public static string Decode(ReadOnlySpan<byte> text, Encoding? encoding) =>
        (encoding ?? (Utf8.IsValid(text) ? Encoding.UTF8 : TextDecoder.Western)).GetString(text);

    private static Encoding? OfPage(int page) =>
        page == Encoding.Latin1.CodePage ? Encoding.Latin1 : CodePagesEncodingProvider.Instance.GetEncoding(page);

    [GeneratedRegex("^(?:(?<iso>(?:ISO.?)?8859[-_]?)|CP|ANSI |OEM |Windows-)?(?<number>[0-9]{1,5})$", RegexOptions.IgnoreCase)]
    private static partial Regex PageNumber();
}
