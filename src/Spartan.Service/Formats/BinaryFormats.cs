using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using Spartan.Service.Requests;

namespace Spartan.Service.Formats;

/// <summary>Bare little-endian values, and the same after NumPy's header.</summary>
internal static class BinaryFormats
{
    public static Field Dtype { get; } =
        new("dtype", FieldKind.Text, "The type of binary values; by default float64.") { Choices = ["float64", "float32"] };

    public static Format Npy { get; } = new("npy", "application/x-npy", [Dtype], fields => Bind(fields, withHeader: true));

    public static Format Raw { get; } = new("raw", "application/octet-stream", [Dtype], fields => Bind(fields, withHeader: false));

    /// <summary>The bytes of each value.</summary>
    public static int ValueSize(FieldSet fields) => fields.Keyword(Dtype.Name) == "float32" ? 4 : 8;

    /// <summary>Refuses values that narrowing would turn into infinities. Called before they are written, it can still be a 422.</summary>
    public static void RequireFit(ReadOnlySpan<double> values, int size)
    {
        if (size == 4 && !values.IsEmpty && Math.Abs(TensorPrimitives.MaxMagnitudeNumber(values)) > float.MaxValue)
            throw new NotComputableException("The values are beyond the range of float32. Use dtype float64.");
    }

    public static void WriteValues(ReadOnlySpan<double> values, int size, ResponseBody output)
    {
        while (!values.IsEmpty)
        {
            Span<byte> room = output.GetSpan(size);
            int count = Math.Min(values.Length, room.Length / size);
            if (size == 4)
                TensorPrimitives.ConvertTruncating(values[..count], MemoryMarshal.Cast<byte, float>(room));
            else
                MemoryMarshal.AsBytes(values[..count]).CopyTo(room);
            output.Advance(count * size);
            values = values[count..];
        }
    }

    private static Encoder Bind(FieldSet fields, bool withHeader)
    {
        int size = ValueSize(fields);
        return (answer, output) =>
        {
            Layers layers = answer.Layers!;
            byte[] header = withHeader ? NpyHeader(layers.FullShape, size) : [];
            output.Headers.ContentLength = header.Length + (long)size * layers.Length * layers.Count;
            layers.Read(values =>
            {
                RequireFit(values, size);
                output.Write(header);
                header = [];
                WriteValues(values, size, output);
            });
        };
    }

    // Version 1.0, padded so that the values start on a multiple of 64 bytes.
    private static byte[] NpyHeader(int[] shape, int size)
    {
        string text =
            $"{{'descr': '<f{size}', 'fortran_order': False, 'shape': ({string.Join(", ", shape)}{(shape.Length == 1 ? "," : "")}), }}";
        text = text.PadRight((text.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        return [.. BinaryNumbers.NpyMagic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }
}
