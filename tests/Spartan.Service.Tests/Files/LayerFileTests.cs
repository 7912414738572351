using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

public class LayerFileTests : FileTests
{
    private const string Utm = """^PROJCS\["WGS_1984_UTM_Zone_33N",""";

    [Theory]
    [InlineData("xy.shp.zip", false, Utm)]
    [InlineData("xyz.shp.zip", true, Utm)]
    [InlineData("xym.shp.zip", false, Utm)]
    [InlineData("xyzm.shp.zip", true, Utm)]
    [InlineData("folder.shp.zip", false, Utm)]
    [InlineData("deleted.shp.zip", false, Utm)]
    [InlineData("xy.gpkg", false, "^EPSG:32633$")]
    [InlineData("xyz-wal.gpkg", true, "^PROJCS.*Lambert_Azimuthal")]
    [InlineData("xym.gpkg", false, "^none$")]
    [InlineData("table.gpkg", false, "^none$")]
    public void Points_that_GDAL_saved_are_those_that_went_in(string name, bool hasZ, string crs)
    {
        FeatureLayer layer = Open<FeatureLayer>(Saved(name));
        int[] sites = name == "deleted.shp.zip" ? [0, 2, 3, 4, 5] : [0, 1, 2, 3, 4, 5];
        Assert.Equal(["value", "name", "n", "day"], layer.Names);
        Assert.Matches(crs, layer.CrsName ?? "none");
        Assert.Equal(sites.Length, layer.Count);
        Assert.Equal(
            sites.Select(i => (object?[])[.. Attributes(i), (double)i, $"2020-03-0{i + 1}"]),
            layer.Features.Select(feature => feature.Attributes)
        );
        Assert.Equal(sites.Select(i => i == 4 || name == "table.gpkg" ? null : Place(i, hasZ)), layer.Features.Select(PlaceOf));
    }

    [Theory]
    [InlineData("sf.shp.zip", Utm)]
    [InlineData("sf.gpkg", "^none$")]
    public void Points_that_R_saved_are_those_that_went_in(string name, string crs)
    {
        FeatureLayer layer = Open<FeatureLayer>(Saved(name));
        Assert.Matches(crs, layer.CrsName ?? "none");
        Assert.Equal(Enumerable.Range(0, 6).Select(Attributes), layer.Features.Select(feature => feature.Attributes));
        Assert.Equal(Enumerable.Range(0, 6).Select(i => Place(i, hasZ: false)), layer.Features.Select(PlaceOf));
    }

