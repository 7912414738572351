using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Requests;

namespace Spartan.Service.Tables;

/// <summary>Reads <c>data</c> and the fields that say how.</summary>
internal static class DataBinder
{
    private const int MostDriftColumns = 32;

    public static Field Table { get; } =
        new(
            "data",
            FieldKind.Table,
            "The measurements: an object of columns, a list of rows or a GeoJSON FeatureCollection, or the body as CSV."
        );

    public static Field Drift { get; } =
        new("driftColumns", FieldKind.Texts, "Columns that the mean depends on linearly (external drift).");

    public static Field Dimension { get; } =
        new("dimension", FieldKind.Integer, "How many coordinates are read; by default the model's, or 2.");

    public static Field[] Fields { get; } =
    [
        Table,
        new("xColumn", FieldKind.Text, "The column of x, or of longitude; by default x."),
        new("yColumn", FieldKind.Text, "The column of y, or of latitude; by default y."),
        new(
            "zColumn",
            FieldKind.Text,
            "The column of z; by default z. With longitude and latitude, the height in metres, if there is one."
        ),
        new("valueColumn", FieldKind.Text, "The column of the values; by default value."),
        new("dataCrs", FieldKind.Text, "The table's reference system. With EPSG:4326, lengths are metres."),
        Field.Choice<DecimalMark>("decimal", "The decimal mark of a CSV body; by default found from the file."),
    ];

    public static Data Read(Request request, int dimension)
    {
        FieldSet fields = request.Fields;
        Table table = Tables.Table.Of(fields.Value("data") ?? throw fields.Missing("data"), "data");
        if (table is CsvTable csv)
            csv.Decimal = fields.Choice<DecimalMark>("decimal");
        Crs? crs = Crs.Read(fields, "dataCrs") ?? table.Crs;
        bool lonLat = crs == Crs.LonLat;
        if (dimension > 3 || (lonLat && dimension == 1))
        {
            throw new InvalidInputException(
                "dimension",
                $"must be {(lonLat ? "2 or 3 for longitude and latitude" : "1 to 3 for data")}, but is {dimension}"
            );
        }

        if (crs is { IsGeographic: true } && !lonLat)
            request.Warnings.Add($"{crs} is carried untouched, so lengths are in degrees. Give dataCrs EPSG:4326 to work in metres.");

        int axes = lonLat && !fields.Has("zColumn") ? 2 : dimension;
        Column[] columns =
        [
            .. CoordinateColumns(fields, axes, lonLat),
            .. DriftColumns(fields),
            new(fields.Text("valueColumn")?.Trim() ?? "value", "valueColumn"),
        ];
        (double[][] values, int[] rows) = WithoutMissing(table.Read(columns, request.Limits.MaxRows, "maxRows"), columns, table.Warnings);
        request.Warnings.AddRange(table.Warnings);

        PointSet sites = Tables.Table.PointsOf(values[..axes], "data");
        Locations ToModelSpace(Locations places) =>
            !lonLat ? places
            : dimension == 3 ? Globe.ToChords(places)
            : Globe.ToLocalPlane(places, sites);

        Samples samples = PlacesBinder.Named("data", () => new Samples(PointSet.Of(ToModelSpace(sites)), values[^1], values[axes..^1]));
        if (lonLat && dimension == 2 && samples.Sites.Diagonal() > 4e6)
        {
            request.Warnings.Add(
                "The data span over 4,000 km, where a plane distorts distances by a percent or more. "
                    + "A model of dimension 3 works on chords instead."
            );
        }

        return new Data(samples, sites, rows, crs, columns[..^1], ToModelSpace);
    }

    private static IEnumerable<Column> CoordinateColumns(FieldSet fields, int axes, bool lonLat) =>
        Column
            .Coordinates(axes)
            .Select(column =>
                fields.Text(column.Option) is { } name ? new Column(name.Trim(), column.Option)
                : lonLat && column.Axis == 0 ? column with { Aliases = ["lon", "long", "lng", "longitude"] }
                : lonLat && column.Axis == 1 ? column with { Aliases = ["lat", "latitude"] }
                : column
            );

    private static IEnumerable<Column> DriftColumns(FieldSet fields) =>
        fields.Texts(Drift.Name) is { Length: <= MostDriftColumns } names
            ? names.Select(name => new Column(name, Drift.Name))
            : throw fields.Invalid(Drift.Name, $"can name at most {MostDriftColumns} columns");

    private static (double[][] Values, int[] Rows) WithoutMissing(double[][] values, Column[] columns, List<string> warnings)
    {
        int count = values[0].Length;
        int[] missing = Array.ConvertAll(values, column => column.Count(double.IsNaN));
        bool complete = missing.Sum() == 0;
        int[] rows =
        [
            .. Enumerable.Range(0, count).Where(row => complete || Array.TrueForAll(values, column => !double.IsNaN(column[row]))),
        ];
        string counts = string.Join(
            ", ",
            columns
                .Zip(missing)
                .Where(pair => pair.Second > 0)
                .Select(pair => $"{pair.Second} in {InvalidInputException.Quote(pair.First.Name)}")
        );
        if (rows.Length == 0)
            throw new InvalidInputException("data", count == 0 ? "has no rows" : $"has no complete row; missing values: {counts}");
        if (rows.Length == count)
            return (values, rows);
        warnings.Add($"{count - rows.Length} of {count} rows were left out for missing values ({counts}).");
        return (Array.ConvertAll(values, column => Array.ConvertAll(rows, row => column[row])), rows);
    }
}
