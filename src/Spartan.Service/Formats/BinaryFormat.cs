using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>A format that is a header and then each array's little-endian values, so that its length is known before it is sent.</summary>
internal abstract class BinaryFormat(string name, string contentType) : Format(name, contentType, secondsPerValue: 1.5e-9)
{
    private static readonly Parameter<string> Dtype = Parameter
        .Keyword("dtype", "The type of binary values.", ["float64", "float32"])
        .WithDefault("float64");

    public override Declaration[] Options => [Dtype];

    public override Encoder Bind(Request request)
    {
        int valueBytes = request.Get(Dtype) == "float32" ? sizeof(float) : sizeof(double);
        return (answer, output) => Write(answer.Arrays!, valueBytes, output);
    }

    protected abstract byte[] Header(ArrayStack arrays, int valueBytes);

    protected virtual void WriteArray(ArrayStack arrays, ReadOnlySpan<double> values, int valueBytes, ResponseBody output)
    {
        while (!values.IsEmpty)
        {
            Span<byte> room = output.GetSpan(valueBytes);
            int count = Math.Min(values.Length, room.Length / valueBytes);
            if (valueBytes == sizeof(float))
                TensorPrimitives.ConvertTruncating(values[..count], MemoryMarshal.Cast<byte, float>(room));
            else
                MemoryMarshal.AsBytes(values[..count]).CopyTo(room);
            output.Advance(count * valueBytes);
            values = values[count..];
        }
    }

    /// <summary>Refuses values that narrowing would turn into infinities.</summary>
    private static void RequireFit(ReadOnlySpan<double> values, int valueBytes)
    {
        if (valueBytes == sizeof(float) && !values.IsEmpty && Math.Abs(TensorPrimitives.MaxMagnitudeNumber(values)) > float.MaxValue)
            throw new NotComputableException("The values are beyond the range of float32. Use dtype float64.");
    }

    private void Write(ArrayStack arrays, int valueBytes, ResponseBody output)
    {
        // Before the first byte, a fault can still be an error and not a broken connection.
        for (int i = 0; i < arrays.Computed; i++)
            RequireFit(arrays.ArrayAt(i).Span, valueBytes);
        byte[] header = Header(arrays, valueBytes);
        long arrayBytes = (long)valueBytes * arrays.Length;
        output.SetLength(header.Length + arrayBytes * arrays.Count);
        output.Write(header);
        for (int i = 0; i < arrays.Count; i++)
        {
            if (output.TrySkip(arrayBytes))
                continue;
            ReadOnlySpan<double> values = arrays.ArrayAt(i).Span;
            if (i >= arrays.Computed)
                RequireFit(values, valueBytes);
            WriteArray(arrays, values, valueBytes, output);
        }
    }
}
