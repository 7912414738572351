using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>
/// Reads where to compute: <c>grid</c>, <c>points</c> or <c>areas</c>; else the grid of a raster; else a grid over the data. A raster
/// and a mask then say which of those places have values.
/// </summary>
internal static class PlacesInput
{
    public static Parameter<Arguments?> Grid { get; } =
        Parameter.Group("grid", "A regular grid. With data it may be left out, or have only its cellSize or crs.", GridInput.Members);

    public static Parameter<Argument?> Points { get; } =
        Parameter.Bulk("points", ValueKind.Places, "In place of a grid, a list of coordinates, or a table.");

    public static Parameter<Crs?> PointsCrs { get; } = Crs.Declare("pointsCrs", "The points' reference system; by default the data's.");

    public static Declaration[] Parameters { get; } = [Grid, Points, PointsCrs, MaskInput.Mask, FileInput.TargetSheet];

    public static Places Read(Request request, Data data) => Read(request, data.Sites.Dimension, data);

    public static Places Read(Request request, int dimension, Data? data = null)
    {
        if (
            new Declaration[] { Grid, Points, AreasInput.Areas }
                .Where(request.Has)
                .ToArray()
            is [var first, var second, ..]
        )
        {
            throw request.Invalid(first, $"cannot be given together with {second.Name}");
        }

        DriftTerms drift = data?.Drift ?? DriftTerms.None;
        // Left unread where it could neither give covariates nor mask, a raster is reported as having no effect.
        CovariateRaster? raster =
            request.Has(AreasInput.Areas) && drift.Count == 0 ? null : data?.Raster ?? CovariateRaster.Read(request, data?.Crs);
        CovariateRaster? covariates = raster ?? (drift.Count > 0 ? data?.OwnRaster : null);
        Places places =
            request.Get(Points) is { } points ? ReadPoints(points, dimension, data, hasRaster: covariates is not null, request)
            : request.Has(AreasInput.Areas) ? AreasInput.Read(request, data!, hasRaster: covariates is not null)
            : !request.Has(Grid) && (raster ?? data?.OwnRaster) is { } own ? OnGridOf(own, request)
            : GridInput.Read(request, data);
        places = places with { Crs = places.Crs ?? data?.Crs };
        RequireDimension(places, dimension);
        if (data is not null && Reprojections.Between(places.Crs, data.Crs, places.CrsPath) is not null)
            DataDoubts.OfSystem(data, request);

        if (covariates is not null && places.Drift.Length == 0)
            places = TargetCovariates.FromRaster(places, covariates, data, request);
        if (places.Drift.Length != drift.Count && places.Surface is null)
        {
            throw request.Invalid(
                Points,
                "must be a table with the drift columns, since driftColumns is given; or a raster must have them as bands"
            );
        }

        return places.Areas is null ? MaskInput.Read(request, places, data) : places;
    }

    /// <summary>Reads a table of targets, whose rows must be complete.</summary>
    public static ColumnValues[] ReadComplete(Table table, Column[] columns, Request request)
    {
        ColumnValues[] read = table.Read(columns, rows => request.Limits.RequireValues(rows, $"rows of {table.Path}"));
        request.Warnings.AddRange(table.Warnings.Select(warning => $"In {table.Path}: {warning}"));
        foreach ((Column column, double[] cells, _) in read)
        {
            if (Array.FindIndex(cells, double.IsNaN) is >= 0 and int row)
            {
                throw new InvalidInputException(
                    table.Path,
                    $"row {table.RowNumber(row)} has no {UserText.Quote(column.Name)}, and a target needs every column"
                );
            }
        }

        return read;
    }

    /// <summary>The drift columns to read from a table of targets: none, if it lacks one and a raster can stand in.</summary>
    public static Column[] DriftColumnsOf(Table table, DriftTerms drift, bool hasRaster) =>
        hasRaster && !drift.TargetColumns.All(column => table.Names.Has(column.Name)) ? [] : drift.TargetColumns;

    private static Places OnGridOf(CovariateRaster raster, Request request)
    {
        request.Limits.RequireCells(raster.Grid.Count);
        return new Places(raster.Grid, raster.Crs, []) { CrsPath = raster.Path };
    }

    private static void RequireDimension(Places places, int dimension)
    {
        if (places.Locations.Dimension != dimension)
        {
            throw new InvalidInputException(
                places.ParameterName,
                $"has dimension {places.Locations.Dimension}, but must have {dimension}. Give the model's dimension, which is 2 by default"
            );
        }
    }

    private static Places ReadPoints(Argument given, int dimension, Data? data, bool hasRaster, Request request)
    {
        object content = FileInput.ContentOf(given, FileInput.TargetSheet, request);
        bool isList =
            content is string or BinaryNumbers || (content is JsonSlice json && json.Items().FirstOrDefault().Kind != JsonValueKind.Object);
        if (isList)
        {
            return new Places(PointSets.Read(given with { Value = content }, dimension, request), request.Get(PointsCrs), [])
            {
                CrsPath = PointsCrs.Name,
            };
        }

        CoordinateColumns named = data?.Coordinates ?? CoordinateColumns.Unnamed;
        DriftTerms drift = data?.Drift ?? DriftTerms.None;
        bool HasCoordinates(ColumnNames names) => named.For(names).AreIn(names, dimension);
        var expected = new ExpectedNames(
            names => HasCoordinates(names) && drift.TargetColumns.All(column => names.Has(column.Name)),
            HasCoordinates
        );
        Table table = FileInput.TableOf(content, given.Path, expected, request);
        // Beside data in degrees, a table that names no system is in theirs.
        Crs? crs = request.Get(PointsCrs)
            ?? (table.CrsName is null && (data?.Crs?.IsGeographic == true || named.For(table.Names).NamesHorizontal) ? data?.Crs : null);
        var located = new TableCoordinates(table, named.For(table.Names), dimension, crs, PointsCrs.Name, request);
        int axes = located.Columns.Length;
        ColumnValues[] read = ReadComplete(table, [.. located.Columns, .. DriftColumnsOf(table, drift, hasRaster)], request);
        return new Places(
            PointSets.Of(read[..axes], given.Path, request.Work),
            located.Settle(read[..axes]),
            read.Length > axes ? drift.Covariates(read[axes..], table, request.Work) : []
        )
        {
            CrsPath = PointsCrs.Name,
        };
    }
}
