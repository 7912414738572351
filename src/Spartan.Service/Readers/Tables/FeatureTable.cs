using System.Globalization;
using NetTopologySuite.Geometries;

namespace Spartan.Service.Readers;

/// <summary>A GIS layer of points, or of anything if its attributes hold the coordinates.</summary>
internal sealed class FeatureTable(FeatureLayer layer, TableContext context) : Table(context)
{
    public override ColumnNames Names { get; } = new(layer.Names);

    public override string? CrsName => layer.CrsName;

    public override int GeometryAxes =>
        layer.FirstShape() switch
        {
            null => 0,
            var shape => double.IsNaN(shape.Coordinate.Z) ? 2 : 3,
        };

    public override IEnumerable<double> Heights =>
        layer.Features.Select(feature => feature.Shape?.Coordinate?.Z ?? double.NaN).Where(double.IsFinite);

    protected override double[][] ReadCells(Column[] columns, Action<int> checkRows)
    {
        int[] indices = Array.ConvertAll(columns, column => column.Kind == ColumnKind.Geometry ? -1 : IndexOf(column));
        checkRows(layer.Count);
        double[][] values = NewColumns(columns, layer.Count);
        foreach ((int row, Feature feature) in layer.Features.Index())
        {
            foreach ((int i, Column column) in columns.Index())
            {
                values[i][row] =
                    indices[i] < 0 ? CoordinateOf(feature.Shape, column, row + 1)
                    : feature.Attributes[indices[i]] is double number && double.IsFinite(number) && column.Kind == ColumnKind.Numbers
                        ? number
                    : ReadText(TextOf(feature.Attributes[indices[i]]), column, row + 1);
            }
        }

        return values;
    }

    protected override IEnumerable<string> CellsAt(int index) => layer.Features.Select(feature => TextOf(feature.Attributes[index]));

    private static string TextOf(object? attribute) =>
        attribute is bool flag ? (flag ? "true" : "false") : Convert.ToString(attribute, CultureInfo.InvariantCulture)!.Trim();

    private double CoordinateOf(NetTopologySuite.Geometries.Geometry? shape, Column column, int row)
    {
        if (shape is null || shape.IsEmpty)
            return double.NaN;
        if (shape is not (Point or MultiPoint { Count: 1 }))
        {
            throw BadCell(
                row,
                "geometry",
                $"must be a Point, but is a {shape.GeometryType}; xColumn and yColumn name columns to use instead"
            );
        }

        Coordinate point = shape.Coordinate;
        return column.Axis == 0 ? point.X
            : column.Axis == 1 ? point.Y
            : double.IsNaN(point.Z) ? throw NoSuchAxis(row, column)
            : point.Z;
    }
}
