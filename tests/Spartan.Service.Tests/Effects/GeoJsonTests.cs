using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>GeoJSON shows the numbers of the npy answer, which the other tests hold to independent values.</summary>
public class GeoJsonTests
{
    private const string Exponential = "type=exponential&variance=2&range=30",
        Grid = "nx=19&ny=17&dx=5&dy=6&x0=3&y0=-2",
        Points = "points=5,5,15,25,900,900";

    private static readonly Site[] Sites = Survey.Simulate(12);

    [Theory]
    [InlineData("fields", "seed=1&mean=10")]
    [InlineData("kriging", "")]
    [Covers("fields kriging", "format", "levels")]
    public async Task Contours_lie_where_the_first_layer_has_their_level(string route, string options)
    {
        double[] values = (await Ask(route, $"{Grid}&{options}&format=npy")).Array;
        double Interpolated(JsonNode? point)
        {
            (double x, double y) = (((double)point![0]! - 3) / 5, ((double)point[1]! + 2) / 6);
            (int column, int row) = (Math.Min((int)x, 17), Math.Min((int)y, 15));
            double Along(int cell) => double.Lerp(values[cell], values[cell + 1], x - column);
            return double.Lerp(Along(19 * row + column), Along(19 * (row + 1) + column), y - row);
        }

        JsonNode[] features = Features(await Ask(route, $"{Grid}&{options}&format=geojson&levels=10.25,99,9.75,10.25"));
        Assert.Equal([9.75, 10.25], Property(features, "level"));
        foreach ((JsonNode feature, double level) in features.Zip(Property(features, "level")))
        {
            IEnumerable<JsonNode?> points = feature["geometry"]!["coordinates"]!.AsArray().SelectMany(line => line!.AsArray());
            AssertClose(points.Select(_ => level), points.Select(Interpolated));
        }

        Assert.InRange(Features(await Ask(route, $"{Grid}&{options}&format=geojson")).Length, 6, 16);
    }

    [Fact]
    public async Task Points_have_each_layer_and_null_where_there_is_none()
    {
        double[] values = (await Ask("kriging", $"{Points}&maxDistance=90&format=npy")).Array;
        JsonNode[] features = Features(await Ask("kriging", $"{Points}&maxDistance=90&format=geojson"));
        Assert.Contains(double.NaN, values);
        Assert.Equal(values, Property(features, "estimate").Concat(Property(features, "variance")));
        Assert.Equal("""{"type":"Point","coordinates":[15,25]}""", features[1]["geometry"]!.ToJsonString());
    }

    // A batch has at most 256 realisations, so these are drawn in three.
    [Fact]
    public async Task Points_have_a_value_or_each_realisation_by_its_number()
    {
        const string Ensemble = $"{Points}&seed=1&firstRealization=5";
        double[] values = (await Ask("fields", $"{Ensemble}&realizations=600")).Array;
        JsonNode[] features = Features(await Ask("fields", $"{Ensemble}&realizations=600&format=geojson"));
        Assert.Equal(values, Enumerable.Range(5, 600).SelectMany(number => Property(features, $"realization_{number}")));
        AssertClose(values[..3], Property(Features(await Ask("fields", $"{Ensemble}&format=geojson")), "value"));
    }

    [Theory]
    [InlineData($"{Points}&levels=1", "levels has no effect")]
    [InlineData($"{Grid}&realizations=2", "first realisation only")]
    [InlineData($"{Grid}&levels=99", "no contours")]
    [InlineData("nx=1&ny=1", "no contours")]
    public async Task What_is_left_out_is_told_in_the_body_and_the_header(string options, string warning)
    {
        Reply reply = await Ask("fields", $"{options}&seed=1&format=geojson");
        Assert.Contains(warning, (string?)Assert.Single(reply.Json["warnings"]!.AsArray()));
        Assert.Contains(warning, reply.Headers["Spartan-Warnings"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(101)]
    public async Task The_levels_are_bounded_in_count(int count) =>
        (
            await Shared.Post(
                "fields",
                $"{Model}, 'grid': {{'nx': 4, 'ny': 4}}, 'format': 'geojson', 'levels': [{string.Join(',', new int[count])}]"
            )
        ).Refused(400, "levels", "1 to 100");

    [Theory]
    [InlineData("Limits:MaxValues=1000", "maxValues")]
    [InlineData("Queue:MemoryBudgetMb=32", "Tracing the contours")]
    public async Task Too_many_contours_are_an_error_and_not_a_cut_stream(string setting, string words)
    {
        using var service = new Service(onSocket: false, setting);
        string levels = string.Join(',', Enumerable.Range(0, 100).Select(i => i / 100.0));
        (await service.Get($"/v1/fields?type=exponential&variance=1&range=1&nx=256&ny=256&seed=1&format=geojson&levels={levels}")).Refused(
            413,
            words
        );
    }

    private static JsonNode[] Features(Reply reply)
    {
        Assert.Equal("application/geo+json", reply.Ok().Headers["Content-Type"]);
        return [.. reply.Json["features"]!.AsArray()!];
    }

    private static IEnumerable<double> Property(JsonNode[] features, string name) =>
        features.Select(feature => (double?)feature["properties"]![name] ?? double.NaN);

    private static Task<Reply> Ask(string route, string options) =>
        route == "kriging" ? Sites.SendTo($"kriging?{Exponential}&{options}") : Shared.Get($"/v1/fields?{Exponential}&{options}");
}
