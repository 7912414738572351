using System.Text.Json.Nodes;

namespace Spartan.Service.Readers;

/// <summary>An area as the user gave it.</summary>
/// <param name="Polygons">Its polygons. Each is an outer ring and then any holes, and a ring is x, y, x, y and so on, closed.</param>
/// <param name="Properties">Its attributes, which an answer repeats.</param>
internal sealed record AreaFeature(double[][][] Polygons, JsonObject Properties)
{
    /// <summary>The feature's own identifier, if it has one.</summary>
    public JsonNode? Id { get; init; }
}