    [Theory]
    [InlineData("layers.shp.zip")]
    [InlineData("layers.gpkg")]
    public void A_layer_is_chosen_by_name_or_number_and_has_its_shapes(string name)
    {
        IEnumerable<string?> Shapes(string sheet) =>
            Open<FeatureLayer>(Saved(name), sheet)
                .Features.Select(feature => feature.Shape is { } shape ? new WKTWriter(3).Write(shape.Normalized()) : null);
        Assert.Equal(
            [
                "POLYGON ((0 0, 0 9, 9 9, 9 0, 0 0), (1 1, 2 1, 2 2, 1 1))",
                null,
                "MULTIPOLYGON (((0 0, 0 9, 9 9, 9 0, 0 0), (1 1, 8 1, 8 8, 1 8, 1 1)), ((2 2, 2 7, 7 7, 7 2, 2 2), (3 3, 4 3, 4 4, 3 3)))",
            ],
            Shapes("AREAS")
        );
        Assert.Equal(["MULTILINESTRING Z((0 0 1, 1 1 2), (2 2 3, 3 5 4))"], Shapes("2"));
        Assert.Equal(["MULTIPOINT Z((0 0 1), (1 2 3))"], Shapes("clusters"));
        Assert.StartsWith("data has the layers \"areas\", \"lines\", \"clusters\"", Refusal(Saved(name)));
        Assert.StartsWith("sheet must be one of \"areas\", \"lines\"", Refusal(Saved(name), "roads"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Rings_may_come_in_any_order_and_be_wound_either_way(bool reversed)
    {
        Coordinate[] Square(double low, double high) => [new(low, low), new(low, high), new(high, high), new(high, low)];
        Coordinate[] Hole(double low, double high) => [.. Enumerable.Reverse(Square(low, high))];
        Coordinate[][] rings = [Hole(3, 4), Square(0, 9), Square(2, 7), Square(20, 21), Hole(1, 8)];
        if (reversed)
            Array.ForEach(rings, Array.Reverse);
        var shape = Assert.IsType<MultiPolygon>(ShapeRings.Assemble(rings, default));
        Assert.Equal([81 - 49, 25 - 1, 1], shape.Geometries.Select(polygon => polygon.Area));
    }

    [Theory]
    [InlineData(".shp")]
    [InlineData(".shx")]
    [InlineData(".dbf")]
    public void A_missing_part_is_named(string part) =>
        Assert.Contains(
            $"without the {part} of \"xy\"",
            Refusal(Zipped(Unzipped(Saved("xy.shp.zip")).Where(file => file.Name != "xy" + part)))
        );

    [Fact]
    public void Parts_of_different_saves_are_refused() =>
        Assert.Contains("5 shapes and 6 rows", Refusal(Changed("xy.shp.zip", ".shx", bytes => bytes[..^8])));

    [Theory]
    [InlineData("ANSI 1251\r\n", 1251)]
    [InlineData("88591", 28591)]
    [InlineData("ISO-8859-15", 28605)]
    [InlineData("utf8", 65001)]
    [InlineData("Big5", 950)]
    [InlineData("System", null)]
    public void A_cpg_may_name_its_code_page_in_many_ways(string text, int? page) =>
        Assert.Equal(page, DbaseEncoding.Named(text)?.CodePage);

    [Fact]
    public void A_GeoPackage_has_booleans() =>
        Assert.Equal(
            [true, null, false],
            Open<FeatureLayer>(Saved("layers.gpkg"), "areas").Features.Select(feature => feature.Attributes[0])
        );

    [Theory]
    [InlineData("endless", "is a view")]
    [InlineData("curves", "CONVERT_TO_LINEAR")]
    public void Views_and_curves_are_refused(string sheet, string words) => Assert.Contains(words, Refusal(Saved("layers.gpkg"), sheet));

    [Fact]
    public void Collections_nested_without_end_are_refused()
    {
        byte[] collectionOfOne = [1, 7, 0, 0, 0, 1, 0, 0, 0];
        byte[] blob = [.. "GP\0\u0001\0\0\0\0"u8, .. Enumerable.Repeat(collectionOfOne, 100_000).SelectMany(bytes => bytes)];
        Assert.Throws<InvalidDataException>(() =>
            new GeoPackageShapes(new FileRequest("data", () => null, Limits, NewWork())).Read(blob, 0)
        );
    }

    [Fact]
    public void A_statement_of_SQLite_stops_when_the_work_is_cancelled()
    {
        var request = new FileRequest("data", () => null, Limits, NewWork());
        var database = new UploadedDatabase(Saved("xy.gpkg"), request);
        const string Endless = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT count(*) FROM r";
        Cancellation.CancelAfter(50);
        Assert.Throws<OperationCanceledException>(() => request.Read("GeoPackage", () => database.Rows(Endless).ToList()));
    }

    private static object?[] Attributes(int site) => [site == 2 ? null : 1.125 * site - 3, $"Brønn {site}"];

    private static (double, double, double)? Place(int site, bool hasZ) =>
        (500000.5 + 7 * site, 5300000.25 + site * site, hasZ ? -site : double.NaN);

    private static (double, double, double)? PlaceOf(Feature feature) =>
        (Point?)feature.Shape is { } point ? (point.X, point.Y, point.Z) : null;
}
