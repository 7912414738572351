using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Pipeline;

/// <summary>A multipart form. Its parts are read as a query is, except that a large input is used where it lies in the body.</summary>
internal static class FormBody
{
    // Far more than any route has parameters.
    private const int MaxParts = 256;

    // Only large inputs can be longer.
    private const int MaxTextBytes = 1 << 16;

    // RFC 2046 allows no more.
    private const int MaxBoundaryLength = 70;

    public static void AddTo(Arguments arguments, Memory<byte> body, HttpRequest http, Work work)
    {
        Dictionary<string, StringValues> texts = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, Upload part, bool isFile) in Parts(body, http, work))
        {
            Declaration? parameter = arguments.Known.FirstOrDefault(known => known.Is(name));
            if (parameter is { TakesFiles: true } or { Kind: ValueKind.Numbers or ValueKind.Vectors })
                arguments.Set(parameter, LargeInput(parameter, part, isFile, work));
            else
                texts[name] = StringValues.Concat(texts.GetValueOrDefault(name), TextOf(part, name, arguments, work));
        }

        FlatQuery.AddTo(arguments, new QueryCollection(texts), work.Cancellation);
    }

    /// <summary>
    /// The value of a part that may be large. Numbers come as JSON, as a NumPy file, or on one line with commas between. Where the
    /// parameter takes files, one line that was not sent as a file is a name or a keyword, and anything else is a file.
    /// </summary>
    private static object LargeInput(Declaration parameter, Upload part, bool isFile, Work work)
    {
        bool takesNumbers = parameter.Kind is ValueKind.Numbers or ValueKind.Vectors or ValueKind.Places;
        if (takesNumbers && part.Bytes.Span.StartsWith(BinaryNumbers.NpyMagic))
            return new BinaryNumbers(part.Bytes, isNpy: true);
        if (parameter.TakesFiles && FileContent.IsBinary(part.Bytes.Span))
            return part;
        Memory<byte> text = TextDecoder.ToUtf8(part.Bytes, part.Charset, work);
        ReadOnlySpan<byte> trimmed = text.Span.Trim(JsonText.Blanks);
        if (JsonText.Starts(trimmed))
            return JsonText.Parse(text, parameter.Name, work.Cancellation);
        if (parameter.TakesFiles && ((isFile && !takesNumbers) || trimmed.ContainsAny((byte)'\n', (byte)'\r')))
            return new Upload(text);
        // Two bytes a character for the string, and one for when it is read as UTF-8 again.
        work.Memory.Reserve(3.0 * trimmed.Length, $"Reading {parameter.Name}");
        return Encoding.UTF8.GetString(trimmed);
    }

    private static string TextOf(Upload part, string name, Arguments arguments, Work work) =>
        part.Bytes.Length <= MaxTextBytes
            ? Encoding.UTF8.GetString(TextDecoder.ToUtf8(part.Bytes, part.Charset, work).Span)
            : throw new InvalidInputException(
                UserText.Shorten(name),
                $"is {part.Bytes.Length} bytes long, but only these can be files: "
                    + string.Join(", ", arguments.Known.Where(known => known.TakesFiles).Select(known => known.Name).DefaultIfEmpty("none"))
            );

    /// <summary>A browser sends an empty part for a file that was not chosen, which is left out.</summary>
    private static List<(string Name, Upload Part, bool IsFile)> Parts(Memory<byte> body, HttpRequest http, Work work)
    {
        static InvalidInputException Malformed(string problem) => new("body", $"is not a whole multipart form: {problem}");
        string boundary = HeaderUtilities.RemoveQuotes(http.GetTypedHeaders().ContentType?.Boundary ?? "").Value ?? "";
        if (boundary.Length is 0 or > MaxBoundaryLength)
            throw Malformed("its Content-Type must name the boundary, so let the client set that header");

        List<(string, Upload, bool)> parts = [];
        using var stream = new UploadStream(body, work.Cancellation);
        var reader = new MultipartReader(boundary, stream);
        try
        {
            // The bytes are in memory, so none of these tasks waits.
            for (int count = 1; reader.ReadNextSectionAsync().GetAwaiter().GetResult() is { } section; count++)
            {
                ContentDispositionHeaderValue? disposition = section.GetContentDispositionHeader();
                if (count > MaxParts || HeaderUtilities.RemoveQuotes(disposition?.Name ?? "").Value is not [_, ..] name)
                    throw Malformed($"it can have up to {MaxParts} parts, and each needs a name");
                section.Body.DrainAsync(work.Cancellation).GetAwaiter().GetResult();
                _ = MediaTypeHeaderValue.TryParse(section.ContentType, out MediaTypeHeaderValue? type);
                var part = new Upload(
                    body.Slice((int)section.BaseStreamOffset!.Value, (int)section.Body.Length),
                    type?.Charset.Value?.Trim('"')
                );
                if (!part.Bytes.IsEmpty || disposition!.FileName.Value != "")
                    parts.Add((name, part, disposition!.IsFileDisposition()));
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw Malformed("a part's headers are too long, or a boundary is missing");
        }

        return parts;
    }
}
