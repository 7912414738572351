using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Pipeline;

/// <summary>Gathers a request's arguments from its body, its query and its path, so that a route reads them one way.</summary>
internal static class RequestReader
{
    public static Arguments Read(ComputeRoute route, HttpRequest http, Memory<byte> sent, LimitSettings limits, Work work)
    {
        var arguments = new Arguments(route.InQueryOrBody, "");
        Memory<byte> body = Unpacked(sent, http, limits, work);
        // A client may set a content type for a whole session, but a GET has no body for it to describe.
        string type = HttpMethods.IsPost(http.Method) ? (http.ContentType ?? "").Split(';')[0].Trim().ToLowerInvariant() : "";
        if (type.StartsWith("multipart/", StringComparison.Ordinal))
            FormBody.AddTo(arguments, body, http, work);
        else if (route.BodyParameter is { Kind: not ValueKind.Table } numbers && type is "application/octet-stream" or "application/x-npy")
            arguments.Set(numbers, new BinaryNumbers(body, isNpy: type == "application/x-npy"));
        else if (route.BodyParameter is { Kind: ValueKind.Table } table && FileContent.IsBinary(body.Span))
            arguments.Set(table, new Upload(body, CharsetOf(http)));
        else if (!body.IsEmpty)
            AddText(arguments, TextDecoder.ToUtf8(body, CharsetOf(http), work), type, route, work);

        // Caches know a tile by its URL, and TileJSON hands its URL on, so nothing else may change either.
        if (!route.Methods.Contains(HttpMethods.Post) && !arguments.IsEmpty)
        {
            throw new InvalidInputException(
                "body",
                "must be empty, since this answer depends on its URL alone: put its fields in the query"
            );
        }

        FlatQuery.AddTo(arguments, http.Query, work.Cancellation);
        foreach (Declaration part in route.InPath)
            arguments.Set(part, http.RouteValues[part.Name]!);
        return arguments;
    }

    private static string? CharsetOf(HttpRequest http) => http.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"');

    private static Memory<byte> Unpacked(Memory<byte> body, HttpRequest http, LimitSettings limits, Work work) =>
        http.Headers.ContentEncoding.ToString().Trim().ToLowerInvariant() switch
        {
            "" or "identity" => body,
            "gzip" or "x-gzip" => body.IsEmpty ? body : Gzip.Unpack(body, "body", limits, work),
            var other => throw new InvalidInputException(
                "body",
                $"has the Content-Encoding {UserText.Quote(other)}: send it as gzip, or with none"
            ),
        };

    /// <summary>Adds JSON arguments, or on a route that takes a table, the table. A vague content type is settled by the content.</summary>
    private static void AddText(Arguments arguments, Memory<byte> text, string type, ComputeRoute route, Work work)
    {
        Declaration? table = route.BodyParameter?.Kind == ValueKind.Table ? route.BodyParameter : null;
        bool startsAsJson = JsonText.Starts(text.Span);
        bool isJson = type.EndsWith("json", StringComparison.Ordinal) || (startsAsJson && type != "text/csv");
        if (table is not null && !isJson)
        {
            arguments.Set(table, startsAsJson ? new DelimitedText(text) : new Upload(text));
            return;
        }

        JsonSlice json = JsonText.Parse(text, "body", work.Cancellation);
        if (
            table is not null
            && (type == "application/geo+json" || json.Kind == JsonValueKind.Array || GeoJson.IsCollection(json, table.Name))
        )
        {
            arguments.Set(table, json);
        }
        else
        {
            arguments.Merge(json);
        }
    }
}
