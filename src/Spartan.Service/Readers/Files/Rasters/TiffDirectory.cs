namespace Spartan.Service.Readers;

/// <summary>
/// The tags of one image in a TIFF or BigTIFF. Values are read from the file where they lie, so a count that it claims allocates nothing.
/// </summary>
internal sealed class TiffDirectory
{
    // Overviews halve the size each time, so even with a mask for each there are fewer than this.
    private const int MaxDirectories = 64;

    // GDAL's metadata has a few hundred bytes for each band.
    private const int MaxTextBytes = 1 << 22;

    private const int DoubleType = 12;

    private readonly Dictionary<TiffTag, (int Type, int Count, long Offset)> _fields = [];
    private readonly long _next;

    private TiffDirectory(ReadOnlyMemory<byte> file, long? start)
    {
        (File, IsBigEndian) = (file, file.Span[0] == 'M');
        bool isBigTiff = Unsigned(2, sizeof(ushort)) == '+';
        // An entry is a tag, a type, a count and a value or its offset. The last two, like the header's offset, are a word each.
        (int word, int countSize) = isBigTiff ? (sizeof(ulong), sizeof(ulong)) : (sizeof(uint), sizeof(ushort));
        long at = start ?? Unsigned(word, word);
        int entries = checked((ushort)Unsigned(at, countSize));
        for (at += countSize; entries-- > 0; at += sizeof(uint) + 2 * word)
        {
            var tag = (TiffTag)Unsigned(at, sizeof(ushort));
            if (!Enum.IsDefined(tag))
                continue;
            (int type, int count) = ((int)Unsigned(at + sizeof(ushort), sizeof(ushort)), checked((int)Unsigned(at + sizeof(uint), word)));
            long value = at + sizeof(uint) + word;
            _fields[tag] = (type, count, (long)count * SizeOf(type) <= word ? value : Unsigned(value, word));
        }

        _next = Unsigned(at, word);
    }

    public ReadOnlyMemory<byte> File { get; }

    public bool IsBigEndian { get; }

    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'I', (byte)'I', (byte)'*' or (byte)'+', 0, ..] or [(byte)'M', (byte)'M', 0, (byte)'*' or (byte)'+', ..];

    public static List<TiffDirectory> ReadAll(ReadOnlyMemory<byte> file)
    {
        List<TiffDirectory> directories = [new(file, null)];
        while (directories[^1]._next != 0 && directories.Count < MaxDirectories)
            directories.Add(new TiffDirectory(file, directories[^1]._next));
        return directories;
    }

    /// <summary>The number of a tag's values, which is 0 if it is absent.</summary>
    public int Count(TiffTag tag) => _fields.GetValueOrDefault(tag).Count;

    public long Integer(TiffTag tag, int index = 0) => checked((long)StoredNumber.BitsOf(Value(tag, index), IsBigEndian));

    public long IntegerOr(TiffTag tag, long fallback) => Count(tag) > 0 ? Integer(tag) : fallback;

    public double Real(TiffTag tag, int index) =>
        _fields.GetValueOrDefault(tag).Type == DoubleType
            ? BitConverter.UInt64BitsToDouble(StoredNumber.BitsOf(Value(tag, index), IsBigEndian))
            : throw new InvalidDataException();

    public ReadOnlyMemory<byte> TextBytes(TiffTag tag) =>
        Count(tag) <= MaxTextBytes
            ? File.Slice(checked((int)_fields.GetValueOrDefault(tag).Offset), Count(tag)).TrimEnd((byte)0)
            : throw new InvalidDataException();

    /// <summary>The bytes in one value of a type, as section 2 of TIFF 6.0 and BigTIFF number them.</summary>
    private static int SizeOf(int type) =>
        type switch
        {
            1 or 2 or 6 or 7 => sizeof(byte),
            3 or 8 => sizeof(short),
            4 or 9 or 11 => sizeof(int),
            DoubleType or 16 or 17 => sizeof(long),
            _ => throw new InvalidDataException(),
        };

    private ReadOnlySpan<byte> Value(TiffTag tag, int index)
    {
        (int type, int count, long offset) = _fields.GetValueOrDefault(tag);
        return index < count
            ? File.Span.Slice(checked((int)(offset + (long)index * SizeOf(type))), SizeOf(type))
            : throw new InvalidDataException();
    }

    private long Unsigned(long at, int size) => checked((long)StoredNumber.BitsOf(File.Span.Slice(checked((int)at), size), IsBigEndian));
}
