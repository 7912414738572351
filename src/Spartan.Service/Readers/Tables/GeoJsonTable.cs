using System.Text.Json;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>
/// A GeoJSON FeatureCollection of points. Coordinates come from the geometry unless a column is named; the rest are properties.
/// </summary>
internal sealed class GeoJsonTable(JsonSlice json, TableContext context) : JsonCells(context)
{
    public override ColumnNames Names => field ??= NamesOf(Properties);

    // RFC 7946 fixes longitude and latitude, but older files name their system.
    public override string CrsName => field ??= GeoJson.CrsName(json, Path) ?? "EPSG:4326";

    public override int GeometryAxes => PointsOfAnyFeature.FirstOrDefault(position => position.Length > 0)?.Length == 3 ? 3 : 2;

    public override IEnumerable<double> Heights =>
        PointsOfAnyFeature
            .Select(position => position is [_, _, var z] && z.TryNumber(Path, out double height) ? height : double.NaN)
            .Where(double.IsFinite);

    private JsonSlice Features => field.Exists ? field : field = GeoJson.FeaturesOf(json, Path);

    private IEnumerable<JsonSlice> Properties => Features.Items().Select(feature => feature.Member("properties", Path));

    private IEnumerable<JsonSlice[]> Positions =>
        Features
            .Items()
            .Select(
                (feature, row) =>
                    PositionOf(feature, out string? fault) is var position && fault is null
                        ? position
                        : throw BadCell(row + 1, "geometry", fault)
            );

    // Where columns give the coordinates, the geometry may be of any type.
    private IEnumerable<JsonSlice[]> PointsOfAnyFeature => Features.Items().Select(feature => PositionOf(feature, out _));

    protected override double[][] ReadCells(Column[] columns, Action<int> checkRows)
    {
        int count = Features.Items().Count();
        checkRows(count);
        ILookup<bool, Column> areGeometry = columns.ToLookup(column => column.Kind == ColumnKind.Geometry);
        Queue<double[]> fromGeometry = new(areGeometry.Contains(true) ? ReadPositions(count, [.. areGeometry[true]]) : []),
            fromProperties = new(ReadObjects(Properties, count, [.. areGeometry[false]]));
        return Array.ConvertAll(columns, column => (column.Kind == ColumnKind.Geometry ? fromGeometry : fromProperties).Dequeue());
    }

    protected override IEnumerable<string> CellsAt(int index) =>
        Properties.Select(members => TextOf(members.Member(Names.All[index], Path)));

    private double[][] ReadPositions(int count, Column[] coordinates)
    {
        double[][] values = NewColumns(coordinates, count);
        Column[] asNumbers = [.. coordinates.Select(column => column with { Kind = ColumnKind.Numbers })];
        foreach ((int row, JsonSlice[] position) in Positions.Index())
        {
            foreach ((int i, Column column) in asNumbers.Index())
            {
                values[i][row] =
                    position.Length == 0 ? double.NaN
                    : column.Axis < position.Length ? Number(position[column.Axis], row, column)
                    : throw NoSuchAxis(row + 1, column);
            }
        }

        return values;
    }

    /// <summary>A feature's first three coordinates. There are none if it has no geometry, or has the fault of not being a point.</summary>
    private JsonSlice[] PositionOf(JsonSlice feature, out string? fault)
    {
        JsonSlice geometry = feature.Member("geometry", Path);
        JsonSlice[] members = geometry.Find(Path, "type", "coordinates");
        (JsonSlice type, JsonSlice position) = (members[0], members[1]);
        // GIS exports often hold each point as a MultiPoint of one.
        bool isBoxed = GeoJson.IsType(type, "MultiPoint", Path) && position.Kind == JsonValueKind.Array && position.Items().Count() == 1;
        position = isBoxed ? position.Unbox() : position;
        fault =
            feature.Kind != JsonValueKind.Object ? $"a feature must be an object, but this is {feature.Describe()}"
            : !isBoxed && !geometry.IsAbsent && !GeoJson.IsType(type, "Point", Path) ? $"must be a Point, but its type is {type.Describe()}"
            : !position.IsAbsent && position.Kind != JsonValueKind.Array ? "its coordinates must be a list"
            : null;
        return fault is not null || position.IsAbsent ? [] : [.. position.Items().Take(3)];
    }
}
