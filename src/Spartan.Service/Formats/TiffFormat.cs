using System.Runtime.InteropServices;
using System.Text;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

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
            Tag.Of(TagCode.Width, width),
            Tag.Of(TagCode.Height, height),
            Tag.Of(TagCode.BitsPerSample, EachBand(8 * valueBytes)),
            Tag.Of<ushort>(TagCode.Compression, 1),
            Tag.Of<ushort>(TagCode.Photometric, 1),
            Tag.Of(TagCode.StripOffsets, [.. strips.Select(strip => strip.Offset)]),
            Tag.Of(TagCode.SamplesPerPixel, (ushort)arrays.Count),
            Tag.Of(TagCode.RowsPerStrip, stripRows),
            Tag.Of(TagCode.StripByteCounts, [.. strips.Select(strip => strip.Bytes)]),
            Tag.Of<ushort>(TagCode.PlanarConfiguration, 2),
            Tag.Of(TagCode.ExtraSamples, EachBand(0, skip: 1)),
            Tag.Of(TagCode.SampleFormat, EachBand(3)),
            Tag.Of(TagCode.PixelScale, grid.Step(0), grid.Step(1), 0),
            // The tie point is the outer north-west corner.
            Tag.Of(TagCode.TiePoint, 0, 0, 0, grid.Centre(0, 0) - grid.Step(0) / 2, grid.Centre(1, (int)height - 1) + grid.Step(1) / 2, 0),
            Tag.Of(TagCode.GeoKeys, GeoKeys(arrays.Crs)),
            Tag.Of(TagCode.GdalMetadata, names.Length == 0 ? [] : Encoding.ASCII.GetBytes($"<GDALMetadata>{names}</GDALMetadata>\0")),
            Tag.Of(TagCode.GdalNoData, "nan\0"u8.ToArray()),
        ];
        return Serialise([.. tags.Where(tag => tag.Count > 0)]);
    }

    /// <summary>
    /// The model type (1 projected, 2 geographic), pixels as areas, and the EPSG code under the key for its kind. Those keys take
    /// only 2-D systems, so a compound or 3-D system is written as its horizontal part.
    /// </summary>
    // csharpier-ignore
    private static ushort[] GeoKeys(Crs? crs) => crs is null ? [] :
    [
        1, 1, 0, 3,
        1024, 0, 1, (ushort)(crs.IsGeographic ? 2 : 1),
        1025, 0, 1, 1,
        (ushort)(crs.IsGeographic ? 2048 : 3072), 0, 1, (ushort)crs.Horizontal.Code,
    ];

    private static byte[] Serialise(Tag[] tags)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write([.. "II"u8, 42, 0, 8, 0, 0, 0]);
        writer.Write((ushort)tags.Length);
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
                    : BitConverter.GetBytes(14 + 12 * tags.Length + outside.Count)
            );
            outside.AddRange(tag.Bytes.Length <= 4 ? [] : [.. tag.Bytes, .. new byte[tag.Bytes.Length % 2]]);
        }

        writer.Write(0);
        writer.Write([.. outside]);
        return stream.ToArray();
    }

    private enum TagCode
    {
        Width = 256,
        Height = 257,
        BitsPerSample = 258,
        Compression = 259,
        Photometric = 262,
        StripOffsets = 273,
        SamplesPerPixel = 277,
        RowsPerStrip = 278,
        StripByteCounts = 279,
        PlanarConfiguration = 284,
        ExtraSamples = 338,
        SampleFormat = 339,
        PixelScale = 33550,
        TiePoint = 33922,
        GeoKeys = 34735,
        GdalMetadata = 42112,
        GdalNoData = 42113,
    }

    private sealed record Tag(TagCode Code, ushort Type, int Count, byte[] Bytes)
    {
        // TIFF's types: 2 is text, 3 and 4 are 16- and 32-bit integers, 12 is float64.
        public static Tag Of<T>(TagCode code, params T[] values)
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
