using System.Diagnostics;
using System.Numerics;
using System.Text;

namespace Spartan.Service.Formats;

internal enum NetCdfType
{
    Text = 2,
    Int32 = 4,
    Float32 = 5,
    Float64 = 6,
}

/// <summary>A variable of a NetCDF file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">The type of its numbers.</param>
/// <param name="Dimensions">Its dimensions, the slowest first; none for a scalar.</param>
/// <param name="Attributes">Each is a string, an int, a float, a double or an array of doubles.</param>
internal sealed record NetCdfVariable(
    string Name,
    NetCdfType Type,
    (string Name, int Length)[] Dimensions,
    (string Name, object Value)[] Attributes
)
{
    public int ValueBytes => Type == NetCdfType.Float64 ? sizeof(double) : sizeof(int);

    public long Count => Dimensions.Aggregate(1L, (count, dimension) => count * dimension.Length);

    public long Bytes => Count * ValueBytes;
}

/// <summary>
/// The header of a classic NetCDF file with 64-bit offsets (CDF-2) and no record dimension. The variables' values are to follow it
/// in their order. All numbers are big-endian, and text is padded to a multiple of four bytes.
/// </summary>
internal sealed class NetCdfHeader
{
    /// <summary>The most that a variable may hold, unless it is the last in its file.</summary>
    public const long MaxVariableBytes = (1L << 32) - Alignment;

    private const int Alignment = 4;

    private readonly List<byte> _bytes = [.. "CDF\u0002"u8];

    private NetCdfHeader((string Name, object Value)[] attributes, NetCdfVariable[] variables, long offset)
    {
        const int Records = 0;
        (string Name, int Length)[] dimensions = [.. variables.SelectMany(variable => variable.Dimensions).Distinct()];
        Add(Records);
        AddList(ListTag.Dimensions, dimensions, dimension =>
        {
            AddText(dimension.Name);
            Add(dimension.Length);
        });
        AddList(ListTag.Attributes, attributes, AddAttribute);
        AddList(ListTag.Variables, variables, variable =>
        {
            AddText(variable.Name);
            AddCounted(variable.Dimensions, dimension => Add(Array.IndexOf(dimensions, dimension)));
            AddList(ListTag.Attributes, variable.Attributes, AddAttribute);
            Add((int)variable.Type);
            // All ones stand for a size that does not fit, which a reader then works out from the dimensions.
            Add(uint.CreateSaturating(variable.Bytes));
            Add(offset);
            offset += variable.Bytes;
        });
    }

    private enum ListTag
    {
        Empty = 0,
        Dimensions = 10,
        Variables = 11,
        Attributes = 12,
    }

    // The header's length does not depend on the offsets in it.
    public static byte[] Of((string Name, object Value)[] attributes, NetCdfVariable[] variables) =>
        [.. new NetCdfHeader(attributes, variables, offset: new NetCdfHeader(attributes, variables, offset: 0)._bytes.Count)._bytes];

    private void AddAttribute((string Name, object Value) attribute)
    {
        AddText(attribute.Name);
        switch (attribute.Value)
        {
            case string text:
                Add((int)NetCdfType.Text);
                AddText(text);
                break;
            case int number:
                AddNumbers(NetCdfType.Int32, [number]);
                break;
            case float number:
                AddNumbers(NetCdfType.Float32, [BitConverter.SingleToInt32Bits(number)]);
                break;
            case double number:
                AddNumbers(NetCdfType.Float64, [BitConverter.DoubleToInt64Bits(number)]);
                break;
            case double[] numbers:
                AddNumbers(NetCdfType.Float64, [.. numbers.Select(BitConverter.DoubleToInt64Bits)]);
                break;
            default:
                throw new UnreachableException($"NetCDF has no type for {attribute.Name}.");
        }
    }

    private void AddNumbers<T>(NetCdfType type, T[] bits)
        where T : IBinaryInteger<T>
    {
        Add((int)type);
        AddCounted(bits, Add);
    }

    private void AddList<T>(ListTag tag, T[] items, Action<T> addItem)
    {
        Add((int)(items.Length == 0 ? ListTag.Empty : tag));
        AddCounted(items, addItem);
    }

    private void AddCounted<T>(T[] items, Action<T> addItem)
    {
        Add(items.Length);
        Array.ForEach(items, addItem);
    }

    private void AddText(string text)
    {
        AddCounted(Encoding.UTF8.GetBytes(text), _bytes.Add);
        while (_bytes.Count % Alignment != 0)
            _bytes.Add(0);
    }

    private void Add<T>(T number)
        where T : IBinaryInteger<T>
    {
        Span<byte> bytes = stackalloc byte[number.GetByteCount()];
        number.WriteBigEndian(bytes);
        _bytes.AddRange(bytes);
    }
}
