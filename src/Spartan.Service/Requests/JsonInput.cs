using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Spartan.Service.Requests;

/// <summary>Reads JSON as real clients write it: R's boxed scalars and empty objects, Python's bare NaN, names in any case.</summary>
internal static partial class JsonInput
{
    public static JsonElement Parse(ReadOnlyMemory<byte> utf8, string path)
    {
        // Quoted, these words are missing values in a table and a clear error anywhere else.
        if (utf8.Span.IndexOf("NaN"u8) >= 0 || utf8.Span.IndexOf("Infinity"u8) >= 0)
        {
            utf8 = Encoding.UTF8.GetBytes(
                StringOrBareWord()
                    .Replace(Encoding.UTF8.GetString(utf8.Span), word => word.Value[0] == '"' ? word.Value : $"\"{word.Value}\"")
            );
        }

        try
        {
            // The document borrows the body, which outlives it; its index is left to the collector so that the pool stays small.
            return JsonDocument.Parse(utf8, new JsonDocumentOptions { MaxDepth = 32 }).RootElement;
        }
        catch (JsonException malformed)
        {
            throw new InvalidInputException(path, $"is not valid JSON: {malformed.Message.TrimEnd('.')}");
        }
    }

    /// <summary>The element of a one-element list, or the value itself.</summary>
    public static JsonElement Unbox(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1 ? value[0] : value;

    public static bool IsAbsent(this JsonElement value) =>
        value.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined
        || (value.ValueKind == JsonValueKind.Object && value.GetPropertyCount() == 0);

    public static IEnumerable<JsonElement> Items(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [value];

    public static string Text(this JsonElement value, string path) =>
        value.Unbox().ValueKind == JsonValueKind.String
            ? Decoded(() => value.Unbox().GetString()!, path)
            : throw new InvalidInputException(path, $"must be text, but is {value.Describe()}");

    public static string NameOf(JsonProperty property, string path) => Decoded(() => property.Name, path);

    /// <summary>The member of an object with this name, in this letter case if there is one and else in any; undefined if none.</summary>
    public static JsonElement Member(this JsonElement value, string name, string path)
    {
        (JsonElement found, int rank, bool twice) = (default, 0, false);
        if (value.ValueKind != JsonValueKind.Object)
            return found;
        foreach (JsonProperty property in value.EnumerateObject())
        {
            string given = NameOf(property, path);
            int match =
                given == name ? 2
                : given.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase) ? 1
                : 0;
            if (match > 0 && match >= rank)
                (found, twice, rank) = (property.Value, match == rank, match);
        }

        return twice
            ? throw new InvalidInputException(path, $"has {InvalidInputException.Quote(name)} twice, so it is unclear which is meant")
            : found;
    }

    /// <summary>Reads a finite number, which may be boxed or written as text.</summary>
    public static bool TryNumber(this JsonElement value, string path, out double number)
    {
        number = 0;
        value = value.Unbox();
        return value.ValueKind == JsonValueKind.Number
            ? value.TryGetDouble(out number) && double.IsFinite(number)
            : value.ValueKind == JsonValueKind.String && TryNumber(value.Text(path), out number);
    }

    public static bool TryNumber(ReadOnlySpan<char> text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    public static string Describe(this JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => $"a list of {value.GetArrayLength()}",
            JsonValueKind.Object => "an object",
            JsonValueKind.Undefined => "absent",
            _ => FieldSet.Shorten(value.GetRawText()),
        };

    private static string Decoded(Func<string> read, string path)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(path, "holds text that is not valid Unicode");
        }
    }

    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.?)*"?|NaN|-?Infinity
            """,
        RegexOptions.Singleline
    )]
    private static partial Regex StringOrBareWord();
}
