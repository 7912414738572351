using System.Buffers;
using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>A format that is each array's bare values within a frame, so that its length is known before it is sent.</summary>
internal abstract class BinaryFormat(string name, string contentType) : Format(name, contentType, secondsPerValue: 1.5e-9)
{
    private static readonly Parameter<string> Dtype = Parameter
        .Keyword("dtype", "The type of binary values.", ["float64", "float32"])
        .WithDefault("float64");

    public override Declaration[] Options => [Dtype];

    protected virtual bool IsBigEndian => false;

    public override Encoder Bind(Request request)
    {
        int valueBytes = request.Get(Dtype) == "float32" ? sizeof(float) : sizeof(double);
        return (answer, output) => Write(answer, valueBytes, output);
    }

    /// <summary>The bytes before the values, for a format whose frame is no more than that.</summary>
    protected virtual byte[] Header(ArrayStack arrays, int valueBytes) => [];

    protected virtual Frame FrameOf(Answer answer, int valueBytes) => new(Frame.Part.Of(Header(answer.Arrays!, valueBytes)));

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
            if (IsBigEndian)
                ReverseEach(room[..(count * valueBytes)], valueBytes);
            output.Advance(count * valueBytes);
            values = values[count..];
        }
    }

    private static void ReverseEach(Span<byte> values, int valueBytes)
    {
        if (valueBytes == sizeof(float))
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(values), MemoryMarshal.Cast<byte, int>(values));
        else
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(values), MemoryMarshal.Cast<byte, long>(values));
    }

    /// <summary>Refuses values that narrowing would turn into infinities.</summary>
    private static void RequireFit(ReadOnlySpan<double> values, int valueBytes)
    {
        if (valueBytes == sizeof(float) && Extremes.Of(values).Magnitude > float.MaxValue)
            throw new NotComputableException("The values are beyond the range of float32. Use dtype float64.");
    }

    private void Write(Answer answer, int valueBytes, ResponseBody output)
    {
        ArrayStack arrays = answer.Arrays!;
        // Before the first byte, a fault can still be an error and not a broken connection.
        for (int i = 0; i < arrays.Computed; i++)
            RequireFit(arrays.ArrayAt(i).Span, valueBytes);
        Frame frame = FrameOf(answer, valueBytes);
        long arrayBytes = frame.BeforeEachArray.Length + (long)valueBytes * arrays.Length;
        output.SetLength(frame.Opening.Sum(part => part.Length) + arrayBytes * arrays.Count + frame.Closing.Length);
        foreach (Frame.Part part in frame.Opening)
        {
            if (!output.TrySkip(part.Length))
                part.Write(output);
        }

        for (int i = 0; i < arrays.Count; i++)
        {
            if (output.TrySkip(arrayBytes))
                continue;
            ReadOnlySpan<double> values = arrays.ArrayAt(i).Span;
            if (i >= arrays.Computed)
                RequireFit(values, valueBytes);
            output.Write(frame.BeforeEachArray);
            WriteArray(arrays, values, valueBytes, output);
        }

        output.Write(frame.Closing);
    }
}
