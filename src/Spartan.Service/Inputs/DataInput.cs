using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Reads <c>data</c> and the parameters that say how.</summary>
internal static class DataInput
{
    /// <summary>The heading of the data routes in the OpenAPI document.</summary>
    public const string Tag = "From data";

    /// <summary>A small table for the examples of the data routes.</summary>
    public const string Example = """
        "data": {
          "x": [0, 11, 19, 32, 2, 9, 21, 30, 1, 12, 20, 29, 3, 10, 22, 31],
          "y": [1, 0, 2, 1, 10, 12, 9, 11, 21, 19, 22, 20, 30, 32, 29, 31],
          "value": [1.0, 1.6, 2.3, 2.1, 0.7, 1.5, 2.6, 2.9, 0.2, 0.9, 1.8, 2.7, 0.6, 0.4, 1.1, 1.9]
        }
        """;

    public static Parameter<Crs?> DataCrs { get; } =
        Crs.Declare("dataCrs", "The table's reference system; by default the file's own. With EPSG:4326, lengths are metres.");

    public static Parameter<Argument?> Table { get; } =
        Parameter.Bulk(
            "data",
            ValueKind.Table,
            "The measurements: an object of columns, a list of rows or a GeoJSON FeatureCollection; or a file, as the body or in a form."
        );

    public static Parameter<Argument?> Dataset { get; } =
        new(new Declaration("dataset", ValueKind.Text, "In place of data, the name of a file at /v1/datasets."), given =>
            given with
            {
                Value = given.TextOrNumber(),
            }
        );

    /// <summary>The two ways to give the table.</summary>
    public static Declaration[] Sources { get; } = [Table, Dataset];

    public static Parameter<int?> Dimension { get; } =
        Parameter.Integer<int>("dimension", "How many coordinates are read; by default the model's.", Interval.From(1, 3));

    /// <summary>How the table is read.</summary>
    public static Declaration[] Options { get; } =
    [.. DataColumns.Parameters, DataCrs, .. FileInput.Options, CovariateRaster.Parameter, .. TransformInput.Parameters];

    public static bool IsGiven(Request request) => Sources.Any(request.Has);

    /// <summary>What the table's file or JSON holds, and the parameter that gave it.</summary>
    public static (object Content, string Path) Open(Request request) =>
        (request.Get(Table), request.Get(Dataset)) switch
        {
            ({ } given, null) => (FileInput.ContentOf(given, FileInput.Sheet, request), given.Path),
            (null, { } name) => (FileInput.ContentOrDatasetOf(name, FileInput.Sheet, request), name.Path),
            (null, null) => throw request.Invalid(Table, $"is missing. {Table.Description} Or give {Dataset.Name}, a name at /v1/datasets"),
            _ => throw request.Invalid(Dataset, $"cannot be given together with {Table.Name}"),
        };

