using System.Runtime.InteropServices;
using System.Text;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>
/// A 2-D grid as an uncompressed GeoTIFF, north up, with a band for each array and NaN as nodata. The directory comes first and
/// the bands follow one another, so it streams.
/// </summary>
internal sealed class TiffFormat() : BinaryFormat("tiff", "image/tiff")
{
    // A classic TIFF has 32-bit offsets, which this many float64 values just stay within.
    private const double MaxValues = 500e6;

    // A reader fetches whole strips, so this is about the least that it must fetch.
    private const uint StripBytes = 1 << 18;

    // Values of tags, as TIFF 6.0 numbers them.
    private const ushort Uncompressed = 1,
        BlackIsZero = 1,
        SeparatePlanes = 2,
        UnspecifiedSample = 0,
        FloatSamples = 3;

    // The file's header is followed at once by its one directory: a count, the entries, and the offset of a next directory.
    private const byte HeaderBytes = 8,
        EntryBytes = 12;

    public override string[] Extensions => ["tif", "tiff"];

    public override void RequireHolds(Places places, int arrays)
    {
        RequireMap(places);
        if ((double)places.Locations.Count * arrays > MaxValues || arrays > ushort.MaxValue)
        {
            throw new InvalidInputException(
                "format",
                "tiff holds at most 500 million values and 65,535 bands; use npy, or split the ensemble"
            );
        }
    }

    // The directory's length does not depend on the offsets in it.
    protected override byte[] Header(ArrayStack arrays, int valueBytes) =>
        Directory(arrays, valueBytes, (uint)Directory(arrays, valueBytes, 0).Length);

    protected override void WriteArray(ArrayStack arrays, ReadOnlySpan<double> values, int valueBytes, ResponseBody output)
    {
        int width = arrays.Grid!.Cells(0);
        for (int start = values.Length - width; start >= 0; start -= width)
            base.WriteArray(arrays, values.Slice(start, width), valueBytes, output);
    }

    private static byte[] Directory(ArrayStack arrays, int valueBytes, uint dataStart)
    {
        Grid grid = arrays.Grid!;
        uint width = (uint)grid.Cells(0),
            height = (uint)grid.Cells(1),
            rowBytes = width * (uint)valueBytes,
            stripRows = Math.Clamp(StripBytes / rowBytes, 1, height);
        (uint Offset, uint Bytes)[] strips =
        [
            .. from band in Enumerable.Range(0, arrays.Count)
            from strip in Enumerable.Range(0, (int)((height + stripRows - 1) / stripRows))
            let row = (uint)strip * stripRows
            select (dataStart + ((uint)band * height + row) * rowBytes, Math.Min(stripRows, height - row) * rowBytes),
        ];
        ushort[] EachBand(int value, int skip = 0) => [.. Enumerable.Repeat((ushort)value, arrays.Count - skip)];
        string names = string.Concat(
            arrays.Names.Select((name, band) => $"""<Item name="DESCRIPTION" sample="{band}" role="description">{name}</Item>""")
        );
        Tag[] tags =
        [
            Tag.Of(TiffTag.Width, width),
            Tag.Of(TiffTag.Height, height),
            Tag.Of(TiffTag.BitsPerSample, EachBand(8 * valueBytes)),
            Tag.Of<ushort>(TiffTag.Compression, Uncompressed),
            Tag.Of<ushort>(TiffTag.Photometric, BlackIsZero),
            Tag.Of(TiffTag.StripOffsets, [.. strips.Select(strip => strip.Offset)]),
            Tag.Of(TiffTag.SamplesPerPixel, (ushort)arrays.Count),
            Tag.Of(TiffTag.RowsPerStrip, stripRows),
            Tag.Of(TiffTag.StripByteCounts, [.. strips.Select(strip => strip.Bytes)]),
            Tag.Of<ushort>(TiffTag.PlanarConfiguration, SeparatePlanes),
            Tag.Of(TiffTag.ExtraSamples, EachBand(UnspecifiedSample, skip: 1)),
            Tag.Of(TiffTag.SampleFormat, EachBand(FloatSamples)),
            Tag.Of(TiffTag.PixelScale, grid.Step(0), grid.Step(1), 0),
            // The tie point is the outer north-west corner.
            Tag.Of(TiffTag.TiePoints, 0, 0, 0, grid.LowerEdge(0), grid.UpperEdge(1), 0),
            // The keys take only 2-D systems, so a compound or 3-D system is written as its horizontal part.
            Tag.Of(TiffTag.GeoKeys, arrays.Crs is { } crs ? GeoKeys.Declaring(crs.Horizontal.Code, crs.IsGeographic) : []),
            Tag.Of(TiffTag.GdalMetadata, names.Length == 0 ? [] : Encoding.ASCII.GetBytes($"<GDALMetadata>{names}</GDALMetadata>\0")),
            Tag.Of(TiffTag.GdalNoData, "nan\0"u8.ToArray()),
        ];
        return Serialise([.. tags.Where(tag => tag.Count > 0)]);
    }

    private static byte[] Serialise(Tag[] tags)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        // Little-endian, TIFF's own number, and the directory's offset.
        writer.Write([.. "II"u8, 42, 0, HeaderBytes, 0, 0, 0]);
        writer.Write((ushort)tags.Length);
        int directoryEnd = HeaderBytes + sizeof(ushort) + EntryBytes * tags.Length + sizeof(uint);
        List<byte> outside = [];
        foreach (Tag tag in tags)
        {
            writer.Write((ushort)tag.Code);
            writer.Write(tag.Type);
            writer.Write(tag.Count);
            // A value of up to four bytes stands in the entry; a longer one follows the directory, on an even offset.
            writer.Write(
                tag.Bytes.Length <= 4
                    ? [.. tag.Bytes, .. new byte[4 - tag.Bytes.Length]]
                    : BitConverter.GetBytes(directoryEnd + outside.Count)
            );
            outside.AddRange(tag.Bytes.Length <= 4 ? [] : [.. tag.Bytes, .. new byte[tag.Bytes.Length % 2]]);
        }

        // There is no next directory.
        writer.Write(0);
        writer.Write([.. outside]);
        return stream.ToArray();
    }

    private sealed record Tag(TiffTag Code, ushort Type, int Count, byte[] Bytes)
    {
        // TIFF's types: 2 is text, 3 and 4 are 16- and 32-bit integers, 12 is float64.
        public static Tag Of<T>(TiffTag code, params T[] values)
            where T : unmanaged =>
            new(
                code,
                default(T) switch
                {
                    byte => 2,
                    ushort => 3,
                    uint => 4,
                    _ => 12,
                },
                values.Length,
                MemoryMarshal.AsBytes(values.AsSpan()).ToArray()
            );
    }
}
