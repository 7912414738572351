using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>The members of <c>grid</c>.</summary>
internal static class GridInput
{
    // The counts are read as doubles, so that one of any size is refused by maxCells.
    private static readonly Parameter<double?> Nx = Count('x'),
        Ny = Count('y'),
        Nz = Count('z');

    private static readonly Parameter<double> Dx = Parameter.Number("dx", "The cell size along x.", Interval.Above(0)).WithDefault(1);

    private static readonly Parameter<double?> Dy = StepLikeDx('y'),
        Dz = StepLikeDx('z');

    private static readonly Parameter<double> X0 = Origin('x'),
        Y0 = Origin('y'),
        Z0 = Origin('z');

    private static readonly Parameter<Crs?> GridCrs = Crs.Declare("crs", "The grid's reference system, such as EPSG:28992.");

    private static readonly Parameter<Argument?> Box = Parameter.Bulk(
        "bbox",
        ValueKind.Numbers,
        "In place of nx and its kin, the outer edges: west, south, east, north. In 3-D the bottom follows south, and the top north."
    );

    private static readonly Parameter<double?> CellSize = Parameter.Number(
        "cellSize",
        "The side of the square cells that cover bbox, or the data; by default a round size.",
        Interval.Above(0)
    );

    private static readonly Declaration[] ByCells = [Nx, Ny, Nz, Dx, Dy, Dz, X0, Y0, Z0];

    public static Declaration[] Members { get; } = [.. ByCells, Box, CellSize, GridCrs];

    public static Declaration Answer { get; } =
        new("grid", ValueKind.Group, "The grid that was used, which can be sent back.") { Members = Members };

    public static Places Read(Request request, Data? data)
    {
        Arguments grid = request.Get(PlacesInput.Grid) ?? new Arguments(Members, PlacesInput.Grid.Name);
        Crs? crs = grid.Get(GridCrs);
        if (ByCells.FirstOrDefault(grid.Has) is { } member)
        {
            if (new Declaration[] { Box, CellSize }.FirstOrDefault(grid.Has) is { } other)
            {
                throw grid.Invalid(
                    other,
                    $"cannot be given together with {member.Name}: give bbox and cellSize, or nx, dx, x0 and their kin"
                );
            }

            return new Places(OfCells(grid, request.Limits), crs, []);
        }

        Grid Covering() =>
            grid.Get(Box) is { } box ? CoveringGrid.OfBox(Sides(box, request), grid.Get(CellSize), request.Limits)
            : data is not null
                ? CoveringGrid.OfSites(
                    PointSets.Bounds(data.SitesIn(crs, grid.PathOf(GridCrs.Name), request.Work), request.Work),
                    grid.Get(CellSize),
                    request.Limits
                )
            : throw request.Invalid(PlacesInput.Grid, "is missing: give a grid (nx, ny, ..., or bbox and cellSize) or points");
        return new Places(InvalidInputException.Translate(_ => PlacesInput.Grid.Name, Covering), crs, []);
    }

    public static JsonObject? Describe(Places places)
    {
        if (places.Locations is not Grid grid)
            return null;
        var json = new JsonObject();
        foreach ((int axis, char name) in "xyz"[..grid.Dimension].Index())
            (json[$"n{name}"], json[$"d{name}"], json[$"{name}0"]) = (grid.Cells(axis), grid.Step(axis), grid.Centre(axis, 0));
        if (places.Crs is { } crs)
            json[GridCrs.Name] = crs.ToString();
        return json;
    }

    private static (double Minimum, double Maximum)[] Sides(Argument box, Request request)
    {
        Memory<double> edges = NumberArray.ReadList(box, request.Work);
        int axes = edges.Length / 2;
        return edges.Length is 2 or 4 or 6 && Enumerable.Range(0, axes).All(axis => edges.Span[axis] < edges.Span[axes + axis])
            ? [.. Enumerable.Range(0, axes).Select(axis => (edges.Span[axis], edges.Span[axes + axis]))]
            : throw box.Invalid(
                "must be west, south, east, north, with west below east and south below north. Across the date line, east runs past 180"
            );
    }

    private static Grid OfCells(Arguments grid, LimitSettings limits)
    {
        double nx = grid.Get(Nx) ?? throw grid.Missing(Nx);
        double? ny = CountOfAxisInUse(grid, Ny, Dy, Y0),
            nz = CountOfAxisInUse(grid, Nz, Dz, Z0);
        limits.RequireCells(nx * (ny ?? 1) * (nz ?? 1));
        return InvalidInputException.Translate(grid.PathOf, () =>
            new Grid((int)nx, (int?)ny, (int?)nz, grid.Get(Dx), grid.Get(Dy), grid.Get(Dz), grid.Get(X0), grid.Get(Y0), grid.Get(Z0))
        );
    }

    private static double? CountOfAxisInUse(Arguments grid, Parameter<double?> count, Declaration step, Declaration origin) =>
        grid.Get(count) ?? (grid.Has(step) || grid.Has(origin) ? throw grid.Missing(count) : null);

    private static Parameter<double?> Count(char axis) =>
        Parameter.Integer<double>($"n{axis}", $"The number of cells along {axis}.", Interval.From(1));

    private static Parameter<double?> StepLikeDx(char axis) =>
        Parameter.Number($"d{axis}", $"The cell size along {axis}; by default dx.", Interval.Above(0));

    private static Parameter<double> Origin(char axis) =>
        Parameter.Number($"{axis}0", $"The {axis} of the first cell's centre.").WithDefault(0);
}
