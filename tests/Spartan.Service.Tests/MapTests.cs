using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

public class MapTests
{
    private const string Layer = "type=spartan&variance=4&eta1=1000&xi=2000&seed=4";
    private const string Krige = "/v1/kriging?type=exponential&variance=1&range=1116&mean=0";

    [Fact]
    public async Task A_tiles_pixel_is_the_mean_of_its_four_children()
    {
        double[] parent = (await Shared.Get($"/v1/tiles/9/263/169.npy?{Layer}")).Array,
            child = (await Shared.Get($"/v1/tiles/10/527/338.npy?{Layer}")).Array;
        // That child is the north-east quarter, and rows run from the south.
        for (int i = 0; i < 128 * 128; i++)
        {
            int at = i / 128 * 512 + i % 128 * 2;
            Assert.Equal(
                parent[(128 + i / 128) * 256 + 128 + i % 128],
                (child[at] + child[at + 1] + child[at + 256] + child[at + 257]) / 4,
                1e-10
            );
        }
    }

    // Users keep tile URLs. These are the released values, and are not to be updated.
    [Fact]
    public async Task A_released_tile_stays()
    {
        double[] tile = (await Shared.Get($"/v1/tiles/9/263/169.npy?{Layer}")).Array;
        Assert.Equal(-1.583557627942, tile[0], 1e-10);
        Assert.Equal(-1.187778632542, tile[^1], 1e-10);
    }

    [Fact]
    public async Task At_a_latitude_lengths_are_ground_metres()
    {
        double[] ground = (await Shared.Get($"/v1/tiles/9/263/169.npy?{Layer}&latitude=60&tileSize=512")).Array;
        double[] stretched = (await Shared.Get($"/v1/tiles/9/263/169.npy?{Layer.Replace("2000", "4000")}&tileSize=512")).Array;
        Assert.Equal(512 * 512, ground.Length);
        Assert.InRange(ground.Zip(stretched, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-9);
    }

    [Fact]
    public async Task Tiles_share_a_scale_and_are_cached_but_errors_are_not()
    {
        Reply tile = (await Shared.Get($"/v1/tiles/0/0/0.png?{Layer}&mean=1")).Ok();
        Assert.Equal("-5,7", tile.Headers["Spartan-Rescale"]);
        Assert.Contains("max-age=31536000", tile.Headers["Cache-Control"]);
        Assert.Equal(304, (await Shared.Get($"/v1/tiles/0/0/0.png?mean=1&{Layer}", ("If-None-Match", "W/" + tile.Headers["ETag"]))).Status);
        Assert.Equal(200, (await Shared.Get($"/v1/tiles/0/0/0.png?{Layer}", ("If-None-Match", tile.Headers["ETag"]))).Status);
        foreach (string other in (string[])["1/0/0.png", "0/0/0.npy"])
            (await Shared.Get($"/v1/tiles/{other}?{Layer}&mean=1", ("If-None-Match", tile.Headers["ETag"]))).Ok();

        Reply overflow = await Shared.Get($"/v1/tiles/0/0/0.npy?{Layer}&mean=1e60&dtype=float32");
        overflow.Refused(422);
        Assert.DoesNotContain("Cache-Control", overflow.Headers.Keys);
        (await Shared.Get($"/v1/tiles/2/4/0.png?{Layer}")).Refused(400, "x", "0 to 3");
        (await Shared.Get($"/v1/tiles/2/1/0.png?{Query}")).Refused(400, "seed");
    }

    [Fact]
    public async Task TileJSON_points_back_through_a_proxy_at_tiles_that_work()
    {
        using var service = new Service(onSocket: true);
        const string Prefix = "https://maps.example.org/fields";
        Reply reply = await service.Get(
            """/v1/tiles/tilejson.json?model={"type":"gaussian","variance":1,"range":9}&seed=1&colormap=magma""",
            ("X-Forwarded-Proto", "https"),
            ("X-Forwarded-Host", "maps.example.org"),
            ("X-Forwarded-Prefix", "/fields")
        );
        string template = (string)reply.Json["tiles"]![0]!,
            url = template.Replace("{z}/{x}/{y}", "3/2/1");
        Assert.StartsWith(Prefix + "/v1/tiles/{z}/{x}/{y}.png?", template);
        Assert.DoesNotContain('{', url);
        Assert.Equal("image/png", (await service.Get(url[Prefix.Length..])).Ok().Headers["Content-Type"]);
    }

    // The sites are 1,116 m apart on the ellipsoid: 0.02° of longitude at 60° north, and 0.01° of latitude across the pole.
    [Theory]
    [InlineData("179.99,60", "&points=-179.99,60")]
    [InlineData("179.99,60", "&points=-179.99,60&dimension=3")]
    [InlineData("179.99,60", "&nx=1&ny=1&x0=180.01&y0=60")]
    [InlineData("179.99,60", "&nx=1&ny=1&x0=-20036395.1479&y0=8399737.8898&crs=EPSG:3857")]
    [InlineData("10,89.995", "&points=-170,89.995")]
    public async Task Longitude_and_latitude_are_kriged_in_metres(string site, string target) =>
        Assert.Equal(
            Math.Exp(-1),
            (await Shared.Upload($"{Krige}&dataCrs=EPSG:4326{target}", $"lon,lat,value\n{site},1", "text/csv")).Numbers("estimate")[0],
            4e-4
        );

    [Theory]
    [InlineData("0.3,7", "&points=0.30000000000000004,7")]
    [InlineData("350.1,60", "&dataCrs=4326&points=-9.9,60")]
    [InlineData("10,60", "&dataCrs=4326&points=1113194.90793274,8399737.88981836&pointsCrs=3857")]
    public async Task A_target_that_is_a_site_but_for_rounding_gets_the_datum_despite_a_nugget(string site, string target)
    {
        Reply reply = await Shared.Upload($"{Krige}&nugget=1{target}&format=npy", $"x,y,value\n{site},5\n11,61,0", "text/csv");
        Assert.Equal([5, 0], reply.Array);
    }

    [Fact]
    public async Task A_conditional_field_on_a_geographic_grid_honours_its_datum() =>
        Assert.Equal(
            7,
            (
                await Shared.Upload(
                    "/v1/fields?type=exponential&variance=1&range=900&nugget=0.5&dataCrs=4326&nx=4&ny=4&dx=0.1&x0=0&y0=50",
                    "x,y,value\n0.3,50,7\n1,51,0",
                    "text/csv"
                )
            ).Array[3],
            1e-9
        );

    [Theory]
    [InlineData("5,91", "&dataCrs=EPSG:4326&points=5,50", "data", "latitude")]
    [InlineData("5,50", "&dataCrs=EPSG:4326&nx=2&ny=50&y0=50", "grid", "latitude")]
    [InlineData("5,50", "&dataCrs=EPSG:4326&nx=2&ny=2&x0=178460&y0=329620", "grid", "degrees")]
    [InlineData("5,50", "&nx=2&ny=2&crs=EPSG:4326", "grid.crs", "Give dataCrs")]
    public async Task Degrees_are_not_mixed_with_metres(string site, string options, string field, string word) =>
        (await Shared.Upload(Krige + options, $"x,y,value\n{site},1", "text/csv")).Refused(400, field, word);
}
