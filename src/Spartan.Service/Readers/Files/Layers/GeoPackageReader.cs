using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>A feature layer or an attribute table of a GeoPackage (OGC 12-128).</summary>
internal sealed class GeoPackageReader(UploadedDatabase database, FileRequest request)
{
    private const string Format = "GeoPackage";

    // A stored row takes at least this much, so a table that gives more rows has pages that point to each other.
    private const int MinRowBytes = 4;

    // These bound the list of layers, whose names come from the file.
    private const int MaxLayers = 4096,
        MaxNameLength = 256;

    public static FeatureLayer Open(ReadOnlyMemory<byte> file, FileRequest request) =>
        request.Read(Format, () => new GeoPackageReader(new UploadedDatabase(file.Span, request), request).Open());

    private static object? Attribute(object cell, bool isBoolean) =>
        cell switch
        {
            long whole => isBoolean ? whole != 0 : (double)whole,
            double or string => cell,
            _ => null,
        };

    private static string Text(object cell) => cell as string ?? throw new InvalidDataException();

    private FeatureLayer Open()
    {
        Sheets layers = ChooseTable();
        string table = layers.Chosen;
        object[]? geometry = database.HasTable("gpkg_geometry_columns")
            ? database
                .Rows("SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE table_name = $name COLLATE NOCASE", table)
                .FirstOrDefault()
            : null;
        string? shapeColumn = geometry is null ? null : Text(geometry[0]);

        (string Name, string Type, bool IsKey)[] all =
        [
            .. database
                .Rows("SELECT name, upper(type), pk FROM pragma_table_xinfo($name)", table)
                .Select(column => (Text(column[0]), Text(column[1]), column[2] is not 0L)),
        ];
        bool IsShape(string name) => name.Equals(shapeColumn, StringComparison.OrdinalIgnoreCase);
        if (shapeColumn is not null && !all.Any(column => IsShape(column.Name)))
            throw new InvalidDataException();
        string? rowNumber = all.Where(column => column.IsKey).ToArray() is [{ Type: "INTEGER" } key] ? key.Name : null;
        var columns = all.Where(column => !IsShape(column.Name) && column.Name != rowNumber).ToArray();

        string source = $"{UploadedDatabase.Identifier(table)} NOT INDEXED";
        string[] names = [.. columns.Select(column => column.Name)];
        string selection = string.Join(
            ", ",
            [shapeColumn is null ? "NULL" : UploadedDatabase.Identifier(shapeColumn), .. names.Select(UploadedDatabase.Identifier)]
        );
        int count = CountRows(source);
        bool[] isBoolean = [.. columns.Select(column => column.Type == "BOOLEAN")];
        return new FeatureLayer(
            names,
            geometry is null ? null : CrsName(geometry[1]),
            count,
            Features(database.Rows($"SELECT {selection} FROM {source}"), count, isBoolean, new GeoPackageShapes(request))
        )
        {
            Sheets = layers,
        };
    }

    private Sheets ChooseTable()
    {
        if (!database.HasTable("gpkg_contents"))
            throw request.Refuse("is an SQLite database, but no GeoPackage: convert it with ogr2ogr out.gpkg FILE");
        // QGIS keeps its styles in a table beside the layers.
        string[] layers =
        [
            .. database
                .Rows(
                    $"SELECT substr(table_name, 1, {MaxNameLength}) FROM gpkg_contents NOT INDEXED "
                        + "WHERE lower(data_type) IN ('features', 'attributes', 'aspatial') "
                        + $"AND table_name <> 'layer_styles' LIMIT {MaxLayers}"
                )
                .Select(row => Text(row[0])),
        ];
        if (layers.Length == 0)
        {
            throw request.Refuse(
                "is a GeoPackage with no features or tables: if it holds a raster, convert it with gdal_translate FILE out.tif"
            );
        }

        string table = layers[request.ChooseLayer(layers)];
        return database.HasTable(table)
            ? new Sheets(layers, table)
            : throw request.Refuse(
                $"is a GeoPackage whose layer {UserText.Quote(table)} is a view, or is not stored in full: "
                    + "copy it with ogr2ogr out.gpkg FILE LAYER"
            );
    }

    // A plain count(*) is a single step, within which SQLite does not poll.
    private int CountRows(string source) =>
        database.Rows($"SELECT count(*) FROM (SELECT 1 FROM {source} LIMIT {database.Bytes / MinRowBytes})").First() is [long count]
        && count < database.Bytes / MinRowBytes
            ? (int)count
            : throw new InvalidDataException();

    private string? CrsName(object id)
    {
        const string Query =
            "SELECT upper(organization), organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = $name";
        // The standard keeps 0 and -1 for systems that are not defined.
        return id is 0L or -1L || !database.HasTable("gpkg_spatial_ref_sys")
            ? null
            : database.Rows(Query, id).FirstOrDefault() switch
            {
                ["EPSG", long code and > 0, _] => $"EPSG:{code}",
                [_, _, string definition] => CrsText.IfDefined(definition),
                _ => throw new InvalidDataException(),
            };
    }

    private IEnumerable<Feature> Features(IEnumerable<object[]> rows, int count, bool[] isBoolean, GeoPackageShapes shapes)
    {
        using IEnumerator<object[]> cursor = rows.GetEnumerator();
        Feature Next(int feature) =>
            cursor.MoveNext() && cursor.Current is var row
                ? new Feature(shapes.Read(row[0], feature), [.. isBoolean.Select((flag, column) => Attribute(row[column + 1], flag))])
                : throw new InvalidDataException();

        foreach (int feature in Enumerable.Range(0, count))
            yield return request.Read(Format, () => Next(feature));
    }
}
