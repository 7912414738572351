using System.Text.Json;
using Spartan.Service.Requests;

namespace Spartan.Service.Tables;

/// <summary>
/// A GeoJSON FeatureCollection of points. Coordinates come from the geometry unless a column is named; the rest are properties.
/// </summary>
internal sealed class GeoJsonTable(JsonElement json, string path) : Table(path)
{
    public override Crs Crs =>
        json.Member("crs", Path) is var crs && crs.IsAbsent()
            ? Crs.LonLat
            : Crs.Parse(
                (crs.ValueKind == JsonValueKind.Object ? crs.Member("properties", Path).Member("name", Path) : crs).Text($"{Path}.crs"),
                $"{Path}.crs"
            );

    public static bool Is(JsonElement json) => HasType(json, "FeatureCollection", "data");

    protected override double[][] Read(Column[] columns, Action<int> checkRows)
    {
        JsonElement features = json.Member("features", Path);
        if (features.ValueKind != JsonValueKind.Array)
            throw new InvalidInputException(Path, $"must have a list of features, but that is {features.Describe()}");
        checkRows(features.GetArrayLength());
        JsonElement[] positions = columns.Any(column => column.Axis is not null) ? [.. features.EnumerateArray().Select(Position)] : [];
        JsonElement[] properties = [.. features.EnumerateArray().Select(feature => feature.Member("properties", Path))];
        return Array.ConvertAll(columns, column =>
            column.Axis is not { } axis
                ? ColumnOfRows(properties, column)
                : [.. positions.Select((position, row) => Coordinate(position, axis, row, column))]
        );
    }

    private static bool HasType(JsonElement json, string type, string path) =>
        json.Member("type", path).Unbox() is { ValueKind: JsonValueKind.String } name
        && name.Text(path).Equals(type, StringComparison.OrdinalIgnoreCase);

    private JsonElement Position(JsonElement feature, int row)
    {
        if (feature.ValueKind != JsonValueKind.Object)
            throw BadCell(row + 1, "geometry", $"a feature must be an object, but this is {feature.Describe()}");
        JsonElement geometry = feature.Member("geometry", Path),
            position = geometry.Member("coordinates", Path);
        // GIS exports often hold each point as a MultiPoint of one.
        if (HasType(geometry, "MultiPoint", Path) && position.ValueKind == JsonValueKind.Array && position.GetArrayLength() == 1)
            position = position[0];
        else if (!geometry.IsAbsent() && !HasType(geometry, "Point", Path))
            throw BadCell(row + 1, "geometry", $"must be a Point, but its type is {geometry.Member("type", Path).Describe()}");
        return position.IsAbsent() || position.ValueKind == JsonValueKind.Array
            ? position
            : throw BadCell(row + 1, "geometry", "its coordinates must be a list");
    }

    private double Coordinate(JsonElement position, int axis, int row, Column column) =>
        position.IsAbsent() || position.GetArrayLength() == 0 ? double.NaN
        : axis < position.GetArrayLength() ? Cell(position[axis], row, column)
        : throw BadCell(row + 1, "geometry", $"the point has no {column.Name}; {column.Option} names a property to use instead");
}
