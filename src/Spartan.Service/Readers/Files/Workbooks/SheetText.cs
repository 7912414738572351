using System.Text;

namespace Spartan.Service.Readers;

/// <summary>
/// Writes cells as lines of tabbed text, one for each row of the sheet. The width is known only at the end, so the rows are first kept
/// without their padding, and a stray cell far from the table is refused before any of that is written.
/// </summary>
internal sealed class SheetText(FileRequest request)
{
    private const string Purpose = "Reading the sheet";

    private byte[] _text = [];
    private Line[] _lines = [];
    private int _length,
        _lineCount,
        _width;
    private long _cellBytes;

    /// <summary>Cells must come in reading order, as every program writes them.</summary>
    public void Add(int row, int column, string value)
    {
        if (value.Length == 0)
            return;
        Line last = _lineCount > 0 ? _lines[_lineCount - 1] : default;
        if (row < Math.Max(1, last.Row) || (row == last.Row && column <= last.Width))
            throw new InvalidDataException();

        value = value.ReplaceLineEndings(" ");
        if (value.AsSpan().ContainsAny('\t', '"'))
            value = $"\"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        (int bytes, int tabs) = (Encoding.UTF8.GetByteCount(value), column - (row == last.Row ? last.Width : 1));
        (_cellBytes, _width) = (_cellBytes + bytes, Math.Max(_width, column));
        request.Limits.RequireUnpackedBytes(
            PaddedBytes(row),
            "the sheet",
            "Delete any stray cells far below or beside the table, or split it."
        );

        Grow(ref _text, _length + tabs + bytes);
        _text.AsSpan(_length, tabs).Fill((byte)'\t');
        _length += tabs + Encoding.UTF8.GetBytes(value, _text.AsSpan(_length + tabs));
        if (row > last.Row)
            Grow(ref _lines, ++_lineCount);
        _lines[_lineCount - 1] = new Line(row, column, _length);
    }

    public byte[] ToUtf8()
    {
        int rows = _lineCount > 0 ? _lines[_lineCount - 1].Row : 0;
        byte[] padded = request.Work.Allocate<byte>((int)PaddedBytes(rows), Purpose);
        Array.Fill(padded, (byte)'\t');
        for (int row = 1, next = 0, start = 0, at = 0; row <= rows; row++)
        {
            request.Poll();
            Line line = _lines[next].Row == row ? _lines[next++] : new Line(row, 1, start);
            _text.AsSpan(start..line.End).CopyTo(padded.AsSpan(at));
            (at, start) = (at + line.End - start + _width - line.Width, line.End);
            padded[at++] = (byte)'\n';
        }

        return padded;
    }

    // A tab or a line end follows every cell.
    private double PaddedBytes(int rows) => _cellBytes + (double)rows * _width;

    private void Grow<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (length <= array.Length)
            return;
        T[] larger = request.Work.Allocate<T>(Math.Max(length, 2 * array.Length), Purpose);
        array.CopyTo(larger, 0);
        array = larger;
    }

    /// <summary>A row that has cells, the column of its last, and where its text ends.</summary>
    private readonly record struct Line(int Row, int Width, int End);
}
