using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>HEAD, Range, Accept and caching, as RFC 9110 and RFC 9111 have them. The server itself takes part, so on a socket.</summary>
public sealed class HttpTests(HttpTests.OnSocket fixture) : IClassFixture<HttpTests.OnSocket>
{
    private const string Tile = $"/v1/tiles/3/4/2.npy?{Query}&seed=1",
        Unseeded = $"/v1/fields?{Query}&nx=300&ny=200",
        Field = $"{Unseeded}&seed=1",
        Covariance = $"/v1/covariance?{Query}&lags=1";

    private readonly Service _service = fixture.Service;

    [Theory]
    [InlineData(Tile)]
    [InlineData(Field + "&format=png")]
    [InlineData(Field + "&format=tiff&realizations=3")]
    [InlineData(Field + "&format=netcdf")]
    [InlineData(Field + "&format=vtk")]
    [InlineData(Field + "&format=geojson")]
    [InlineData(Field + "&format=csv")]
    [InlineData(Covariance)]
    [InlineData(Covariance + "&format=svg")]
    [InlineData(Covariance + "&lag=1")]
    [InlineData($"/v1/tiles/tilejson.json?{Query}&seed=1")]
    [InlineData("/v1/models")]
    [InlineData("/v1/limits")]
    [InlineData("/health/live")]
    [InlineData("/health/ready")]
    [InlineData("/metrics")]
    [InlineData("/")]
    [InlineData("/swagger/index.html")]
    [InlineData("/swagger/v1/swagger.json")]
    public async Task HEAD_has_the_status_and_headers_of_GET(string url)
    {
        Reply get = await _service.Get(url),
            head = await _service.Send(HttpMethod.Head, url, null);
        Assert.Equal(get.Status, head.Status);
        IEnumerable<string> compared = get.Headers.Keys.Where(name =>
            name is "Content-Type" or "ETag"
            || name.StartsWith("Spartan-", StringComparison.Ordinal)
            || get.Headers.ContainsKey("Accept-Ranges") && name == "Content-Length"
        );
        Assert.All(compared, name => Assert.Equal(get.Headers[name], head.Headers[name]));
    }

    [Theory]
    [InlineData(Tile)]
    [InlineData(Field + "&format=png")]
    [InlineData(Field + "&realizations=21")]
    [InlineData(Field + "&realizations=21&format=tiff&dtype=float32")]
    [InlineData(Field + "&realizations=21&format=netcdf&crs=EPSG:28992")]
    [InlineData(Field + "&realizations=21&format=vtk&dtype=float32")]
    public async Task Any_range_is_that_part_of_the_whole(string url)
    {
        byte[] whole = (await _service.Get(url)).Ok().Body;
        var random = new Random(1);
        List<(string Range, int Start, int End)> cases =
        [
            ("0-0", 0, 1),
            ("0-", 0, whole.Length),
            ("-7", whole.Length - 7, whole.Length),
            ($"-{whole.Length + 5}", 0, whole.Length),
            ($"{whole.Length - 1}-{long.MaxValue}", whole.Length - 1, whole.Length),
        ];
        for (int i = 0; i < 8; i++)
        {
            int start = random.Next(whole.Length),
                end = random.Next(start, whole.Length) + 1;
            cases.Add(($"{start}-{end - 1}", start, end));
        }

        foreach ((string range, int start, int end) in cases)
        {
            Reply part = await _service.Get(url, ("Range", $"bytes={range}"));
            Assert.Equal((206, $"bytes {start}-{end - 1}/{whole.Length}"), (part.Status, part.Headers["Content-Range"]));
            Assert.True(whole.AsSpan(start..end).SequenceEqual(part.Body), range);
        }

        Reply beyond = await _service.Get(url, ("Range", $"bytes={whole.Length}-"));
        beyond.Refused(416);
        Assert.Equal($"bytes */{whole.Length}", beyond.Headers["Content-Range"]);
    }

    [Fact]
    public async Task The_whole_is_sent_where_a_part_could_belong_to_another_answer()
    {
        (string, string) range = ("Range", "bytes=0-9");
        Reply unseeded = (await _service.Get(Unseeded, range)).Ok();
        Assert.DoesNotContain("Accept-Ranges", unseeded.Headers.Keys);
        Assert.Equal("no-store", unseeded.Headers["Cache-Control"]);
        (await _service.Send(HttpMethod.Post, Field, null, range)).Ok();
        (await _service.Get(Field, ("Range", "bytes=0-9,20-29"))).Ok();
        string tag = (await _service.Get(Tile, range, ("If-Range", "\"other\""))).Ok().Headers["ETag"];
        Assert.Equal(206, (await _service.Get(Tile, range, ("If-Range", tag))).Status);
    }

    [Fact]
    public async Task What_may_be_cached_depends_on_the_URL_alone()
    {
        foreach (string url in (string[])[Tile, $"/v1/tiles/tilejson.json?{Query}&seed=1"])
        {
            (await _service.Send(HttpMethod.Get, url, """{"mean": 100}""")).Refused(400, "body", "query");
            (await _service.Send(HttpMethod.Get, url, "{}")).Ok();
        }

        Reply withBody = await _service.Send(HttpMethod.Get, $"/v1/covariance?{Query}", """{"lags": [1]}""");
        Assert.Equal((await _service.Get(Covariance)).Body, withBody.Body);
        Assert.Equal("no-store", withBody.Headers["Cache-Control"]);
    }

    [Theory]
    [InlineData(Tile, "Origin")]
    [InlineData(Field, "Accept, Origin")]
    [InlineData("/sample.csv", "Origin")]
    public async Task An_answer_varies_with_Origin_whether_or_not_its_request_had_one(string url, string vary)
    {
        Reply forImage = await _service.Get(url);
        Assert.Equal(vary, forImage.Headers["Vary"]);
        Assert.Equal(vary, (await _service.Get(url, ("Origin", "https://a.example.org"))).Headers["Vary"]);
        if (forImage.Headers.TryGetValue("ETag", out string? tag))
            Assert.Equal(vary, (await _service.Get(url, ("If-None-Match", tag))).Headers["Vary"]);
    }

    [Theory]
    [InlineData("application/json;q=0, */*", "text/csv")]
    [InlineData("application/json;q=0", "text/csv")]
    [InlineData("application/*;q=0, text/csv;q=0, */*", "image/svg+xml")]
    [InlineData("*/*;q=0, application/x-npy;q=0.1", "application/x-npy")]
    [InlineData("*/*, application/json;q=0.5", "text/csv")]
    [InlineData("*/*, image/svg+xml", "image/svg+xml")]
    [InlineData("text/csv, application/json", "text/csv")]
    [InlineData("text/html", "application/json")]
    [InlineData("*/*;q=0", "application/problem+json")]
    public async Task The_most_specific_range_of_Accept_counts_and_a_quality_of_0_refuses(string accept, string type) =>
        Assert.StartsWith(type, (await _service.Get(Covariance, ("Accept", accept))).Headers["Content-Type"]);

    public sealed class OnSocket : IDisposable
    {
        public Service Service { get; } = new(onSocket: true, "CorsOrigins=https://a.example.org,https://b.example.org");

        public void Dispose() => Service.Dispose();
    }
}
