using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>Each format holds the numbers of the JSON answer, which the other tests hold to independent values.</summary>
public class ArrayFormatTests
{
    private const string ArrayRoutes = "covariance covariance-matrix spectral-density scale-spectrum fields variogram kriging",
        Exponential = "type=exponential&variance=2&range=30";

    private static readonly Site[] Sites = Survey.Simulate(25);

    private static readonly Dictionary<string, Example> Examples = new()
    {
        ["covariance"] = new("lags=0,5,40", ["values"]),
        ["covariance-matrix"] = new("points=[[0,0],[3,4],[9,1]]&otherPoints=[[1,1],[8,8]]", ["values"]),
        ["spectral-density"] = new("wavenumbers=0,0.1,2", ["values"]),
        ["integral-range"] = new("", ["integralRange", "variance"]),
        ["scale-spectrum"] = new("alphas=0,0.2,0.4", ["alphas", "scales", "ranges"]),
        ["fields"] = new("nx=3&ny=2&seed=1", ["values"]),
        ["variogram"] = new("bins=4", ["lags", "values", "pairs"], TakesData: true),
        ["kriging"] = new("nx=3&ny=2&dx=30", ["estimate", "variance"], TakesData: true),
        ["cross-validation"] = new("", ["rows", "x", "y", "observed", "estimate", "variance"], TakesData: true),
    };

    public static TheoryData<string> EachArrayRoute => [.. ArrayRoutes.Split(' ')];

    [Theory]
    [MemberData(nameof(EachArrayRoute))]
    [Covers(ArrayRoutes, "format", "dtype")]
    public async Task Npy_and_raw_hold_the_results_in_order_rounded_to_the_dtype(string route)
    {
        double[] expected = await Results(route);
        foreach ((string dtype, int bits) in new[] { ("", 64), ("&dtype=float64", 64), ("&dtype=float32", 32) })
        {
            Assert.Equal(Images.Rounded(expected, bits), Images.NpyValues(await Ask(route, "npy" + dtype), bits));
            Assert.Equal(Images.Rounded(expected, bits), Images.Floats((await Ask(route, "raw" + dtype)).Ok().Body, bits));
        }
    }

    [Theory]
    [InlineData("covariance", new[] { 0.0, 5, 40 })]
    [InlineData("spectral-density", new[] { 0, 0.1, 2 })]
    [InlineData("integral-range", new double[0])]
    [InlineData("scale-spectrum", new double[0])]
    [InlineData("fields", new[] { 0.0, 1, 2, 0, 1, 2, 0, 0, 0, 1, 1, 1 })]
    [InlineData("variogram", new double[0])]
    [InlineData("kriging", new[] { 0.0, 30, 60, 0, 30, 60, 0, 0, 0, 30, 30, 30 })]
    [InlineData("cross-validation", new double[0])]
    [Covers("covariance spectral-density integral-range scale-spectrum fields variogram kriging cross-validation", "format")]
    public async Task Csv_has_a_column_for_each_coordinate_and_then_for_each_result(string route, double[] coordinates)
    {
        string[][] rows = await Cells(route);
        AssertClose(
            [.. coordinates, .. await Results(route)],
            rows[0].SelectMany((_, column) => rows.Skip(1).Select(row => Images.Number(row[column]))),
            tolerance: 0
        );
        if (Examples[route].Results is { Length: > 1 } names)
            Assert.Equal(names, rows[0].TakeLast(names.Length));
    }

    [Fact]
    [Covers("covariance-matrix", "format")]
    public async Task A_matrix_in_csv_keeps_its_rows_and_has_no_header() =>
        Assert.Equal(
            (await Results("covariance-matrix")).Chunk(2),
            (await Cells("covariance-matrix")).Select(row => Array.ConvertAll(row, Images.Number))
        );

    private static Task<Reply> Ask(string route, string format)
    {
        string url = $"{route}?{Exponential}&{Examples[route].Query}&format={format}";
        return Examples[route].TakesData ? Sites.SendTo(url) : Shared.Get($"/v1/{url}");
    }

    private static async Task<double[]> Results(string route) =>
        [.. Examples[route].Results.SelectMany((await Ask(route, "json")).Numbers)];

    private static async Task<string[][]> Cells(string route) =>
        [.. (await Ask(route, "csv")).Ok().Text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    private sealed record Example(string Query, string[] Results, bool TakesData = false);
}
