using Microsoft.Net.Http.Headers;
using Spartan.Geometry;
using Spartan.Service.Requests;

namespace Spartan.Service.Formats;

internal delegate void Encoder(Answer answer, ResponseBody output);

/// <summary>An output format: its names, the fields that steer it, and how it reads those into an encoder.</summary>
internal sealed record Format(string Name, string ContentType, Field[] Options, Func<FieldSet, Encoder> Bind)
{
    /// <summary>The formats that any array can take.</summary>
    public static Format[] ForArrays { get; } = [JsonFormat.Json, CsvFormat.Csv, BinaryFormats.Npy, BinaryFormats.Raw];

    /// <summary>The formats that need a 2-D grid.</summary>
    public static Format[] ForMaps { get; } = [PngFormat.Png, TiffFormat.Tiff];

    public string MediaType => ContentType.Split(';')[0];

    /// <summary>The format that the path or the field names, else the best that Accept allows, else the route's default.</summary>
    public static Format Choose(ComputeRoute route, FieldSet fields, HttpRequest http)
    {
        if (route.HasExtension)
        {
            string extension = (string)http.RouteValues["extension"]!;
            return route.Formats.FirstOrDefault(format =>
                extension.Length >= 3 && format.Name.StartsWith(extension, StringComparison.OrdinalIgnoreCase)
            ) ?? throw new InvalidInputException("extension", $"must be png, npy or tif, but is {InvalidInputException.Quote(extension)}");
        }

        if (fields.Keyword("format") is { } name)
            return route.Formats.First(format => format.Name == name);
        return http.GetTypedHeaders()
            .Accept.Where(range => range.Quality != 0)
            .OrderByDescending(range => range.Quality ?? 1)
            .ThenBy(range => range.MatchesAllSubTypes)
            .SelectMany(range =>
                route.Formats.Where(format =>
                    new MediaTypeHeaderValue(format.MediaType).IsSubsetOf(new MediaTypeHeaderValue(range.MediaType))
                )
            )
            .FirstOrDefault()
            ?? route.Formats[0];
    }

    /// <summary>Refuses, before any work, what this format cannot hold.</summary>
    public void RequireFits(Places places, int realizations)
    {
        if (ForMaps.Contains(this) && places.Locations is not Grid { Dimension: 2 })
            throw new InvalidInputException("format", $"{Name} needs a 2-D grid; use npy, json or csv");
        if (this == PngFormat.Png && realizations > 1)
            throw new InvalidInputException("realizations", "must be 1 for a png; firstRealization picks which");
        if (this == TiffFormat.Tiff)
            TiffFormat.RequireFits((double)places.Locations.Count * realizations, realizations);
    }
}
