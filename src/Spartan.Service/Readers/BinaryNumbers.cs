using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>A body of bare little-endian float64 values, or a NumPy file of floats or integers with one or two axes.</summary>
internal sealed partial class BinaryNumbers(Memory<byte> body, bool isNpy)
{
    // NumPy's own headers are 128 bytes.
    private const int MaxHeaderBytes = 4096;

    public static ReadOnlySpan<byte> NpyMagic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public NumberArray Read(string path, Work work)
    {
        if (isNpy || body.Span.StartsWith(NpyMagic))
            return ReadNpy(path, work);
        return body.Length % sizeof(double) == 0
            ? new NumberArray(MemoryCast<byte, double>.Of(body), null, CanNest: false)
            : throw new InvalidInputException(path, $"must be whole float64 values of 8 bytes, but the body has {body.Length} bytes");
    }

    private NumberArray ReadNpy(string path, Work work)
    {
        // After the magic come a major and a minor version, and then the header's length: in two bytes for version 1, and else in four.
        ReadOnlySpan<byte> bytes = body.Span;
        if (bytes.Length < 12 || !bytes.StartsWith(NpyMagic) || bytes[6] is < 1 or > 3)
            throw new InvalidInputException(path, "is not an npy file");
        (int start, long length) =
            bytes[6] == 1
                ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]))
                : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]));
        string header =
            length <= Math.Min(MaxHeaderBytes, bytes.Length - start) ? Encoding.Latin1.GetString(bytes.Slice(start, (int)length)) : "";
        Match type = Descr().Match(header),
            shape = Shape().Match(header);
        if (!type.Success || !shape.Success || type.Groups["type"].Value is "f1")
            throw new InvalidInputException(path, "must be a whole npy file of floats or integers, with one or two axes");

        long[] sizes = [.. shape.Groups["size"].Captures.Select(size => long.Parse(size.ValueSpan, CultureInfo.InvariantCulture))];
        (long rows, int? width) = (sizes.Length > 0 ? sizes[0] : 1, sizes.Length > 1 ? (int)sizes[1] : null);
        string kind = type.Groups["type"].Value;
        Memory<byte> data = body[(start + (int)length)..];
        long count = rows * (width ?? 1),
            size = kind[1] - '0';
        if (width == 0 || count * size != data.Length)
            throw new InvalidInputException(path, $"is an npy file of {count} values of {size} bytes, but holds {data.Length} bytes");

        bool bigEndian = type.Groups["order"].Value == ">",
            byColumn = width > 1 && FortranOrder().IsMatch(header);
        if (kind == "f8" && !bigEndian && !byColumn)
            return new NumberArray(MemoryCast<byte, double>.Of(data), width, CanNest: true);
        Memory<double> values = work.Rent((int)count, "Converting the npy file");
        Span<double> numbers = values.Span;
        ReadOnlySpan<byte> stored = data.Span;
        for (int i = 0; i < count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            int place = byColumn ? (int)(i % rows * width!.Value + i / rows) : i;
            numbers[place] = Convert(stored.Slice((int)(i * size), (int)size), kind[0], bigEndian);
        }

        return new NumberArray(values, width, CanNest: true);
    }

    private static double Convert(ReadOnlySpan<byte> bytes, char kind, bool bigEndian)
    {
        (ulong bits, int width) = (StoredNumber.BitsOf(bytes, bigEndian), 8 * bytes.Length);
        return kind switch
        {
            'f' => StoredNumber.AsFloat(bits, width),
            'i' => StoredNumber.AsSigned(bits, width),
            _ => (double)bits,
        };
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=])(?<type>[fiu][1248])['"]""")]
    private static partial Regex Descr();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?:(?<size>[0-9]{1,9})L?\s*(?:,\s*|(?=\)))){0,2}\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*True""")]
    private static partial Regex FortranOrder();
}
