using System.IO.Compression;
using Spartan.Service.Tests.Effects;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Datasets;

/// <summary>What a name can reach, and what caches are told of it.</summary>
public class FolderTests
{
    private const string Variogram = "/v1/variogram?dataset=";

    private static readonly string Table = Survey.Simulate(20, seed: 5).Csv();

    [Fact]
    [Covers("datasets", "format")]
    public async Task The_list_has_every_file_that_can_be_named_but_those_that_only_go_with_another()
    {
        using var folder = new Folder();
        string[] names = ["2024/wells é+1.csv", "a.csv", "rivers.shp"];
        foreach (string name in (string[])[.. names, "rivers.dbf", "rivers.prj", ".hidden.csv", ".git/config", " blank.csv", "blank.csv "])
            folder.Write(name, Table);
        Assert.Equal(names, await folder.Names());
        Reply list = await folder.Service.Get("/v1/datasets");
        Assert.Equal((Table.Length, "no-store"), ((int)list.Json["datasets"]![0]!["bytes"]!, list.Headers["Cache-Control"]));
        (await folder.Service.Get(Variogram + Uri.EscapeDataString(names[0]))).Ok();
    }

    [Fact]
    public async Task A_checkout_has_samples_that_need_no_setting()
    {
        JsonArray listed = (await Shared.Get("/v1/datasets")).Json["datasets"]!.AsArray();
        Assert.Contains("stations.csv", listed.Select(row => (string?)row!["name"]));
        Assert.Equal(
            (await Shared.Upload("/v1/variogram", (await Shared.Get("/sample.csv")).Body, "text/csv")).Ok().Text,
            (await Shared.Get(Variogram + "sample.csv")).Text
        );
    }

    [Fact]
    public async Task No_name_reaches_outside_by_dots_encodings_or_links_and_each_gets_the_answer_of_an_unknown_one()
    {
        using var folder = new Folder();
        string outside = Path.GetFullPath(Path.Join(folder.Root, "..", Folder.Outside));
        folder.Write("sub/a.csv", Table);
        folder.Write("../data-old/b.csv", Table);
        folder.Write(".hidden.csv", Table);
        folder.Link("absolute.csv", outside);
        folder.Link("relative.csv", $"../{Folder.Outside}");
        folder.Link("twice.csv", "relative.csv");
        folder.Link("up", "..");
        folder.Link("through.csv", $"up/{Folder.Outside}");
        folder.Link("sibling.csv", "../data-old/b.csv");
        folder.Link("loop.csv", "loop.csv");
        string[] names =
        [
            outside,
            $"file://{outside}",
            $"../{Folder.Outside}",
            $"sub/../../{Folder.Outside}",
            $"..%2F{Folder.Outside}",
            $"%2e%2e%2f{Folder.Outside}",
            $"..%252F{Folder.Outside}",
            $"..%5C{Folder.Outside}",
            $"%C0%AE%C0%AE/{Folder.Outside}",
            $"up/{Folder.Outside}",
            "sub/a.csv%00",
            "sub",
            "",
            ".hidden.csv",
            new('a', 300),
            .. from link in (string[])["absolute", "relative", "twice", "through", "sibling", "loop"] select $"{link}.csv",
        ];
        foreach (string name in names)
        {
            (await folder.Service.Get(Variogram + name)).Refused(400, "dataset must be a name at /v1/datasets");
            foreach (string field in (string[])["raster", "mask", "areas"])
                (await folder.Service.Get($"/v1/kriging?{Query}&dataset=sub/a.csv&{field}={name}")).Refused(400, field, "/v1/datasets");
        }

        Assert.Equal(["sub/a.csv"], await folder.Names());
    }

    [Fact]
    public async Task Links_that_end_inside_are_followed_as_a_ConfigMap_needs()
    {
        using var folder = new Folder();
        folder.Write("..2026_01_01/wells.csv", Table);
        folder.Link("..data", "..2026_01_01");
        folder.Link("wells.csv", "..data/wells.csv");
        Assert.Equal(["wells.csv"], await folder.Names());
        (await folder.Service.Get(Variogram + "wells.csv")).Ok();
    }

    [Fact]
    public async Task A_folder_that_links_to_itself_is_listed_to_a_bounded_depth()
    {
        using var folder = new Folder();
        folder.Write("sub/a.csv", Table);
        folder.Link("sub/again", ".");
        Assert.Equal(7, (await folder.Names()).Length);
    }

