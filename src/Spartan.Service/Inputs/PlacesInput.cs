using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Reads where to compute: <c>grid</c> or <c>points</c>.</summary>
internal static class PlacesInput
{
    public static Parameter<Arguments?> Grid { get; } = Parameter.Group("grid", "A regular grid. Give this or points.", GridInput.Members);

    public static Parameter<Argument?> Points { get; } =
        Parameter.Bulk("points", ValueKind.Places, "A list of coordinates, or a table with the data's column names. Give this or grid.");

    public static Parameter<Crs?> PointsCrs { get; } = Crs.Declare("pointsCrs", "The points' reference system; by default the data's.");

    public static Declaration[] Parameters { get; } = [Grid, Points, PointsCrs];

    /// <summary>Reads the grid or the points. A table of points has the given coordinates, and the columns of any drift.</summary>
    public static Places Read(Request request, int dimension, Column[]? coordinates = null, DriftTerms? drift = null)
    {
        drift ??= DriftTerms.None;
        Places places = (request.Get(Grid), request.Get(Points)) switch
        {
            ({ } grid, null) => GridInput.Read(grid, request.Limits),
            (null, { } points) when IsTable(points) => ReadTable(
                request,
                points,
                coordinates ?? Column.Coordinates(Math.Min(dimension, 3)),
                drift
            ),
            (null, { } points) => new Places(PointSets.Read(points, dimension, request), request.Get(PointsCrs), []),
            (null, null) => throw request.Invalid(Grid, "is missing: give a grid (nx, ny, ...) or points"),
            _ => throw request.Invalid(Grid, "cannot be given together with points"),
        };
        if (places.Locations.Dimension != dimension)
        {
            throw new InvalidInputException(
                places.ParameterName,
                $"has dimension {places.Locations.Dimension}, but must have {dimension}. Give the model's dimension, which is 2 by default"
            );
        }

        return places.Drift.Length == drift.Names.Count()
            ? places
            : throw request.Invalid(Points, "must be a table with the drift columns, since driftColumns is given");
    }

    private static bool IsTable(Argument points) =>
        points.Value is JsonSlice json && json.Items().FirstOrDefault().Kind == JsonValueKind.Object;

    private static Places ReadTable(Request request, Argument points, Column[] coordinates, DriftTerms drift)
    {
        Column[] columns = [.. coordinates, .. drift.TargetColumns];
        int axes = coordinates.Length;
        Table table = Table.Open(points, request.Work);
        double[][] values = table.Read(columns, rows => request.Limits.RequireValues(rows, "rows of points"));
        foreach ((Column column, double[] cells) in columns.Zip(values))
        {
            if (Array.FindIndex(cells, double.IsNaN) is >= 0 and int row)
                throw points.Invalid($"row {row + 1} has no {InvalidInputException.Quote(column.Name)}, and a target needs every column");
        }

        return new Places(
            PointSets.Of(values[..axes], points.Path, request.Work),
            request.Get(PointsCrs) ?? Crs.Of(table),
            drift.Covariates(table, columns[axes..], values[axes..], request.Work)
        );
    }
}
