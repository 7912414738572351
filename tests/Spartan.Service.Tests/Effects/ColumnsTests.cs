using System.IO.Compression;
using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>The description of a table. Its sites are held to what the test wrote, or what Files/save.py had GDAL write.</summary>
public class ColumnsTests
{
    // Two wells in EPSG:32633, and the same from PROJ in EPSG:4326.
    private const string Wells = "x,y,value\n500000,5300000,1\n500200,5300400,2\n";
    private static readonly double[] WellsInDegrees = [15, 47.853341946, 1, 15.002673743, 47.856940881, 2];

    [Fact]
    [Covers("columns", "data", "format")]
    public async Task Columns_have_kinds_and_keys_and_the_preview_has_the_cells_as_written()
    {
        Reply reply = await Describe(
            "Title\n,x,y,Zn (ppm),soil,soil,gap\n,m,m,ppm,,,\n1,10,20,3.50,clay,a,\n2,30,5,NA,sand,b,\n3,15,40,7,clay,c,\n",
            "format=json"
        );
        Assert.Equal(
            ["1 number", "x number", "y number", "Zn (ppm) number", "5 text", "6 text", "gap empty"],
            reply.Json["columns"]!.AsArray().Select(column => $"{column!["key"]} {column["kind"]}")
        );
        Assert.Equal(["2", "30", "5", "NA", "sand", "b", ""], Texts(reply.Json["preview"]![2]));
        Assert.Equal(("x y Zn (ppm)", 2), (Picks(reply), (int)reply.Json["count"]!));
        Assert.Equal([10, 20, 3.5, 15, 40, 7], reply.Numbers("sites"));
        Assert.Equal([10, 20, 15, 40], reply.Numbers("bbox"));
        Assert.DoesNotContain(reply.Warnings, warning => warning.Contains("guessed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("x,y,zinc,lead\n1,2,30,7\n4,5,60,9", "x y zinc", null)]
    [InlineData("ID,x,y,z,flag,cd,zinc\n9,1,2,8,1,2,30\n5,4,5,7,1,<1,60", "x y zinc", null)]
    [InlineData("count,a,b,c\n1,1,2,30\n2,4,5,60\n3,0,0,NA", "a b c", null)]
    [InlineData("Nr;Höhe;UTM_N;UTM_E\n7;30;2;1\n9;60;5;4", "UTM_E UTM_N Höhe", null)]
    [InlineData("decimalLatitude,decimalLongitude,t\n2,1,30\n5,4,60", "decimalLongitude decimalLatitude t", "EPSG:4326")]
    [InlineData("Breite;Länge;Zink\n2;1;30\n5;4;60", "Länge Breite Zink", "EPSG:4326")]
    [InlineData("Breitengrad;Laengengrad;Zink\n2;1;30\n5;4;60", "Laengengrad Breitengrad Zink", "EPSG:4326")]
    [InlineData("breedte;lengte;zink\n2;1;30\n5;4;60", "lengte breedte zink", "EPSG:4326")]
    [InlineData("Latitud;Longitud;cinc\n2;1;30\n5;4;60", "Longitud Latitud cinc", "EPSG:4326")]
    [InlineData("latitudine;longitudine;zinco\n2;1;30\n5;4;60", "longitudine latitudine zinco", "EPSG:4326")]
    [InlineData("Länge;Breite;Hochwert;Rechtswert\n30;7;2;1\n60;9;5;4", "Rechtswert Hochwert Länge", null)]
    [InlineData("Nord;Est;zinc\n2;1;30\n5;4;60", "Est Nord zinc", null)]
    [InlineData("Norte;Leste;zinco\n2;1;30\n5;4;60", "Leste Norte zinco", null)]
    [InlineData("value,a,b\n30,1,2\n60,4,5", "a b value", null)]
    [InlineData("wkt,a,b\nPOINT (1 2),30,1\nPOINT (4 5),60,3", "  a", null)]
    [InlineData("""[{"p":1,"q":2,"r":30,"s":"a"},{"p":4,"q":5,"r":60}]""", "p q r", null)]
    public async Task A_guess_is_announced_and_gives_the_other_routes_the_same_sites(string table, string picks, string? crs)
    {
        Reply reply = await Describe(table);
        Assert.Equal((picks, crs), (Picks(reply), (string?)reply.Json["dataCrs"]));
        Assert.Equal([1, 2, 30, 4, 5, 60], reply.Numbers("sites"));
        Assert.Contains(reply.Warnings, warning => warning.Contains("was guessed", StringComparison.Ordinal));

        IEnumerable<(string, object)> fields =
            from name in (string[])["xColumn", "yColumn", "valueColumn", "dataCrs"]
            where reply.Json[name] is not null
            select (name, (object)(string)reply.Json[name]!);
        Reply rows = await Shared.Form("cross-validation?type=nugget&nugget=1", [("data", Encoding.UTF8.GetBytes(table)), .. fields]);
        Assert.Equal([1, 4, 2, 5, 30, 60], ((string[])["x", "y", "observed"]).SelectMany(rows.Numbers));
    }

    [Fact]
    [Covers("columns", "xColumn", "yColumn", "valueColumn")]
    public async Task Named_columns_go_before_the_usual_ones()
    {
        Reply reply = await Describe("x,y,value\n1,2,3\n4,5,6", "xColumn=VALUE&yColumn=1&valueColumn=y");
        Assert.Equal("value x y", Picks(reply));
        Assert.Equal([3, 1, 2, 6, 4, 5], reply.Numbers("sites"));
    }

    [Fact]
    [Covers("columns", "decimal", "thousands", "missing")]
    public async Task Marks_and_codes_change_the_sites()
    {
        const string Table = "x\ty\tvalue\n1\t2\t1,234\n4\t5\t-99";
        AssertClose([1, 2, 1.234, 4, 5, -99], (await Describe(Table, "decimal=comma")).Numbers("sites"));
        AssertClose([1, 2, 1234], (await Describe(Table, "thousands=comma&missing=-99")).Numbers("sites"));
        AssertClose([1, 2, 1234.5], (await Describe("x;y;zinc\n1;2;1 234,5", "thousands=space")).Numbers("sites"));
    }

    [Theory]
    [InlineData("x,y,value,other\n1,2,3,4\n4,5,six,7", "", "row 3")]
    [InlineData("x,y,value,other\n1,2,3,4\n4,5,6,7", "valueColumn=zinc", "valueColumn")]
    [InlineData("name,soil,note,value\na,b,c,1\nd,e,f,2", "", "xColumn")]
    public async Task A_table_that_cannot_be_mapped_still_has_its_columns(string table, string query, string cause)
    {
        JsonNode json = (await Describe(table, query)).Json;
        Assert.Equal(4, json["columns"]!.AsArray().Count);
        Assert.Contains(cause, (string)json["refusal"]!);
        Assert.Null(json["sites"]);
    }

    [Fact]
    public async Task A_file_that_cannot_be_opened_is_refused()
    {
        (await Describe(Saved("Refused/sites.xls"))).Refused(400, "xlsx");
        (await Describe(Saved("openpyxl.xlsx"), "sheet=Lost")).Refused(400, "sheet", "Wells");
    }

    [Fact]
    [Covers("columns", "sheet")]
    public async Task Sheets_are_listed_and_the_one_with_measurements_is_found()
    {
        JsonNode book = (await Describe(Saved("openpyxl.xlsx"))).Json;
        Assert.Equal(["Empty", "Hidden", "Wells", "Kinds"], Texts(book["sheets"]));
        Assert.Equal(("Wells", 5), ((string)book["sheet"]!, (int)book["count"]!));
        Assert.Equal("secret", (string?)(await Describe(Saved("openpyxl.xlsx"), "sheet=2")).Json["columns"]![0]!["name"]);

        Reply layers = await Describe(Joined("layers.shp.zip", "xy.shp.zip"));
        Assert.Equal(["areas", "clusters", "lines", "xy"], Texts(layers.Json["sheets"]).Order());
        Assert.Equal(("xy", "  value", 2), ((string)layers.Json["sheet"]!, Picks(layers), (int)layers.Json["pointAxes"]!));
        Assert.Equal([500000.5, 5300000.25, -3], layers.Numbers("sites")[..3]);
        Assert.Contains(layers.Warnings, warning => warning.Contains("\"xy\" was taken", StringComparison.Ordinal));

        JsonNode noPoints = (await Describe(Saved("layers.gpkg"))).Json;
        Assert.Equal(("areas", 5), ((string)noPoints["sheet"]!, noPoints["sheets"]!.AsArray().Count));
        Assert.NotNull(noPoints["refusal"]);
    }

    [Fact]
    public async Task A_rasters_rows_are_its_cells_from_the_north_west()
    {
        Reply reply = await Describe(Saved("uint16-packbits.tif"));
        static double Cell(int column, int band) => ((37 * column + 101 * 17 + column * 17 + 53 * band) % 97 + 1) * 514;
        Assert.Equal([$"{Cell(1, 0)}", $"{Cell(1, 1)}"], Texts(reply.Json["preview"]![1]));
        Assert.Equal([500005, 5300350, Cell(0, 0)], reply.Numbers("sites")[..3]);
        Assert.Equal(
            (true, "EPSG:32633", "m"),
            ((bool)reply.Json["isRaster"]!, (string)reply.Json["dataCrs"]!, (string)reply.Json["unit"]!)
        );
    }

    [Fact]
    [Covers("columns", "dataCrs")]
    public async Task Sites_with_a_system_are_also_given_in_degrees()
    {
        Assert.Null((await Describe(Wells)).Json["lonLat"]);
        JsonNode lonLat = (await Describe(Wells, "dataCrs=32633")).Json["lonLat"]!;
        AssertClose(WellsInDegrees, lonLat["sites"]!.AsArray().SelectMany(site => site!.AsArray()).Select(number => (double)number!), 1e-8);

        Reply misplaced = await Describe(Wells, "dataCrs=28992");
        Assert.Null(misplaced.Json["lonLat"]);
        Assert.Contains(misplaced.Warnings, warning => warning.Contains("far outside the area", StringComparison.Ordinal));
        AssertClose([179, 1, 182, 3], (await Describe("lon,lat,value\n179,1,1\n-178,3,2")).Numbers("bbox"));
    }

    [Fact]
    [Covers("columns", "raster", "mask", "targetSheet")]
    public async Task The_box_is_the_masks_or_the_rasters_as_far_as_it_is_near_the_data()
    {
        Task<Reply> With(string table, string query, params (string, object)[] parts) =>
            Shared.Form($"columns?{query}", [("data", Encoding.UTF8.GetBytes(table)), .. parts]);
        Reply raster = await With(Wells, "dataCrs=32633", ("raster", Saved("scaled.tif")), ("mask", "hull"));
        Assert.Equal(["Zn & Pb, µg", "band2"], Texts(raster.Json["bands"]));
        Assert.Equal([500000, 5300000, 500200, 5300360], raster.Numbers("bbox"));
        Assert.NotNull(raster.Json["lonLat"]);

        static string Box(double west, double south, double east, double north) =>
            $"{{'type':'Polygon','coordinates':[[[{west},{south}],[{east},{south}],[{east},{north}],[{west},{north}],[{west},{south}]]]}}";
        Reply wide = await With(Wells, "dataCrs=32633", ("mask", Box(499990, 5300100, 600000, 5300410)));
        Assert.Equal([499990, 5300100, 500400, 5300410], wide.Numbers("bbox"));
        Assert.Contains(wide.Warnings, warning => warning.Contains("reaches far beyond", StringComparison.Ordinal));
        // On a grid in degrees, this mask would be read as degrees.
        Assert.Null(wide.Json["lonLat"]);

        const string InDegrees = "'crs':{'type':'name','properties':{'name':'EPSG:4326'}},";
        Reply degrees = await With(Wells, "dataCrs=32633", ("mask", Box(15, 47.854, 15.002, 47.856).Insert(1, InDegrees)));
        AssertClose([15, 47.854, 15.002, 47.856], degrees.Json["lonLat"]!["bbox"]!.AsArray().Select(edge => (double)edge!));
        (await With(Wells, "targetSheet=lines", ("mask", Saved("layers.gpkg")))).Refused(400, "mask", "LineString");
    }

    [Fact]
    [Covers("columns", "dataset")]
    public async Task A_dataset_is_described_as_its_file_is() =>
        Assert.Equal((await Describe(Wells)).Ok().Text, (await Shared.Get($"/v1/columns?dataset={Dataset(Wells)}")).Ok().Text);

    [Fact]
    public async Task A_large_table_gives_a_sample_from_all_over_it_and_a_wide_one_its_first_columns()
    {
        // An even stride of 100 would pick only x = 0.
        IEnumerable<string> rows = Enumerable.Range(0, 200_000).Select(row => $"{row % 100},{row / 100},{row}");
        Reply reply = await Describe(string.Join('\n', rows.Prepend("x,y,value")));
        double[][] sites = [.. reply.Numbers("sites").Chunk(3)];
        Assert.Equal((200_000, 2000), ((int)reply.Json["count"]!, sites.Length));
        Assert.All(sites, site => Assert.Equal(site[2], site[0] + 100 * site[1]));
        Assert.Equal(100, sites.DistinctBy(site => site[0]).Count());

        Reply wide = await Describe(Tables.Csv(5, driftColumns: 300));
        Assert.Equal(256, wide.Json["columns"]!.AsArray().Count);
        Assert.Contains(wide.Warnings, warning => warning.Contains("first 256", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Points_in_well_known_text_show_their_heights_however_many_digits_they_have()
    {
        const string Table = """
            geometry,value
            POINT Z (181072.12345678901 333611.12345678901 12.123456789012345),1
            POINT Z (181025.12345678901 333558.12345678901 14.123456789012345),2
            """;
        Assert.Equal(3, (int)(await Describe(Table)).Json["pointAxes"]!);
    }

    private static Task<Reply> Describe(string table, string query = "") => Describe(Encoding.UTF8.GetBytes(table), query);

    private static Task<Reply> Describe(byte[] file, string query = "") => Shared.Form($"columns?{query}", ("data", file));

    private static string Picks(Reply reply) => $"{reply.Json["xColumn"]} {reply.Json["yColumn"]} {reply.Json["valueColumn"]}";

    private static string[] Texts(JsonNode? list) => [.. list!.AsArray().Select(text => (string)text!)];

    /// <summary>One zip with the files of several saved ones.</summary>
    private static byte[] Joined(params string[] names)
    {
        using var bytes = new MemoryStream();
        using (var joined = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in names.SelectMany(name => new ZipArchive(new MemoryStream(Saved(name))).Entries))
            {
                using Stream source = entry.Open(),
                    copy = joined.CreateEntry(entry.FullName).Open();
                source.CopyTo(copy);
            }
        }

        return bytes.ToArray();
    }
}