    /// <param name="request">The request.</param>
    /// <param name="modelDimension">The model's dimension, if that is known.</param>
    /// <param name="fit">The fit that is to come, which may settle the dimension and the transform's power.</param>
    public static Data Read(Request request, int? modelDimension, FitInput? fit = null)
    {
        int dimension = modelDimension ?? ModelInput.Dimension.Default;
        if (dimension > 3)
            throw request.Invalid(Dimension, $"must be 1 to 3 for data, but is {dimension}");
        var transform = TransformInput.Read(request, fit);
        var wanted = new DataColumns(request, dimension);
        (object content, string path) = Open(request);
        Table table = FileInput.TableOf(content, path, wanted.Expected, request);
        var located = new TableCoordinates(table, wanted.Coordinates, dimension, request.Get(DataCrs), DataCrs.Name, request);

        // A drift column that the table lacks is a band of the raster, if there is one.
        ILookup<bool, Column> drift = wanted.Drift.ToLookup(column =>
            request.Has(CovariateRaster.Parameter) && table.Names.NamedOrNumbered(column.Name).Length == 0
        );
        Column value = wanted.Value(table, located.Columns, request.Warnings);
        ColumnValues[] read = table.Read(
            [.. located.Columns, .. drift[false], value, .. new[] { wanted.Errors, wanted.Groups }.OfType<Column>()],
            request.Limits.RequireRows
        );
        request.Warnings.AddRange(table.Warnings);
        int axes = located.Columns.Length;
        Crs? crs = located.Settle(read[..axes]);
        DataDoubts.OfUnreadHeights(table, [.. read.Select(values => values.Column)], axes, request.Warnings);
        CovariateRaster? raster = drift.Contains(true) ? CovariateRaster.Read(request, crs) : null;
        // Sites that are looked up in a raster are in its system, whatever the targets' is.
        crs ??= raster?.Crs;
        (read, int[] rows) = CompleteRows(
            [.. read, .. drift[true].Select(column => raster!.AtSites(column, read[..axes], crs))],
            path,
            request
        );

        ColumnValues Of(Column column) => read.First(values => ReferenceEquals(values.Column, column));
        int RowNumber(int sample) => table.RowNumber(rows[sample]);
        PointSet sites = PointSets.Of(read[..axes], path, request.Work);
        var space = ModelSpace.For(
            sites,
            crs,
            dimension,
            mayChooseChords: modelDimension is null && fit is { SuitsChords: true },
            path,
            request
        );
        DataDoubts.OfMissingCodes([Of(value), .. wanted.Drift.Select(Of)], RowNumber, request);
        DataDoubts.OfStrayRows(space.Sites, RowNumber, request);
        transform?.Check(Of(value), (row, cause) => table.BadCell(RowNumber(row), value.Name, cause));

        var terms = DriftTerms.Of([.. wanted.Drift.Select(Of)], request);
        double[][] covariates = terms.Covariates([.. wanted.Drift.Select(Of)], table, request.Work);
        // Samples keep a copy of the values, the errors and each covariate, and the groups are kept as integers.
        request.Work.Memory.Reserve(
            8.0 * rows.Length * (read.Length - axes - wanted.Drift.Length + covariates.Length),
            "Reading the table"
        );
        var samples = new Samples(space.Sites, Of(value).Cells, covariates);
        return new Data(
            wanted.Errors is null ? samples : WithErrors(samples, Of(wanted.Errors).Cells, RowNumber, request),
            sites,
            rows,
            crs,
            terms,
            space
        )
        {
            Path = path,
            Coordinates = wanted.Coordinates,
            Groups = wanted.Groups is null ? null : Array.ConvertAll(Of(wanted.Groups).Cells, number => (int)number),
            Transform = transform,
            Raster = raster,
            OwnRaster = table is RasterTable own ? new CovariateRaster(own.Raster, crs, path, request.Work) : null,
        };
    }

    private static Samples WithErrors(Samples samples, double[] errors, Func<int, int> rowNumber, Request request) =>
        Array.FindIndex(errors, error => error < 0) is >= 0 and int negative
            ? throw request.Invalid(
                DataColumns.ErrorColumn,
                $"must hold variances, which are 0 or more, but data row {rowNumber(negative)} has {errors[negative]}"
            )
            : samples.WithErrors(errors);

    /// <summary>The rows that have every value, with their numbers. A warning counts the others.</summary>
    private static (ColumnValues[] Values, int[] Rows) CompleteRows(ColumnValues[] values, string path, Request request)
    {
        Work work = request.Work;
        int count = values[0].Cells.Length;
        bool[] isIncomplete = work.Allocate<bool>(count, "Reading the table");
        List<string> gaps = [];
        foreach ((Column column, double[] cells, _) in values)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < count; row++)
                isIncomplete[row] |= double.IsNaN(cells[row]);
            if (cells.AsSpan().Count(double.NaN) is > 0 and int missing)
                gaps.Add($"{missing} in {UserText.Quote(column.Name)}");
        }

        int[] rows = work.Allocate<int>(isIncomplete.AsSpan().Count(false), "Reading the table");
        for (int row = 0, kept = 0; row < count; row++)
        {
            if (!isIncomplete[row])
                rows[kept++] = row;
        }

        if (rows.Length == 0)
        {
            throw new InvalidInputException(
                path,
                count == 0 ? "has no rows" : $"has no complete row; missing values: {string.Join(", ", gaps)}"
            );
        }

        if (rows.Length == count)
            return (values, rows);
        request.Warnings.Add($"{count - rows.Length} of {count} rows were left out for missing values ({string.Join(", ", gaps)}).");
        work.Memory.Reserve(8.0 * rows.Length * values.Length, "Reading the table");
        return (Array.ConvertAll(values, column => column with { Cells = Array.ConvertAll(rows, row => column.Cells[row]) }), rows);
    }
}
