using System.Text.Json.Nodes;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;

namespace Spartan.Service.Features;

/// <summary>The TileJSON that describes a set of tiles to a map.</summary>
internal static class TileJsonRoute
{
    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/tiles/tilejson.json",
            Name = "TileJson",
            Tag = TileSet.Tag,
            Summary = "TileJSON 3.0 for the tiles with the same query.",
            Methods = [HttpMethods.Get],
            Parameters = [.. TileSet.Parameters, .. ColorScale.Options],
            Formats = [FormatCatalog.Json],
            Answers =
            [
                new("tilejson", ValueKind.Text, "3.0.0"),
                new("tiles", ValueKind.Texts, "The URL template."),
                new("rescale", ValueKind.Numbers, "The ends of the colours."),
            ],
            AnswersWithArrays = false,
            Example = $$"""{ {{TileSet.Example}} }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format _)
    {
        var tiles = TileSet.Read(request);
        (double minimum, double maximum) = ColorScale.Read(request).Ends ?? tiles.Rescale;
        HttpRequest http = request.Http;
        // Encoded afresh, because a map would take the braces of a JSON model for placeholders.
        var query = QueryString.Create(http.Query.Where(pair => !Route.FormatParameter.Is(pair.Key)));
        var description = new JsonObject
        {
            ["tilejson"] = "3.0.0",
            ["name"] = $"Random field, seed {tiles.Realization.Seed}",
            ["scheme"] = "xyz",
            ["tiles"] = new JsonArray($"{http.Scheme}://{http.Host}{http.PathBase}/v1/tiles/{{z}}/{{x}}/{{y}}.png{query}"),
            ["minzoom"] = 0,
            ["maxzoom"] = TileSet.MaxZoom,
            ["bounds"] = new JsonArray(-180, -TileSet.MaxLatitude, 180, TileSet.MaxLatitude),
            ["tileSize"] = tiles.Pixels,
            ["rescale"] = new JsonArray(minimum, maximum),
        };
        return new Job(Cost.None, Values: 0, () => new Answer { Properties = description }) { CanBeLight = true };
    }
}
