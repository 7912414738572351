using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>Input that can be read but is probably a slip gets a warning that names the cure. Its clean twin gets none.</summary>
public class DoubtTests
{
    private const string Kriging = "kriging?type=exponential&variance=1&range=300";

    private const string Crossed = """
        {"type": "sum", "components": [
            {"type": "spherical", "variance": 1, "range": 300, "anisotropy": {"azimuth": 0, "ratio": 0.1}},
            {"type": "spherical", "variance": 1, "range": 300, "anisotropy": {"azimuth": 90, "ratio": 0.1}}]}
        """;

    // Twenty sites within a kilometre, with values of 8 to 12.
    private static readonly string Rows = Lines(i => $"{500_000 + 47 * i},{5_300_000 + i * i * 37 % 1000},{8 + i % 5}");

    public static TheoryData<string, string, string?> Cases =>
        new()
        {
            { "variogram?", $"x,y,value\n{Rows}", null },
            {
                "variogram?",
                $"x,y,value\n{Rows}500400,5300400,-9999\n",
                "first row 22, which looks like a code for no value, but was read as a number. If it is one, give missing=-9999"
            },
            { "variogram?", $"x,y,value\n{Rows}500400,5300400,1e31\n", "missing=1E+31" },
            { "variogram?", $"x,y,value\n{Rows}500400,5300400,-3.4028235e38\n", "missing=-3.4" },
            { "variogram?", $"x,y,value\n{Rows}500400,5300400,2500\n", null },
            { "variogram?", $"x,y,value\n{Rows}500400,5300400,2500\n500300,5300400,999\n", null },
            { "variogram?", $"x,y,value\n{Rows}500400,5300400,2500\n500300,5300400,-99\n", "missing=-99" },
            { "variogram?", $"x,y,value\n{Rows}500400,5300400,-900\n500300,5300400,-999\n", null },
            { "variogram?", $"A title\n\nx,y,value\n{Rows}0,0,10\n0,0,11\n", "2 row(s) lie far from all the others, first row 24" },
            { "variogram?", $"x,y,value\n{Rows}502000,5302000,10\n", null },
            { "variogram?", $"x,y,value\n{Rows}{Rows.Replace("53", "54")}", null },
            { "variogram?", $"x,y,value,z\n{Lines(i => $"{i},{i % 3},{i % 5},{i / 19}")}", "give dimension 3" },
            { "variogram?", $"x,y,value,z\n{Lines(i => $"{i},{i % 3},{i % 5},0")}", null },
            { "variogram?driftColumns=z", $"x,y,value,z\n{Lines(i => $"{i},{i % 3},{i % 5},{i}")}", null },
            { "variogram?", $"WKT,value\n{Lines(i => $"POINT Z ({i} {i % 3} {i}),{i % 5}")}", "Give dimension 3" },
            { "variogram?", $"WKT,value\n{Lines(i => $"POINT M ({i} {i % 3} {i}),{i % 5}")}", null },
            { "variogram?", Features(i => $"{i / 1e3},{i % 3 / 1e3},{i}"), "Give dimension 3" },
            { "variogram?dimension=3", Features(i => $"{i / 1e3},{i % 3 / 1e3},{i}"), null },
            { "variogram?maxLag=50", "x,y,value\n0,0,1.022\n10,0,1.141\n20,5,640\n5,30,257\n", "thousands=point" },
            { "variogram?maxLag=50", "x;y;value\n0;0;1,022\n10;0;1,141\n20;5;640\n5;30;257\n", "thousands=comma" },
            { "variogram?maxLag=50", "x;y;value\n0;0;1.022\n10;0;1.141\n", "thousands=point" },
            { "variogram?maxLag=50&decimal=point", "x;y;value\n0;0;1.022\n10;0;1.141\n", null },
            { "variogram?maxLag=50", "x,y,value\n0,0,1.022\n10,0,1.141\n20,5,6\n5,30,2.578\n", null },
            { "variogram?maxLag=50", "x,y,value,\n0,0,950,\n1,0,1,022\n2,0,980,\n", "Row 3 may have a number that is cut in two" },
            { "variogram?valueColumn=zinc&maxLag=50", "x,y,zinc,lead\n0,0,950,12\n1,0,1,122\n2,0,980,7\n", null },
            { "variogram?", $"Lon,Lat,value\n{Degrees(0.01)}", "taken as degrees in EPSG:4326" },
            { "variogram?dataCrs=4326", $"Lon,Lat,value\n{Degrees(0.01)}", null },
            { "variogram?xColumn=lon&yColumn=lat", $"Lon,Lat,value\n{Degrees(0.01)}", "Give dataCrs=EPSG:4326" },
            { "variogram?dataCrs=32633", $"Lon,Lat,value\n{Degrees(0.01)}", "Give dataCrs=EPSG:4326" },
            { "variogram?xColumn=lat&yColumn=lon&dataCrs=4326", $"Lon,Lat,value\n{Degrees(0.01)}", "Swap xColumn and yColumn" },
            { "variogram?", $"lon,lat,value\n{Rows}", "beyond the range of degrees" },
            { "variogram?", $"lon,lat,value\n{Rows}NA,NA,1\n", "beyond the range of degrees" },
            { "variogram?maxLag=50", "0,1,2\n10,20,1.5\n30,25,2.5\n", "as pandas numbers its columns" },
            { "variogram?maxLag=50", "0,1,2\n1,1,3\n2,1,5\n", null },
            { "variogram?maxLag=50", "id,x,y,v\na,10,20,1.5\nb,30,25,2.5\nMean:,20,22.5,2\n", "Row 4 looks like a total or a mean" },
            { $"{Kriging}&areas={Boxes("0,0,2,2", "9000,0,9002,2")}", "x,y,value\n0,0,1\n9,9,2\n", null },
            { $"{Kriging}&areas={Boxes("9000,0,9002,2")}", "x,y,value\n0,0,1\n9,9,2\n", "far from the data" },
            { $"{Kriging}&dataCrs=4326&points=0,0&mask={Boxes("178,-1,-178,1")}", "x,y,value\n0,0,1\n", "the long way round" },
            { "variogram?dataCrs=9518", $"x,y,value\n{Degrees(0.01)}", "lengths are in degrees" },
            { "variogram?dataCrs=7415", $"x,y,value\n{Rows}", null },
            { "variogram?dataCrs=4326", $"x,y,value\n{Degrees(1.3)}", "north turns by up to 11 degrees" },
            { $"{Kriging}&nx=2&ny=2&dx=500", $"x,y,value\n{Rows}", "All of the targets are far from the data" },
            { $"{Kriging}&points=500000,5300000,5300000,500000", $"x,y,value\n{Rows}", "Some of the targets are far" },
            { $"kriging?model={Uri.EscapeDataString(Crossed)}&points=9e5,5300000", $"x,y,value\n{Rows}", "far from the data" },
            { $"{Kriging}&bbox=498500,5298500,502500,5302500&cellSize=500", $"x,y,value\n{Rows}", null },
            { "kriging?type=exponential&variance=1&range=3e4&nugget=1&points=510000,5300000", $"x,y,value\n{Rows}", null },
            {
                "kriging?type=exponential&variance=1&range=3e4&points=510000,5300000",
                $"x,y,value\n{Rows}",
                "far more than the model allows"
            },
            { $"{Kriging.Replace("kriging", "fields")}&nx=2&ny=2&format=json", $"x,y,value\n{Rows}", "far from the data" },
            {
                $"{Kriging}&dataCrs=28992&pointsCrs=3857&points=6e5,6.8e6",
                "x,y,value\n5e6,5e6,1\n-5e6,-5e6,1\n5e6,4e6,1\n",
                "outside the area that EPSG:28992 is for"
            },
            {
                "variogram?dataTransform=log&errorColumn=e",
                $"x,y,value,e\n{Rows.Replace("\n", ",0.001\n")}",
                "variances of the transformed values"
            },
            { $"{Kriging}&dataTransform=log&points=500100,5300100", $"x,y,value\n{Rows}", "values after dataTransform" },
            { $"{Kriging.Replace("kriging", "cross-validation")}&dataTransform=log", $"x,y,value\n{Rows}", "values after dataTransform" },
            { "kriging?type=exponential&variance=0.03&range=300&dataTransform=log&points=500100,5300100", $"x,y,value\n{Rows}", null },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_slip_gets_its_warning_and_clean_input_none(string routeAndQuery, string body, string? warning)
    {
        string[] warnings = (await Shared.Upload($"/v1/{routeAndQuery}", body, "text/plain")).Warnings;
        if (warning is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(warning, Assert.Single(warnings, other => !other.Contains("left out for missing")));
    }

    [Fact]
    public async Task A_fit_to_global_data_works_on_chords_unless_it_is_told_more()
    {
        string globe = $"x,y,value\n{Lines(i => $"{17 * i - 170},{i * i * 7 % 140 - 70},{Math.Sin(i / 3.0)}")}";
        async Task<int> DimensionWith(string fields) =>
            (int)(await Shared.Upload($"/v1/fit?dataCrs=4326&{fields}", globe, "text/csv")).Json["model"]!["dimension"]!;
        int[] dimensions = await Task.WhenAll(new[] { "", "type=exponential", "dimension=2", "type=spartan&eta1=2" }.Select(DimensionWith));
        Assert.Equal([3, 3, 2, 2], dimensions);

        const string Map = "/v1/kriging?dataCrs=4326&cellSize=20";
        Reply fitted = await Shared.Upload($"{Map}&fit=true&type=exponential", globe, "text/csv"),
            given = await Shared.Upload($"{Map}&model={Uri.EscapeDataString(fitted.Json["model"]!.ToJsonString())}", globe, "text/csv");
        Assert.Contains(fitted.Warnings, warning => warning.Contains("works on chords"));
        Assert.Equal(given.Numbers("estimate"), fitted.Numbers("estimate"));
    }

    /// <summary>A MultiPolygon of boxes, each as west,south,east,north.</summary>
    internal static string Boxes(params string[] boxes) =>
        "{\"type\":\"MultiPolygon\",\"coordinates\":["
        + string.Join(',', boxes.Select(box => string.Format(null, "[[[{0},{1}],[{2},{1}],[{2},{3}],[{0},{3}]]]", box.Split(','))))
        + "]}";

    private static string Lines(Func<int, string> row) => string.Concat(Enumerable.Range(0, 20).Select(i => row(i) + "\n"));

    private static string Degrees(double step) => Lines(i => $"{5 + step * i},{63 + step * (i % 3) / 10},{i % 5}");

    private static string Features(Func<int, string> position) =>
        $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', Enumerable.Range(0, 20).Select(i => $$$"""{"geometry": {"type": "Point", "coordinates": [{{{position(i)}}}]}, "properties": {"zinc": {{{i}}} }}"""))}}]}""";
}
