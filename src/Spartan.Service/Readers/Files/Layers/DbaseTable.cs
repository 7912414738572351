using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Spartan.Service.Readers;

/// <summary>A shapefile's attributes: a dBASE III table, whose records are a mark of deletion and text of fixed widths.</summary>
internal sealed class DbaseTable
{
    private const int CountOffset = 4,
        HeaderSizeOffset = 8,
        RecordSizeOffset = 10,
        DriverOffset = 29;

    // The header is a block for the file, a block for each field, and an end mark.
    private const int BlockBytes = 32,
        NameBytes = 11,
        TypeOffset = 11,
        WidthOffset = 16,
        EndOfFields = 0x0D;

    private readonly ReadOnlyMemory<byte> _records;
    private readonly int _recordBytes;
    private readonly Encoding? _encoding;
    private readonly List<(string Name, char Type, int Start, int Width)> _fields = [];

    public DbaseTable(byte[] file, Encoding? encoding)
    {
        Count = checked((int)BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(CountOffset)));
        int headerBytes = BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(HeaderSizeOffset));
        _recordBytes = BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(RecordSizeOffset));
        _records = file.AsMemory(headerBytes, checked(Count * _recordBytes));
        _encoding = encoding ?? DbaseEncoding.OfDriver(file[DriverOffset]);

        int start = 1;
        for (int at = BlockBytes; at + BlockBytes <= headerBytes && file[at] != EndOfFields; at += BlockBytes)
        {
            (char type, int width) = ((char)file[at + TypeOffset], file[at + WidthOffset]);
            // The other types are binary, or point into a file of memos. No GIS writes them.
            if (type is 'C' or 'N' or 'F' or 'L' or 'D')
                _fields.Add((DbaseEncoding.Decode(Trim(file.AsSpan(at, NameBytes)), _encoding), type, start, width));
            start += width;
        }

        if (start > _recordBytes)
            throw new InvalidDataException();
    }

    /// <summary>The number of records, with those that are deleted.</summary>
    public int Count { get; }

    public string[] Names => [.. _fields.Select(column => column.Name)];

    public bool IsDeleted(int record) => _records.Span[record * _recordBytes] == '*';

    public object?[] Read(int record) =>
        [.. _fields.Select(field => Value(field.Type, Trim(_records.Span.Slice(record * _recordBytes + field.Start, field.Width))))];

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        (text.IndexOf((byte)0) is >= 0 and int end ? text[..end] : text).Trim((byte)' ');

    /// <summary>A number that cannot be read stays text, so that it is reported with its row if its column is used.</summary>
    private object? Value(char type, ReadOnlySpan<byte> text) =>
        type switch
        {
            _ when text.IsEmpty => null,
            'N' or 'F' when text[0] == '*' => null,
            'N' or 'F' when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
            'L' => "TtYy"u8.Contains(text[0]) ? true
            : "FfNn"u8.Contains(text[0]) ? false
            : null,
            'D' when !text.ContainsAnyExcept((byte)'0') => null,
            'D' when DateOnly.TryParseExact(Encoding.Latin1.GetString(text), "yyyyMMdd", out DateOnly day) => day.ToString(
                "O",
                CultureInfo.InvariantCulture
            ),
            _ => DbaseEncoding.Decode(text, _encoding),
        };
}
