using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Primitives;
using Spartan.Service.Hosting;
using Spartan.Service.Tables;

namespace Spartan.Service.Requests;

/// <summary>Gathers a request's fields from its body and its query into one tree, so that one binder serves both.</summary>
internal static class RequestReader
{
    public static FieldSet Read(ComputeRoute route, HttpRequest http, RequestBody body, MemoryBudget memory)
    {
        var fields = new FieldSet(route.Fields, "");
        if (!body.Memory.IsEmpty)
            ReadBody(route, http, body.Memory, fields, memory);
        ReadQuery(http.Query, fields);
        return fields;
    }

    private static void ReadBody(ComputeRoute route, HttpRequest http, Memory<byte> bytes, FieldSet fields, MemoryBudget memory)
    {
        if (http.Headers.ContentEncoding.Count > 0 && http.Headers.ContentEncoding != "identity")
            throw new InvalidInputException("body", "must not be compressed: send it with no Content-Encoding");
        string type = (http.ContentType ?? "").Split(';')[0].Trim().ToLowerInvariant();
        if (type.StartsWith("multipart/", StringComparison.Ordinal))
            throw new InvalidInputException("body", "must be the JSON or the file itself, not a form: with curl, use --data-binary @file");
        bool takesTable = route.BodyField?.Kind == FieldKind.Table;
        if (!takesTable && route.BodyField is not null && type is "application/octet-stream" or "application/x-npy")
        {
            fields.Set(route.BodyField, BinaryNumbers.Read(bytes, route.BodyField.Name, type == "application/x-npy", memory));
            return;
        }

        memory.Reserve(2.0 * bytes.Length, "Reading the body");
        ReadOnlyMemory<byte> text = TextDecoder.ToUtf8(bytes, http.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"'));
        ReadOnlySpan<byte> start = text.Span.TrimStart(" \t\r\n"u8);
        if (takesTable && !type.EndsWith("json", StringComparison.Ordinal) && (type == "text/csv" || start is not [(byte)'{' or (byte)'[', ..]))
        {
            memory.Reserve(2.0 * text.Length + 200.0 * Math.Max(text.Span.Count((byte)'\n'), text.Span.Count((byte)'\r')), "Reading the table");
            fields.Set(route.BodyField!, new CsvTable(Encoding.UTF8.GetString(text.Span)));
            return;
        }

        // The parser's index takes 12 bytes a token, and grows by doubling; what is read from it takes as much again.
        memory.Reserve(64.0 * (text.Span.Count((byte)',') + text.Span.Count((byte)':') + text.Span.Count((byte)'[')), "Reading the JSON");
        JsonElement json = JsonInput.Parse(text, "body");
        if (takesTable && (type == "application/geo+json" || json.ValueKind == JsonValueKind.Array || GeoJsonTable.Is(json)))
            fields.Set(route.BodyField!, json);
        else
            fields.Merge(json);
    }

    private static void ReadQuery(IQueryCollection query, FieldSet fields)
    {
        List<(string, string)> unknown = [];
        foreach ((string name, StringValues values) in query.Where(pair => !pair.Key.Equals(ApiKeys.QueryName, StringComparison.OrdinalIgnoreCase)))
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

    private static IEnumerable<Field> Flatten(Field[] known) => known.Concat(known.Where(field => field.Kind == FieldKind.Group).SelectMany(group => Flatten(group.Members)));

    /// <summary>The groups that lead to a flat name, and then its field.</summary>
    private static Field[]? Locate(Field[] known, string name, bool preferNested)
    {
        Field[]? own = known.FirstOrDefault(field => field.Is(name)) is { } found ? [found] : null;
        Field[]? nested = known.Where(field => field.Kind == FieldKind.Group)
            .Select(group => Locate(group.Members, name, preferNested) is { } rest ? (Field[])[group, .. rest] : null).FirstOrDefault(path => path is not null);
        return preferNested ? nested ?? own : own ?? nested;
    }
}