    [Theory]
    [InlineData("xyz.shp.zip", ".shp")]
    [InlineData("grid.asc.zip", ".asc")]
    public async Task A_file_is_read_with_those_beside_it_as_their_zip_is(string saved, string ending)
    {
        using var folder = new Folder();
        using (var zip = new ZipArchive(new MemoryStream(Saved(saved))))
            zip.ExtractToDirectory(folder.Root);
        string name = Assert.Single(await folder.Names());
        Assert.EndsWith(ending, name);
        const string Map = "/v1/kriging?type=exponential&variance=1&range=50&layer=estimate&cellSize=20";
        Reply named = await folder.Service.Get($"{Map}&dataset={name}");
        Assert.NotNull(named.Json["grid"]!["crs"]);
        Assert.Equal((await Shared.Upload(Map, Saved(saved), "application/zip")).Text, named.Text);
    }

    [Fact]
    public async Task A_raster_a_mask_and_areas_by_name_are_the_same_as_when_sent()
    {
        byte[] square = """{"type": "Polygon", "coordinates": [[[10, 10], [60, 10], [60, 70], [10, 70], [10, 10]]]}"""u8.ToArray(),
            table = Encoding.UTF8.GetBytes(Survey.Simulate(20).Csv("x,y,value,unused"));
        foreach (string field in (string[])["mask", "areas"])
        {
            string route = $"kriging?{Query}&driftColumns=band1";
            Reply sent = await Shared.Form(route, ("data", table), ("raster", Survey.DepthRaster()), (field, square));
            string names = $"'dataset': '{Dataset(table)}', 'raster': '{Dataset(Survey.DepthRaster())}', '{field}': '{Dataset(square)}'";
            Assert.Equal(sent.Ok().Text, (await Shared.Post(route, names)).Text);
        }
    }

    [Fact]
    public async Task Slips_are_refused_with_their_cure()
    {
        using var folder = new Folder("Limits:MaxBodyBytes=4096");
        folder.Write("a.csv", Table);
        folder.Write("empty.csv", "");
        folder.Write("large.csv", Survey.Simulate(200).Csv());
        (await folder.Service.Get("/v1/variogram")).Refused(400, "data is missing", "dataset");
        (await folder.Service.Upload(Variogram + "a.csv", Table, "text/csv")).Refused(400, "dataset cannot be given together with data");
        (await folder.Service.Get(Variogram + "empty.csv")).Refused(400, "dataset");
        (await folder.Service.Get(Variogram + "large.csv")).Refused(413, "dataset", "maxBodyBytes");
    }

    [Theory]
    [InlineData("x,y,value\n1,2,\n", "")]
    [InlineData("x,y,value\n1,95,1\n2,96,2\n", "&dataCrs=EPSG:4326")]
    [InlineData("x,y,value\n1,95,1\n2,96,2\n", "&dataCrs=EPSG:4326&dimension=3")]
    [InlineData("x,y,value\n1,2,1e90\n2,3,2\n", "&dataTransform=box-cox&lambda=5")]
    public async Task A_fault_in_the_rows_is_reported_under_the_parameter_that_gave_them(string table, string options)
    {
        string path = $"/v1/variogram?bins=3{options}";
        Reply sent = await Shared.Upload(path, table, "text/csv"),
            named = await Shared.Get($"{path}&dataset={Dataset(Encoding.UTF8.GetBytes(table))}");
        Assert.Equal((400, 400), (sent.Status, named.Status));
        Assert.Contains("\"errors\":{\"data\":", sent.Text);
        Assert.Contains("\"errors\":{\"dataset\":", named.Text);
    }

    [Fact]
    public async Task Keys_cover_the_datasets_and_their_list()
    {
        using var folder = new Folder("ApiKeys=sesame");
        folder.Write("a.csv", Table);
        foreach (string url in (string[])["/v1/datasets?format=json", Variogram + "a.csv", Variogram + "unknown.csv"])
            (await folder.Service.Get(url)).Refused(401);
        Assert.Equal("private, no-cache", (await folder.Service.Get(Variogram + "a.csv&apiKey=sesame")).Ok().Headers["Cache-Control"]);
    }

    [Fact]
    public async Task The_tag_follows_the_content_and_the_format_and_not_the_files_time_or_the_replica()
    {
        using var folder = new Folder();
        const string Url = Variogram + "a.csv";
        string path = folder.Write("a.csv", Table),
            tag = (await folder.Service.Get(Url)).Ok().Headers["ETag"];
        DateTime time = DateTime.UtcNow.AddDays(-1);
        File.SetLastWriteTimeUtc(path, time);
        using Service other = folder.Replica();
        Reply unchanged = await other.Get(Url, ("If-None-Match", tag));
        // A cache replaces the headers that it has kept by those of a 304.
        Assert.Equal((304, "Accept, Origin"), (unchanged.Status, unchanged.Headers["Vary"]));
        (await other.Get(Url, ("If-None-Match", tag), ("Accept", "text/csv"))).Ok();

        folder.Write("a.csv", Table.Replace('7', '2'));
        File.SetLastWriteTimeUtc(path, time);
        Assert.Equal("public, no-cache", (await other.Get(Url, ("If-None-Match", tag))).Ok().Headers["Cache-Control"]);
    }
}
