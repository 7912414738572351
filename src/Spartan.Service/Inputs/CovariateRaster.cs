using System.Globalization;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;
using Spartan.Service.ReferenceSystems;

namespace Spartan.Service.Inputs;

/// <summary>A raster whose bands are covariates, and whose cells with no value are off the map.</summary>
internal sealed class CovariateRaster(Raster raster, Crs? crs, string path, Work work)
{
    private readonly bool _isGeographic = crs?.IsGeographic == true;

    public static Parameter<Argument?> Parameter { get; } =
        Binding.Parameter.Bulk(
            "raster",
            ValueKind.File,
            "A GeoTIFF or ESRI grid, or a dataset's name, whose bands are the driftColumns that the table lacks. Its grid is a map's by default, and its gaps are masked."
        );

    public Grid Grid => raster.Grid;

    public string[] BandNames => raster.BandNames;

    public Crs? Crs => crs;

    public string Path => path;

    /// <summary>A raster that names no system is in the data's, also where the targets have another.</summary>
    public static CovariateRaster? Read(Request request, Crs? dataCrs)
    {
        if (request.Get(Parameter) is not { } given)
            return null;
        var raster =
            FileInput.ContentOrDatasetOf(given, FileInput.TargetSheet, request) as Raster
            ?? throw FileInput.NotA("a GeoTIFF or an ESRI ASCII grid", given.Path);
        request.Warnings.AddRange(raster.Warnings);
        return new CovariateRaster(
            raster,
            DeclaredCrs.Of(raster.CrsName, given.Path, request.Warnings) ?? dataCrs,
            given.Path,
            request.Work
        );
    }

    /// <summary>A band's value in the cell of each site, as if it were a column of the table.</summary>
    public ColumnValues AtSites(Column column, ColumnValues[] coordinates, Crs? sitesCrs)
    {
        if (coordinates.Length < 2)
            throw new InvalidInputException(path, "needs data with an x and a y");
        double[] band = Band(column.Name),
            cells = work.Allocate<double>(coordinates[0].Cells.Length, "Reading the raster");
        Reprojection? reprojection = Reprojections.Between(sitesCrs, crs, path);
        Labels? labels = column.Kind == ColumnKind.Labels ? new Labels(work) : null;
        for (int row = 0; row < cells.Length; row++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            double value = CellAt(coordinates[0].Cells[row], coordinates[1].Cells[row], reprojection) is >= 0 and int cell
                ? band[cell]
                : double.NaN;
            cells[row] = !double.IsFinite(value) ? double.NaN : labels?.NumberOf(value.ToString(CultureInfo.InvariantCulture)) ?? value;
        }

        return cells.Length == 0 || cells.AsSpan().ContainsAnyExcept(double.NaN)
            ? new ColumnValues(column, cells, labels?.Texts)
            : throw new InvalidInputException(
                path,
                "has no value at any site. Check that it covers the data, and give dataCrs if their systems differ"
            );
    }

    /// <summary>The covariates at places in some system. With no drift, it only tells where the first band has values.</summary>
    public CovariateSurface Surface(DriftTerms drift, Crs? placesCrs)
    {
        double[][] bands = [.. drift.TargetColumns.Select(column => Band(column.Name))];
        double[] first = bands.FirstOrDefault() ?? raster.Band(0);
        Reprojection? reprojection = Reprojections.Between(placesCrs, crs, path);
        return (point, covariates) =>
        {
            if (point.Length < 2 || CellAt(point[0], point[1], reprojection) is not (>= 0 and int cell) || double.IsNaN(first[cell]))
                return false;
            Span<double> values = stackalloc double[bands.Length];
            for (int i = 0; i < bands.Length; i++)
                values[i] = bands[i][cell];
            return drift.TryEncode(values, covariates);
        };
    }

    /// <summary>A band of categories and a value in it that is none of the data's levels, if there is one.</summary>
    public (string Band, double Category)? FirstUnknownCategory(DriftTerms drift)
    {
        foreach ((int number, Column column) in drift.TargetColumns.Index().Where(term => term.Item.Kind == ColumnKind.Labels))
        {
            foreach (double value in Band(column.Name))
            {
                work.Cancellation.ThrowIfCancellationRequested();
                if (!double.IsNaN(value) && drift.LevelOf(number, value) < 0)
                    return (column.Name, value);
            }
        }

        return null;
    }

    private double[] Band(string name)
    {
        int[] bands = new ColumnNames(raster.BandNames).Named(name) is [_, ..] named
            ? named
            :
            [
                .. Enumerable
                    .Range(0, raster.BandNames.Length)
                    .Where(band => name.Equals($"band{band + 1}", StringComparison.OrdinalIgnoreCase)),
            ];
        if (bands.Length == 0)
        {
            throw new InvalidInputException(
                path,
                $"has no band {UserText.Quote(name)} for {DriftTerms.Drift.Name}. Its bands are {UserText.QuoteAll(raster.BandNames)}"
            );
        }

        if (bands.Length > 1)
        {
            throw new InvalidInputException(path, $"has several bands named {UserText.Quote(name)}: name one by its number, as band2");
        }

        return raster.Band(bands[0]);
    }

    /// <summary>The cell that holds a place, or −1. On an edge it is the one to the east or the south, as in GDAL.</summary>
    private int CellAt(double x, double y, Reprojection? reprojection)
    {
        (x, y) = reprojection?.Apply(x, y) ?? (x, y);
        (int columns, int rows) = (Grid.Cells(0), Grid.Cells(1));
        double eastward = x - Grid.LowerEdge(0),
            southward = Grid.UpperEdge(1) - y;
        // The edges come back from the centres with some rounding, which must not move a site off the one that it is on.
        const double Rounding = 1e-9;
        double column = Math.Floor(
                (_isGeographic ? eastward - 360 * Math.Floor(eastward / 360 + Rounding) : eastward) / Grid.Step(0) + Rounding
            ),
            row = Math.Floor(southward / Grid.Step(1) + Rounding);
        return column >= 0 && column < columns && row >= 0 && row < rows ? (rows - 1 - (int)row) * columns + (int)column : -1;
    }
}
