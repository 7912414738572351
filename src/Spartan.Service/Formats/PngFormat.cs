using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Text;
using OxyPlot;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>A 2-D grid as a palette PNG, a pixel for each cell and north up. A missing value is transparent.</summary>
internal sealed class PngFormat() : Format("png", "image/png", secondsPerValue: 8e-9)
{
    private const int LastIndex = ColorScale.Colors - 1;

    // A chunk has its length, its type and a checksum besides its data.
    private const int ChunkFrameBytes = 12;

    public override Declaration[] Options => ColorScale.Options;

    public override Declaration[] Headers => [SpartanHeaders.Rescale];

    public override bool HoldsSeveralArrays(Places places) => false;

    public override void RequireHolds(Places places, int arrays)
    {
        RequireMap(places);
        if (arrays > 1)
            throw new InvalidInputException("realizations", "must be 1 for a png; firstRealization picks which");
    }

    public override Encoder Bind(Request request)
    {
        var colors = ColorScale.Read(request);
        return (answer, output) =>
        {
            ReadOnlySpan<double> values = answer.Arrays!.ArrayAt(0).Span;
            (double Minimum, double Maximum) range = colors.Ends ?? answer.Rescale ?? RangeOf(values);
            output.Headers[SpartanHeaders.Rescale.Name] = $"{range.Minimum},{range.Maximum}";
            // Up to a byte a pixel, in a stream that holds its old buffer beside one of twice the size as it grows.
            output.Work.Memory.Reserve(3.0 * values.Length, "The picture");
            Write(values, answer.Arrays.Grid!.Cells(0), range, colors.Palette, output);
        };
    }

    /// <summary>A picture with no value at all still needs a range for its header.</summary>
    private static (double, double) RangeOf(ReadOnlySpan<double> values) =>
        Extremes.Of(values) is (not double.NaN and var minimum, var maximum) ? (minimum, maximum) : (0, 1);

    private static void Write(
        ReadOnlySpan<double> values,
        int width,
        (double Minimum, double Maximum) range,
        OxyPalette palette,
        ResponseBody output
    )
    {
        // When there are gaps, the last entry of the palette is given up to them.
        bool hasGaps = TensorPrimitives.IsNaNAny(values);
        int lastColor = hasGaps ? LastIndex - 1 : LastIndex;
        // After the width and the height: 8 bits a pixel, colours from a palette, and the standard's only methods.
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0],
            colors = new byte[3 * ColorScale.Colors];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), values.Length / width);
        for (int i = 0; i <= lastColor; i++)
        {
            OxyColor color = palette.Colors[(i * LastIndex + lastColor / 2) / lastColor];
            (colors[3 * i], colors[3 * i + 1], colors[3 * i + 2]) = (color.R, color.G, color.B);
        }

        using MemoryStream pixels = Compress(values, width, range, lastColor, output.Work.Cancellation);
        List<(string Type, ReadOnlyMemory<byte> Data)> chunks = [("IHDR", header), ("PLTE", colors)];
        if (hasGaps)
            chunks.Add(("tRNS", (byte[])[.. Enumerable.Repeat(byte.MaxValue, LastIndex), 0]));
        chunks.AddRange(("IDAT", pixels.GetBuffer().AsMemory(0, (int)pixels.Length)), ("IEND", default));

        byte[] signature = [0x89, .. "PNG\r\n\u001A\n"u8];
        output.SetLength(signature.Length + chunks.Sum(chunk => ChunkFrameBytes + (long)chunk.Data.Length));
        output.Write(signature);
        foreach ((string type, ReadOnlyMemory<byte> data) in chunks)
            WriteChunk(Encoding.ASCII.GetBytes(type), data.Span, output);
    }

    private static MemoryStream Compress(
        ReadOnlySpan<double> values,
        int width,
        (double Minimum, double Maximum) range,
        int lastColor,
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
        double halfWidth = range.Maximum / 2 - range.Minimum / 2,
            halfMinimum = range.Minimum / 2;
        byte[] line = new byte[width + 1];
        // Filter 1 stores each pixel's difference from its left neighbour, which is small in a continuous field.
        line[0] = 1;
        for (int start = values.Length - width; start >= 0; start -= width)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0, left = 0; x < width; x++)
            {
                double value = values[start + x],
                    share = halfWidth > 0 ? (value / 2 - halfMinimum) / halfWidth : 0.5;
                int index = double.IsNaN(value) ? LastIndex : (int)(double.ClampNative(share, 0, 1) * lastColor + 0.5);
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
