using System.Buffers;
using System.Globalization;
using System.Text;
using Spartan.Geometry;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>An ESRI ASCII grid: keywords with their numbers, and then the cells from the north-west, however they are wrapped.</summary>
internal sealed class AsciiGridReader(ReadOnlyMemory<byte> text, FileRequest request)
{
    // Longer than any float64 written out in full, which has up to 309 digits before its point.
    private const int MaxWordBytes = 512;

    private static readonly string[] Keywords =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
    ];

    // A file from DOS may end with a control-Z.
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n\x1A"u8);

    private readonly Dictionary<string, byte[]> _header = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Gives null for other text, such as a table with columns named ncols and nrows.</summary>
    public static Raster? TryOpen(ReadOnlyMemory<byte> utf8, FileRequest request) => new AsciiGridReader(utf8, request).TryOpen();

    private static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> rest)
    {
        rest = rest.IndexOfAnyExcept(Blanks) is >= 0 and int start ? rest[start..] : [];
        ReadOnlySpan<byte> word = rest.IndexOfAny(Blanks) is >= 0 and int end ? rest[..end] : rest;
        rest = rest[word.Length..];
        return word;
    }

    private static double? ParseNumber(ReadOnlySpan<byte> word)
    {
        if (word.Length > MaxWordBytes)
            return null;
        // ArcGIS writes the decimal mark of its user's language.
        Span<byte> pointed = stackalloc byte[word.Length];
        word.Replace(pointed, (byte)',', (byte)'.');
        return double.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;
    }

    private Raster? TryOpen()
    {
        int start = ReadHeader();
        if (Number("ncols") is not { } columns || Number("nrows") is not { } rows)
            return null;
        if (!(double.IsInteger(columns) && double.IsInteger(rows) && columns >= 1 && rows >= 1))
            throw Refuse("whose ncols and nrows are not whole numbers above 0: correct its header");
        request.Limits.RequireRasterCells(columns * rows);

        double dx = Number("dx") ?? Required("cellsize"),
            dy = Number("dy") ?? Required("cellsize");
        double x0 = Number("xllcenter") ?? Required("xllcorner") + dx / 2,
            y0 = Number("yllcenter") ?? Required("yllcorner") + dy / 2;
        Grid grid = request.Read("ESRI ASCII grid", () => new Grid((int)columns, (int)rows, dx: dx, dy: dy, x0: x0, y0: y0));
        return new Raster(grid, null, ["band1"], _ => ReadCells(text.Span[start..], (int)columns, (int)rows));
    }

    /// <summary>Gives the position at which the cells start.</summary>
    private int ReadHeader()
    {
        ReadOnlySpan<byte> rest = text.Span;
        while (true)
        {
            int start = text.Length - rest.Length;
            ReadOnlySpan<byte> word = NextWord(ref rest),
                value = NextWord(ref rest);
            if (Math.Max(word.Length, value.Length) > MaxWordBytes)
                return start;
            string keyword = Encoding.UTF8.GetString(word);
            if (!Keywords.Contains(keyword, StringComparer.OrdinalIgnoreCase) || !_header.TryAdd(keyword, value.ToArray()))
                return start;
        }
    }

    private double[] ReadCells(ReadOnlySpan<byte> rest, int columns, int rows)
    {
        InvalidInputException Miscounted(string how) =>
            Refuse($"with {how} values than its {columns} columns and {rows} rows need: send the whole file, or correct its header");

        // Each value takes a digit and a blank.
        if (2L * columns * rows > rest.Length)
            throw Miscounted("fewer");
        double[] cells = request.Work.Allocate<double>(columns * rows, "Reading the raster");
        (byte[]? codeWord, double code) = (_header.GetValueOrDefault("nodata_value"), Number("nodata_value") ?? double.NaN);
        for (int i = 0; i < cells.Length; i++)
        {
            request.Poll();
            ReadOnlySpan<byte> word = NextWord(ref rest);
            if (word.IsEmpty)
                throw Miscounted("fewer");
            (int row, int column) = Math.DivRem(i, columns);
            double value = word.SequenceEqual(codeWord)
                ? code
                : ParseNumber(word)
                    ?? throw Refuse($"with {UserText.Quote(word)} in row {row + 1}: write a number or its NODATA_value there");
            cells[(rows - 1 - row) * columns + column] = NoData.Matches(value, code) ? double.NaN : value;
        }

        return NextWord(ref rest).IsEmpty ? cells : throw Miscounted("more");
    }

    private double? Number(string keyword) => _header.TryGetValue(keyword, out byte[]? word) ? ParseNumber(word) : null;

    private double Required(string keyword) => Number(keyword) ?? throw Refuse($"with no number for {keyword}: add it to the header");

    private InvalidInputException Refuse(string problem) => request.Refuse($"is an ESRI ASCII grid {problem}");
}
