using System.Text.Json;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>What the readers of GeoJSON points and polygons share.</summary>
internal static class GeoJson
{
    public static bool IsCollection(JsonSlice json, string path) => IsType(json.Member("type", path), "FeatureCollection", path);

    public static bool IsType(JsonSlice type, string wanted, string path) =>
        type.Unbox().Kind == JsonValueKind.String && type.Text(path).Equals(wanted, StringComparison.OrdinalIgnoreCase);

    public static JsonSlice FeaturesOf(JsonSlice collection, string path) =>
        collection.Member("features", path) is var features && features.Kind == JsonValueKind.Array
            ? features
            : throw new InvalidInputException(path, $"must have a list of features, but that is {features.Describe()}");

    /// <summary>The system that the member crs names, as files before RFC 7946 may.</summary>
    public static string? CrsName(JsonSlice json, string path) =>
        json.Member("crs", path) switch
        {
            { IsAbsent: true } => null,
            { Kind: JsonValueKind.Object } crs => crs.Member("properties", path).Member("name", path).Text($"{path}.crs"),
            var name => name.Text($"{path}.crs"),
        };
}
