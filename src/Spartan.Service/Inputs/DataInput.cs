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

    // Over this many metres, the local plane stretches lengths by more than a percent.
    private const double WidestPlane = 4e6;

    private static readonly Parameter<string>[] CoordinateColumns =
    [
        Parameter.Text("xColumn", "The column of x, or of longitude.").WithDefault("x"),
        Parameter.Text("yColumn", "The column of y, or of latitude.").WithDefault("y"),
        Parameter.Text("zColumn", "The column of z. With longitude and latitude, the height in metres, if there is one.").WithDefault("z"),
    ];

    private static readonly string[][] GeographicNames =
    [
        ["lon", "long", "lng", "longitude"],
        ["lat", "latitude"],
        [],
    ];

    private static readonly Parameter<string> ValueColumn = Parameter.Text("valueColumn", "The column of the values.").WithDefault("value");
    private static readonly Parameter<Crs?> DataCrs = Crs.Declare(
        "dataCrs",
        "The table's reference system. With EPSG:4326, lengths are metres."
    );

    private static readonly Parameter<DecimalMark?> Decimal = Parameter.Choice<DecimalMark>(
        "decimal",
        "The decimal mark of a CSV body; by default found from the file."
    );

    /// <summary>The table, for a route that can do without one.</summary>
    public static Parameter<Argument?> OptionalTable { get; } =
        Parameter.Bulk(
            "data",
            ValueKind.Table,
            "The measurements: an object of columns, a list of rows or a GeoJSON FeatureCollection, or the body as CSV."
        );

    public static Parameter<Argument> Table { get; } = OptionalTable.Required();

    public static Parameter<string?> ErrorColumn { get; } =
        Parameter.Text("errorColumn", "The column of each row's measurement error, as a variance.");

    /// <summary>Each route that has it says what a group is for.</summary>
    public static Parameter<string?> GroupColumn { get; } =
        Parameter.Text("groupColumn", "A column that gathers rows into groups, such as drill holes.");

    public static Parameter<int?> Dimension { get; } =
        Parameter.Integer<int>("dimension", "How many coordinates are read; by default the model's.", Interval.From(1, 3));

    /// <summary>How the table is read.</summary>
    public static Declaration[] Options { get; } =
    [.. CoordinateColumns, ValueColumn, ErrorColumn, DriftTerms.Drift, DriftTerms.Categories, DataCrs, Decimal];

    public static Data Read(Request request, int? modelDimension)
    {
        int dimension = modelDimension ?? ModelInput.Dimension.Default;
        Argument given = request.Get(Table);
        var table = Readers.Table.Open(given, request.Work, given.Value is DelimitedText ? request.Get(Decimal) : null);
        Crs? crs = request.Get(DataCrs) ?? Crs.Of(table);
        bool lonLat = crs == Crs.LonLat;
        if (dimension > 3 || (lonLat && dimension == 1))
        {
            throw request.Invalid(
                Dimension,
                $"must be {(lonLat ? "2 or 3 for longitude and latitude" : "1 to 3 for data")}, but is {dimension}"
            );
        }

        if (crs is { IsGeographic: true } && !lonLat)
            request.Warnings.Add($"{crs} is carried untouched, so lengths are in degrees. Give dataCrs EPSG:4326 to work in metres.");

        int axes = lonLat && !request.Has(CoordinateColumns[2]) ? 2 : dimension;
        Column[] coordinates = [.. Column.Coordinates(axes).Select((usual, axis) => CoordinateColumn(request, usual, axis, lonLat))],
            drift = DriftTerms.ColumnsOf(request);
        Column value = new(request.Get(ValueColumn), ValueColumn.Name);
        Column? errors = request.Get(ErrorColumn) is { } errorName ? new(errorName, ErrorColumn.Name) : null,
            groups = request.Get(GroupColumn) is { } groupName ? new(groupName, GroupColumn.Name) { Kind = ColumnKind.Labels } : null;
        Column[] columns = [.. coordinates, .. drift, value, .. new[] { errors, groups }.OfType<Column>()];
        (double[][] values, int[] rows) = CompleteRows(
            table.Read(columns, request.Limits.RequireRows),
            columns,
            table.Warnings,
            request.Work
        );
        request.Warnings.AddRange(table.Warnings);

        PointSet sites = PointSets.Of(values[..axes], given.Path, request.Work);
        Locations ToModelSpace(Locations places) =>
            !lonLat ? places
            : dimension == 3 ? Globe.ToChords(places)
            : Globe.ToLocalPlane(places, sites);

        PointSet inModelSpace = PointSets.Of(
            InvalidInputException.Translate(_ => given.Path, () => ToModelSpace(sites)),
            given.Path,
            request.Work
        );
        if (lonLat && dimension == 2 && double.Hypot(Width(inModelSpace, 0), Width(inModelSpace, 1)) > WidestPlane)
        {
            request.Warnings.Add(
                "The data span over 4,000 km, where a plane distorts distances by a percent or more. "
                    + "A model of dimension 3 works on chords instead."
            );
        }

        double[] ValuesOf(Column column) => values[Array.FindIndex(columns, read => ReferenceEquals(read, column))];
        double[][] driftValues = Array.ConvertAll(drift, ValuesOf);
        var terms = DriftTerms.Of(table, drift, driftValues, request);
        double[][] covariates = terms.Covariates(table, drift, driftValues, request.Work);
        // Samples keep a copy of the values, the errors and each covariate, and the groups are kept as integers.
        request.Work.Memory.Reserve(8.0 * rows.Length * (columns.Length - axes - drift.Length + covariates.Length), "Reading the table");
        var samples = new Samples(inModelSpace, ValuesOf(value), covariates);
        return new Data(
            errors is null ? samples : WithErrors(samples, ValuesOf(errors), rows, request),
            sites,
            rows,
            crs,
            coordinates,
            terms,
            ToModelSpace
        )
        {
            Groups = groups is null ? null : Array.ConvertAll(ValuesOf(groups), number => (int)number),
        };
    }

    private static Samples WithErrors(Samples samples, double[] errors, int[] rows, Request request) =>
        Array.FindIndex(errors, error => error < 0) is >= 0 and int negative
            ? throw request.Invalid(
                ErrorColumn,
                $"must hold variances, which are 0 or more, but data row {rows[negative] + 1} has {errors[negative]}"
            )
            : samples.WithErrors(errors);

    private static double Width(PointSet points, int axis) => PointSets.Axis(points, axis).Max() - PointSets.Axis(points, axis).Min();

    private static Column CoordinateColumn(Request request, Column usual, int axis, bool lonLat) =>
        request.Has(CoordinateColumns[axis]) ? new Column(request.Get(CoordinateColumns[axis]), usual.NamedBy)
        : lonLat ? usual with { Aliases = GeographicNames[axis] }
        : usual;

    /// <summary>The rows that have every value, with their numbers. A warning counts the others.</summary>
    private static (double[][] Values, int[] Rows) CompleteRows(double[][] values, Column[] columns, List<string> warnings, Work work)
    {
        int count = values[0].Length;
        bool[] isIncomplete = work.Allocate<bool>(count, "Reading the table");
        List<string> gaps = [];
        foreach ((Column column, double[] cells) in columns.Zip(values))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < count; row++)
                isIncomplete[row] |= double.IsNaN(cells[row]);
            if (cells.AsSpan().Count(double.NaN) is > 0 and int missing)
                gaps.Add($"{missing} in {InvalidInputException.Quote(column.Name)}");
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
                Table.Name,
                count == 0 ? "has no rows" : $"has no complete row; missing values: {string.Join(", ", gaps)}"
            );
        }

        if (rows.Length == count)
            return (values, rows);
        warnings.Add($"{count - rows.Length} of {count} rows were left out for missing values ({string.Join(", ", gaps)}).");
        work.Memory.Reserve(8.0 * rows.Length * columns.Length, "Reading the table");
        return (Array.ConvertAll(values, cells => Array.ConvertAll(rows, row => cells[row])), rows);
    }
}
