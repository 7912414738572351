using System.Text.Json;
using Spartan.Geometry;
using Spartan.Service.Tables;

namespace Spartan.Service.Requests;

/// <summary>Where to compute, as the user gave it: a grid or points, their reference system, and any drift covariates there.</summary>
internal sealed record Places(Locations Locations, Crs? Crs, double[][] Drift)
{
    public string FieldName => Locations is Grid ? "grid" : "points";

    /// <summary>The shape of one layer, in C order.</summary>
    public int[] Shape =>
        Locations is Grid grid ? [.. Enumerable.Range(0, grid.Dimension).Reverse().Select(grid.Cells)] : [Locations.Count];
}

/// <summary>Reads <c>grid</c> and <c>points</c>.</summary>
internal static class PlacesBinder
{
    public static Field[] Fields { get; } =
    [
        new("grid", FieldKind.Group, "A regular grid. Give this or points.")
        {
            Members =
            [
                new("nx", FieldKind.Integer, "The number of cells along x."),
                new("ny", FieldKind.Integer, "The number of cells along y."),
                new("nz", FieldKind.Integer, "The number of cells along z."),
                new("dx", FieldKind.Number, "The cell size along x; by default 1."),
                new("dy", FieldKind.Number, "The cell size along y; by default dx."),
                new("dz", FieldKind.Number, "The cell size along z; by default dx."),
                new("x0", FieldKind.Number, "The x of the first cell's centre; by default 0."),
                new("y0", FieldKind.Number, "The y of the first cell's centre; by default 0."),
                new("z0", FieldKind.Number, "The z of the first cell's centre; by default 0."),
                new("crs", FieldKind.Text, "The grid's reference system, such as EPSG:28992."),
            ],
        },
        new("points", FieldKind.Places, "A list of coordinates, or a table with the data's column names. Give this or grid."),
        new("pointsCrs", FieldKind.Text, "The points' reference system; by default the data's."),
    ];

    /// <summary>Reads the grid or the points. A table of points has the given columns: the coordinates, then any covariates.</summary>
    public static Places Read(Request request, int dimension, Column[]? columns = null)
    {
        FieldSet fields = request.Fields;
        if (fields.Has("grid") == fields.Has("points"))
        {
            throw fields.Invalid(
                "grid",
                fields.Has("grid") ? "cannot be given together with points" : "is missing: give a grid (nx, ny, ...) or points"
            );
        }

        columns ??= Column.Coordinates(Math.Min(dimension, 3));
        Places places = fields.Group("grid") is { } grid
            ? new Places(ReadGrid(request, grid), Crs.Read(grid, "crs"), [])
            : ReadPoints(request, dimension, columns);
        if (places.Locations.Dimension != dimension)
        {
            throw fields.Invalid(
                places.FieldName,
                $"has dimension {places.Locations.Dimension}, but must have {dimension}. Give the model's dimension, which is 2 by default"
            );
        }

        return places.Drift.Length >= columns.Length - dimension
            ? places
            : throw fields.Invalid("points", "must be a table with the drift columns, since driftColumns is given");
    }

    /// <summary>Reads a list of coordinates. A plain list is one point, or any number of them where the source cannot nest.</summary>
    public static PointSet? Points(Request request, string name, int dimension)
    {
        if (request.Fields.Vectors(name) is not { } numbers)
            return null;
        bool fits = numbers.Width is { } width
            ? width == dimension || (width == 1 && numbers.Length == dimension)
            : numbers.Length % dimension == 0 && (dimension == 1 || numbers.Length <= dimension || !numbers.CanNest);
        if (!fits)
        {
            throw request.Fields.Invalid(
                name,
                $"must be a list of lists of {dimension} coordinates, as the model's dimension is {dimension}"
            );
        }

        request.RequireValues(numbers.Length / dimension, $"The number of {name}");
        return Named(name, () => new PointSet(numbers.Values, dimension));
    }

    /// <summary>Makes a library object, and reports any refused argument as one field of the request.</summary>
    public static T Named<T>(string path, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InvalidArgumentException invalid)
        {
            throw new InvalidInputException(path, invalid.Problem);
        }
    }

    private static Grid ReadGrid(Request request, FieldSet grid)
    {
        double?[] sizes = [.. "xyz".Select(axis => grid.Number($"n{axis}"))];
        for (int axis = 0; axis < 3; axis++)
        {
            char name = "xyz"[axis];
            if (sizes[axis] is { } size && !(size >= 1 && double.IsInteger(size)))
                throw grid.Invalid($"n{name}", $"must be a whole number from 1, but is {size}");
            if (sizes[axis] is null && (axis == 0 || grid.Has($"d{name}") || grid.Has($"{name}0")))
                throw grid.Missing($"n{name}");
        }

        Request.RequireWithin(
            sizes.Aggregate(1.0, (cells, size) => cells * (size ?? 1)),
            request.Limits.MaxCells,
            "maxCells",
            "The grid's number of cells",
            "Split it into windows; those of method waves, and of kriging, join exactly."
        );
        return grid.Build(() =>
            new Grid(
                (int)sizes[0]!,
                (int?)sizes[1],
                (int?)sizes[2],
                grid.Number("dx") ?? 1,
                grid.Number("dy"),
                grid.Number("dz"),
                grid.Number("x0") ?? 0,
                grid.Number("y0") ?? 0,
                grid.Number("z0") ?? 0
            )
        );
    }

    private static Places ReadPoints(Request request, int dimension, Column[] columns)
    {
        if (request.Fields.Value("points") is not JsonElement json || json.Items().FirstOrDefault().ValueKind != JsonValueKind.Object)
            return new Places(Points(request, "points", dimension)!, Crs.Read(request.Fields, "pointsCrs"), []);

        Table table = Table.Of(json, "points");
        double[][] values = table.Read(columns, request.Limits.MaxValues, "maxValues");
        for (int i = 0; i < columns.Length; i++)
        {
            if (Array.FindIndex(values[i], double.IsNaN) is >= 0 and int row)
            {
                throw request.Fields.Invalid(
                    "points",
                    $"row {row + 1} has no {InvalidInputException.Quote(columns[i].Name)}, and a target needs every column"
                );
            }
        }

        int axes = Math.Min(dimension, 3);
        return new Places(Table.PointsOf(values[..axes], "points"), Crs.Read(request.Fields, "pointsCrs") ?? table.Crs, values[axes..]);
    }
}
