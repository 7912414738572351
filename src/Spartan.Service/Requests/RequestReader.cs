using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Primitives;
using Spartan.Service.Hosting;
using Spartan.Service.Tables;

namespace Spartan.Service.Requests;

/// <summary>Gathers a request's fields from its body and its query into one tree, so that one binder serves both.</summary>
internal static class RequestReader
{
    // A row's numbers are copied a few times on their way to a model. The JSON parser's index takes 12 bytes a token, and doubles.
    private const int BytesPerRow = 200,
        BytesPerToken = 64;

    public static FieldSet Read(ComputeRoute route, HttpRequest http, RequestBody body, MemoryBudget memory)
    {
        var fields = new FieldSet(route.Fields, "");
        string type = MediaTypeOf(http);
        if (route.BodyField is { Kind: not FieldKind.Table } numbers && type is "application/octet-stream" or "application/x-npy")
            fields.Set(numbers, BinaryNumbers.Read(body.Memory, numbers.Name, isNpy: type == "application/x-npy", memory));
        else if (!body.Memory.IsEmpty)
            ReadText(body.Memory, type, http, fields, route.BodyField?.Kind == FieldKind.Table ? route.BodyField : null, memory);
        ReadQuery(http.Query, fields);
        return fields;
    }

    private static string MediaTypeOf(HttpRequest http)
    {
        if (http.Headers.ContentEncoding.Count > 0 && http.Headers.ContentEncoding != "identity")
            throw new InvalidInputException("body", "must not be compressed: send it with no Content-Encoding");
        // A client may set a content type for a whole session, but a GET has no body for it to describe.
        string type = HttpMethods.IsPost(http.Method) ? (http.ContentType ?? "").Split(';')[0].Trim().ToLowerInvariant() : "";
        if (type.StartsWith("multipart/", StringComparison.Ordinal))
            throw new InvalidInputException("body", "must be the JSON or the file itself, not a form: with curl, use --data-binary @file");
        return type;
    }

    /// <summary>Reads JSON fields, or on a route that takes a table, the table. A vague content type is settled by the content.</summary>
    private static void ReadText(Memory<byte> bytes, string type, HttpRequest http, FieldSet fields, Field? table, MemoryBudget memory)
    {
        memory.Reserve(2.0 * bytes.Length, "Reading the body");
        ReadOnlyMemory<byte> text = TextDecoder.ToUtf8(bytes, http.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"'));
        double Count(char mark) => text.Span.Count((byte)mark);

        bool startsAsJson = text.Span.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];
        bool isJson = type.EndsWith("json", StringComparison.Ordinal) || (startsAsJson && type != "text/csv");
        if (table is not null && !isJson)
        {
            memory.Reserve(2.0 * text.Length + BytesPerRow * Math.Max(Count('\n'), Count('\r')), "Reading the table");
            fields.Set(table, new CsvTable(Encoding.UTF8.GetString(text.Span)));
            return;
        }

        memory.Reserve(BytesPerToken * (Count(',') + Count(':') + Count('[')), "Reading the JSON");
        JsonElement json = JsonInput.Parse(text, "body");
        if (table is not null && (type == "application/geo+json" || json.ValueKind == JsonValueKind.Array || GeoJsonTable.Is(json)))
            fields.Set(table, json);
        else
            fields.Merge(json);
    }

    private static void ReadQuery(IQueryCollection query, FieldSet fields)
    {
        List<(string, string)> unknown = [];
        foreach (
            (string name, StringValues values) in query.Where(pair =>
                !pair.Key.Equals(ApiKeys.QueryName, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            // Beside a ratio, an azimuth is the model's, even on a route that has one of its own.
            bool nested = name.Equals("azimuth", StringComparison.OrdinalIgnoreCase) && query.ContainsKey("ratio");
            if (Locate(fields.Known, name, nested) is not { } path)
            {
                unknown.Add((FieldSet.Shorten(name), Spelling.UnknownField(name, Flatten(fields.Known).Select(field => field.Name))));
                continue;
            }

            string text = values.ToString().Trim();
            bool isJson = text is ['{' or '[', ..] && path[^1].Kind != FieldKind.Text;
            FieldSet owner = path[..^1].Aggregate(fields, (set, group) => set.Open(group));
            owner.Set(path[^1], isJson ? JsonInput.Parse(Encoding.UTF8.GetBytes(text), owner.PathOf(path[^1].Name)) : text);
        }

        if (unknown.Count > 0)
            throw new InvalidInputException(unknown);
    }

    private static IEnumerable<Field> Flatten(Field[] known) =>
        known.Concat(known.Where(field => field.Kind == FieldKind.Group).SelectMany(group => Flatten(group.Members)));

    /// <summary>The groups that lead to a flat name, and then its field.</summary>
    private static Field[]? Locate(Field[] known, string name, bool preferNested)
    {
        Field[]? own = known.FirstOrDefault(field => field.Is(name)) is { } found ? [found] : null;
        Field[]? nested = known
            .Where(field => field.Kind == FieldKind.Group)
            .Select(group => Locate(group.Members, name, preferNested) is { } rest ? (Field[])[group, .. rest] : null)
            .FirstOrDefault(path => path is not null);
        return preferNested ? nested ?? own : own ?? nested;
    }
}
