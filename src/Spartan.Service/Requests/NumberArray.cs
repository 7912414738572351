using System.Runtime.InteropServices;
using System.Text.Json;

namespace Spartan.Service.Requests;

/// <summary>Numbers from a request, row by row. They are kept as bytes, so that a binary body is used where it lies.</summary>
/// <param name="Width">The length of each row, or null for a plain list.</param>
/// <param name="CanNest">Whether the source could have marked rows; a query or raw bytes cannot.</param>
/// <param name="Bytes">The numbers, as float64.</param>
internal sealed record NumberArray(Memory<byte> Bytes, int? Width, bool CanNest)
{
    public Span<double> Values => MemoryMarshal.Cast<byte, double>(Bytes.Span);

    public int Length => Bytes.Length / sizeof(double);

    public static NumberArray Allocate(long length, int? width, bool canNest) =>
        length <= 1 << 27
            ? new(new byte[length * sizeof(double)], width, canNest)
            : throw new LimitExceededException("maxValues", $"A list of {length} numbers is past maxValues. Split the request.");

    public static NumberArray FromText(string text, string path)
    {
        string[] items = text.Length == 0 ? [] : text.Split(',');
        NumberArray array = Allocate(items.Length, null, canNest: false);
        for (int i = 0; i < items.Length; i++)
        {
            if (!JsonInput.TryNumber(items[i], out array.Values[i]))
                throw NotANumber(path, i, InvalidInputException.Quote(items[i]));
        }

        return array;
    }

    public static NumberArray FromJson(JsonElement json, string path)
    {
        int rows = json.ValueKind == JsonValueKind.Array ? json.GetArrayLength() : 1,
            row = 0,
            at = 0;
        int? width = json.Items().FirstOrDefault() is { ValueKind: JsonValueKind.Array } first ? first.GetArrayLength() : null;
        // Checked before allocating, or one long row and many short ones would claim their product.
        foreach (JsonElement item in width is null or 1 ? [] : json.Items())
        {
            if (width == 0 || item.ValueKind != JsonValueKind.Array || item.GetArrayLength() != width)
                throw new InvalidInputException(path, $"must hold lists of one length, not empty, but item {row + 1} is {item.Describe()}");
            row++;
        }

        NumberArray array = Allocate((long)rows * (width ?? 1), width, canNest: true);
        Span<double> values = array.Values;
        foreach (JsonElement number in width is null or 1 ? json.Items() : json.Items().SelectMany(item => item.Items()))
        {
            if (!number.TryNumber(path, out values[at++]))
                throw NotANumber(path, (at - 1) / (width ?? 1), number.Describe());
        }

        return array;
    }

    private static InvalidInputException NotANumber(string path, int index, string found) =>
        new(path, $"must hold finite numbers, but item {index + 1} has {found}");
}
