using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Spartan.Service.Tests.Effects;

/// <summary>Reads the binary answers as a client would. Pixels are given in the order of the arrays, with rows from the south.</summary>
internal static class Images
{
    /// <summary>Little-endian values of float64 or float32.</summary>
    public static double[] Floats(ReadOnlySpan<byte> bytes, int bits) =>
        bits == 64
            ? MemoryMarshal.Cast<byte, double>(bytes).ToArray()
            : Array.ConvertAll(MemoryMarshal.Cast<byte, float>(bytes).ToArray(), value => (double)value);

    /// <summary>The values of an npy answer, whose header must state this type.</summary>
    public static double[] NpyValues(Reply reply, int bits)
    {
        int start = 10 + BitConverter.ToUInt16(reply.Ok().Body, 8);
        Assert.Contains($"'descr': '<f{bits / 8}'", Encoding.ASCII.GetString(reply.Body, 0, start));
        return Floats(reply.Body.AsSpan(start), bits);
    }

    public static IEnumerable<double> Rounded(IEnumerable<double> values, int bits) =>
        values.Select(value => bits == 32 ? (float)value : value);

    /// <summary>Each pixel of a gray picture is the nearest of 256 levels from least to most, and the header names those ends.</summary>
    public static void AssertGreys(double[] values, double least, double most, Reply png)
    {
        Checks.AssertClose([least, most], png.Ok().Headers["Spartan-Rescale"].Split(',').Select(Number));
        byte[][] colours = Colours(png);
        Assert.Equal(values.Length, colours.Length);
        double Level(double value) => 255 * Math.Clamp((value - least) / (most - least), 0, 1);
        Assert.InRange(values.Zip(colours, (value, colour) => Math.Abs(Level(value) - colour[0])).Max(), 0, 0.5 + 1e-6);
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The red, green, blue and opacity of each pixel of a palette PNG.</summary>
    public static byte[][] Colours(Reply reply)
    {
        byte[] png = reply.Ok().Body;
        Dictionary<string, byte[]> chunks = [];
        for (int at = 8, length; at < png.Length; at += 12 + length)
        {
            length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(at));
            Assert.Equal(
                Crc32.HashToUInt32(png.AsSpan(at + 4, 4 + length)),
                BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(at + 8 + length))
            );
            chunks.Add(Encoding.ASCII.GetString(png, at + 4, 4), png[(at + 8)..(at + 8 + length)]);
        }

        using var pixels = new MemoryStream();
        using var inflate = new ZLibStream(new MemoryStream(chunks["IDAT"]), CompressionMode.Decompress);
        inflate.CopyTo(pixels);
        byte[][] palette =
            [.. chunks["PLTE"].Chunk(3).Select((colour, i) => (byte[])[.. colour, chunks.GetValueOrDefault("tRNS")?[i] ?? 255])],
            lines = [.. pixels.ToArray().Chunk(1 + BinaryPrimitives.ReadInt32BigEndian(chunks["IHDR"]))];
        foreach (byte[] line in lines)
        {
            // Filter 1 stores each pixel's difference from its left neighbour.
            Assert.Equal(1, line[0]);
            for (int x = 2; x < line.Length; x++)
                line[x] += line[x - 1];
        }

        return [.. lines.Reverse().SelectMany(line => line.Skip(1)).Select(index => palette[index])];
    }
}

/// <summary>A little-endian TIFF, read only by what its directory says.</summary>
internal sealed class GeoTiff(Reply reply)
{
    private readonly byte[] _file = reply.Ok().Body;

    public enum TagCode
    {
        Width = 256,
        Height = 257,
        BitsPerSample = 258,
        StripOffsets = 273,
        SamplesPerPixel = 277,
        RowsPerStrip = 278,
        StripByteCounts = 279,
        PixelScale = 33550,
        TiePoint = 33922,
        GeoKeys = 34735,
        NoData = 42113,
    }

    public int Bits => Whole(TagCode.BitsPerSample);

    public int StripsPerBand => (Whole(TagCode.Height) + Whole(TagCode.RowsPerStrip) - 1) / Whole(TagCode.RowsPerStrip);

    /// <summary>The west and north edges, and a pixel's width and height.</summary>
    public double[] Placement => [.. Tag(TagCode.TiePoint)[3..5], .. Tag(TagCode.PixelScale)[..2]];

    public double ProjectedEpsgCode => Tag(TagCode.GeoKeys).Chunk(4).Single(key => key[0] == 3072)[3];

    /// <summary>Every band in turn.</summary>
    public double[] Values()
    {
        int width = Whole(TagCode.Width),
            height = Whole(TagCode.Height),
            stripRows = Whole(TagCode.RowsPerStrip);
        double[][] strips =
        [
            .. Tag(TagCode.StripOffsets)
                .Zip(Tag(TagCode.StripByteCounts), (offset, bytes) => Images.Floats(_file.AsSpan((int)offset, (int)bytes), Bits)),
        ];
        Assert.Equal(
            Enumerable
                .Range(0, Whole(TagCode.SamplesPerPixel) * StripsPerBand)
                .Select(strip => width * Math.Min(stripRows, height - strip % StripsPerBand * stripRows)),
            strips.Select(strip => strip.Length)
        );
        IEnumerable<double[]> RowsFromTheSouth(double[][] band) => band.SelectMany(strip => strip.Chunk(width)).Reverse();
        return [.. strips.Chunk(StripsPerBand).SelectMany(RowsFromTheSouth).SelectMany(row => row)];
    }

    public double[] Tag(TagCode code)
    {
        int directory = BitConverter.ToInt32(_file, 4);
        int entry = Enumerable
            .Range(0, BitConverter.ToUInt16(_file, directory))
            .Select(i => directory + 2 + 12 * i)
            .Single(at => BitConverter.ToUInt16(_file, at) == (int)code);
        // TIFF's type 2 is text, 3 and 4 are 16- and 32-bit integers, and 12 is float64.
        (int size, Func<int, double> read) = BitConverter.ToUInt16(_file, entry + 2) switch
        {
            2 => (1, at => _file[at]),
            3 => (2, at => BitConverter.ToUInt16(_file, at)),
            4 => (4, at => BitConverter.ToUInt32(_file, at)),
            _ => (8, (Func<int, double>)(at => BitConverter.ToDouble(_file, at))),
        };
        int count = BitConverter.ToInt32(_file, entry + 4),
            start = count * size <= 4 ? entry + 8 : BitConverter.ToInt32(_file, entry + 8);
        return [.. Enumerable.Range(0, count).Select(i => read(start + i * size))];
    }

    private int Whole(TagCode code) => (int)Tag(code)[0];
}
