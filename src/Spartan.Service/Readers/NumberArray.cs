using System.Globalization;
using System.Text;
using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>Numbers from a request, row by row. They belong to the request, which may overwrite them.</summary>
/// <param name="Values">The numbers.</param>
/// <param name="Width">The length of each row, or null for a plain list.</param>
/// <param name="CanNest">Whether the source could have marked rows; a query or raw bytes cannot.</param>
internal sealed record NumberArray(Memory<double> Values, int? Width, bool CanNest)
{
    public int Length => Values.Length;

    /// <summary>Reads a list of numbers, or of equally long lists of numbers.</summary>
    public static NumberArray ReadVectors(Argument given, Work work) =>
        given.Value switch
        {
            JsonSlice json when json.Unbox().Kind == JsonValueKind.String => FromText(json.Utf8Text(given.Path), given.Path, work),
            JsonSlice json => FromJson(json, given.Path, work),
            string text => FromText(Encoding.UTF8.GetBytes(text), given.Path, work),
            var body => ((BinaryNumbers)body).Read(given.Path, work),
        };

    public static Memory<double> ReadList(Argument given, Work work) =>
        ReadVectors(given, work) is { Width: null or 1 } list
            ? list.Values
            : throw given.Invalid("must be a list of numbers, not of lists");

    private static NumberArray FromText(ReadOnlySpan<byte> text, string path, Work work)
    {
        Memory<double> values = work.Rent(text.IsEmpty ? 0 : text.Count((byte)',') + 1, $"Reading {path}");
        MemoryExtensions.SpanSplitEnumerator<byte> items = text.Split((byte)',');
        Span<double> numbers = values.Span;
        for (int i = 0; i < numbers.Length && items.MoveNext(); i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> item = text[items.Current];
            if (!double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out numbers[i]) || !double.IsFinite(numbers[i]))
                throw NotANumber(path, i, UserText.Quote(item));
        }

        return new NumberArray(values, null, CanNest: false);
    }

    private static NumberArray FromJson(JsonSlice json, string path, Work work)
    {
        int? width = json.Items().FirstOrDefault() is { Kind: JsonValueKind.Array } first ? first.Items().Count() : null;
        bool hasRows = width is not (null or 1);
        int rows = 0;
        // Checked before allocating, or one long row and many short ones would claim their product.
        foreach (JsonSlice item in json.Items())
        {
            rows++;
            if (hasRows && (width == 0 || item.Kind != JsonValueKind.Array || item.Items().Count() != width))
                throw new InvalidInputException(path, $"must hold lists of one length, not empty, but item {rows} is {item.Describe()}");
        }

        Memory<double> values = work.Rent(rows * (width ?? 1), $"Reading {path}");
        Span<double> numbers = values.Span;
        int at = 0;
        foreach (JsonSlice number in hasRows ? json.Items().SelectMany(row => row.Items()) : json.Items())
        {
            if (!number.TryNumber(path, out numbers[at]))
                throw NotANumber(path, at / (width ?? 1), number.Describe());
            at++;
        }

        return new NumberArray(values, width, CanNest: true);
    }

    private static InvalidInputException NotANumber(string path, int index, string found) =>
        new(path, $"must hold finite numbers, but item {index + 1} has {found}");
}
