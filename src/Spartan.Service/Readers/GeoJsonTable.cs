using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>
/// A GeoJSON FeatureCollection of points. Coordinates come from the geometry unless a column is named; the rest are properties.
/// </summary>
internal sealed class GeoJsonTable(JsonSlice json, string path, Work work) : JsonCells(path, work)
{
    // RFC 7946 fixes longitude and latitude, but older files name their system.
    public override string CrsName =>
        json.Member("crs", Path) switch
        {
            { IsAbsent: true } => "EPSG:4326",
            { Kind: JsonValueKind.Object } crs => crs.Member("properties", Path).Member("name", Path).Text($"{Path}.crs"),
            var name => name.Text($"{Path}.crs"),
        };

    public static bool Is(JsonSlice json) => IsType(json.Member("type", "data"), "FeatureCollection", "data");

    public override double[][] Read(Column[] columns, Action<int> checkRows)
    {
        JsonSlice features = json.Member("features", Path);
        if (features.Kind != JsonValueKind.Array)
            throw new InvalidInputException(Path, $"must have a list of features, but that is {features.Describe()}");
        int count = features.Items().Count();
        checkRows(count);

        Column[] coordinates = [.. columns.Where(column => column.Axis is not null)],
            properties = [.. columns.Where(column => column.Axis is null)];
        Queue<double[]> fromGeometry = new(coordinates.Length == 0 ? [] : ReadPositions(features, count, coordinates)),
            fromProperties = new(ReadObjects(features.Items().Select(feature => feature.Member("properties", Path)), count, properties));
        return Array.ConvertAll(columns, column => (column.Axis is null ? fromProperties : fromGeometry).Dequeue());
    }

    private static bool IsType(JsonSlice type, string wanted, string path) =>
        type.Unbox().Kind == JsonValueKind.String && type.Text(path).Equals(wanted, StringComparison.OrdinalIgnoreCase);

    private double[][] ReadPositions(JsonSlice features, int count, Column[] coordinates)
    {
        double[][] values = NewColumns(coordinates, count);
        foreach ((int row, JsonSlice feature) in features.Items().Index())
        {
            JsonSlice[] position = PositionOf(feature, row);
            foreach ((int i, Column column) in coordinates.Index())
            {
                values[i][row] =
                    position.Length == 0 ? double.NaN
                    : column.Axis < position.Length ? Number(position[column.Axis.Value], row, column)
                    : throw BadCell(
                        row + 1,
                        "geometry",
                        $"the point has no {column.Name}; {column.NamedBy} names a property to use instead"
                    );
            }
        }

        return values;
    }

    /// <summary>A feature's first three coordinates, or none if it has no geometry.</summary>
    private JsonSlice[] PositionOf(JsonSlice feature, int row)
    {
        if (feature.Kind != JsonValueKind.Object)
            throw BadCell(row + 1, "geometry", $"a feature must be an object, but this is {feature.Describe()}");
        JsonSlice geometry = feature.Member("geometry", Path);
        JsonSlice[] members = geometry.Find(Path, "type", "coordinates");
        (JsonSlice type, JsonSlice position) = (members[0], members[1]);
        // GIS exports often hold each point as a MultiPoint of one.
        if (IsType(type, "MultiPoint", Path) && position.Kind == JsonValueKind.Array && position.Items().Count() == 1)
            position = position.Unbox();
        else if (!geometry.IsAbsent && !IsType(type, "Point", Path))
            throw BadCell(row + 1, "geometry", $"must be a Point, but its type is {type.Describe()}");
        return position.IsAbsent ? []
            : position.Kind == JsonValueKind.Array ? [.. position.Items().Take(3)]
            : throw BadCell(row + 1, "geometry", "its coordinates must be a list");
    }
}
