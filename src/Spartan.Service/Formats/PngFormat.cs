using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics.Tensors;
using OxyPlot;
using Spartan.Service.Requests;

namespace Spartan.Service.Formats;

/// <summary>A 2-D grid as a palette PNG, a pixel for each cell and north up. A missing value is transparent.</summary>
internal static class PngFormat
{
    private static readonly Dictionary<string, OxyPalette> Palettes = new()
    {
        ["viridis"] = OxyPalettes.Viridis(256),
        ["magma"] = OxyPalettes.Magma(256),
        ["inferno"] = OxyPalettes.Inferno(256),
        ["plasma"] = OxyPalettes.Plasma(256),
        ["cividis"] = OxyPalettes.Cividis(256),
        ["bwr"] = OxyPalettes.BlueWhiteRed(256),
        ["gray"] = new(Enumerable.Range(0, 256).Select(level => OxyColor.FromRgb((byte)level, (byte)level, (byte)level))),
    };

    public static Field[] Options { get; } =
    [
        new("colormap", FieldKind.Text, "The colours of a png; by default viridis. _r reverses.")
        {
            Choices = [.. Palettes.Keys.SelectMany(name => new[] { name, name + "_r" })],
        },
        new("rescale", FieldKind.Numbers, "The values at the two ends of a png's colours, as min,max."),
    ];

    public static Format Png { get; } = new("png", "image/png", Options, Bind);

    private static Encoder Bind(FieldSet fields)
    {
        string name = fields.Keyword("colormap") ?? "viridis";
        OxyPalette palette = Palettes.TryGetValue(name, out OxyPalette? plain) ? plain : Palettes[name[..^2]].Reverse();
        (double, double)? given = fields.Numbers("rescale")?.Values.ToArray() switch
        {
            null => null,
            [double least, double most] when least < most => (least, most),
            _ => throw fields.Invalid(
                "rescale",
                "must be two numbers, min,max, with min below max; a colormap ending in _r reverses the colours"
            ),
        };
        return (answer, output) =>
            answer.Layers!.Read(values =>
            {
                (double Least, double Most) range = given
                    ?? answer.Rescale
                    ?? (TensorPrimitives.MinNumber(values), TensorPrimitives.MaxNumber(values));
                range = double.IsNaN(range.Least) ? (0, 1) : range;
                output.Headers[SpartanHeaders.Rescale] = $"{range.Least},{range.Most}";
                output.Work.Memory.Reserve(3.0 * values.Length, "The picture");
                Write(values, answer.Layers.Grid.Cells(0), range, palette, output);
            });
    }

    private static void Write(
        ReadOnlySpan<double> values,
        int width,
        (double Least, double Most) range,
        OxyPalette palette,
        ResponseBody output
    )
    {
        // When there are gaps, the last entry of the palette is given up to them.
        bool hasGaps = TensorPrimitives.IsNaNAny(values);
        int top = hasGaps ? 254 : 255;
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0],
            colours = new byte[3 * 256];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), values.Length / width);
        for (int i = 0; i <= top; i++)
        {
            OxyColor colour = palette.Colors[(i * 255 + top / 2) / top];
            (colours[3 * i], colours[3 * i + 1], colours[3 * i + 2]) = (colour.R, colour.G, colour.B);
        }

        using MemoryStream pixels = Compress(values, width, range, top, output.Work.Cancellation);
        byte[] opacity = hasGaps ? [.. Enumerable.Repeat((byte)255, 255), 0] : [];
        output.Headers.ContentLength = 8 + 4 * 12 + header.Length + colours.Length + pixels.Length + (hasGaps ? 12 + opacity.Length : 0);
        output.Write<byte>([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk("IHDR"u8, header, output);
        WriteChunk("PLTE"u8, colours, output);
        if (hasGaps)
            WriteChunk("tRNS"u8, opacity, output);
        WriteChunk("IDAT"u8, pixels.GetBuffer().AsSpan(0, (int)pixels.Length), output);
        WriteChunk("IEND"u8, [], output);
    }

    private static MemoryStream Compress(
        ReadOnlySpan<double> values,
        int width,
        (double Least, double Most) range,
        int top,
        CancellationToken cancellation
    )
    {
        var pixels = new MemoryStream();
        using var deflate = new ZLibStream(
            pixels,
            new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding },
            leaveOpen: true
        );
        // Halves, so that a range as wide as float64 does not overflow. A constant field takes the middle colour.
        double half = range.Most / 2 - range.Least / 2,
            least = range.Least / 2;
        byte[] line = new byte[width + 1];
        // Filter 1 stores each pixel's difference from its left neighbour, which is small in a continuous field.
        line[0] = 1;
        for (int start = values.Length - width; start >= 0; start -= width)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0, left = 0; x < width; x++)
            {
                double value = values[start + x],
                    share = half > 0 ? (value / 2 - least) / half : 0.5;
                int index = double.IsNaN(value) ? 255 : (int)(double.ClampNative(share, 0, 1) * top + 0.5);
                (line[x + 1], left) = ((byte)(index - left), index);
            }

            deflate.Write(line);
        }

        return pixels;
    }

    private static void WriteChunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data, ResponseBody output)
    {
        var crc = new Crc32();
        crc.Append(type);
        crc.Append(data);
        Span<byte> word = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(word, data.Length);
        output.Write<byte>(word);
        output.Write(type);
        output.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(word, crc.GetCurrentHashAsUInt32());
        output.Write<byte>(word);
    }
}
