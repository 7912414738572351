using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>Which cells are categories, what their levels are called, and what is refused so that none is misread.</summary>
public class CategoryTests
{
    private const string Fit = "/v1/fit?type=nugget&driftColumns=soil";

    [Theory]
    [InlineData("b|a|B", "", "soil=a soil=b")]
    [InlineData("A1|E1|E2", "", "soil=E1 soil=E2")]
    [InlineData("10|9.0|2", "&categoryColumns=soil", "soil=9 soil=10")]
    [InlineData("1.10|1.1|1.00", "&categoryColumns=soil", "soil=1.1 soil=1.10")]
    [InlineData("10|9|9a", "&categoryColumns=soil", "soil=9 soil=9a")]
    [InlineData("10|9|2", "", "soil")]
    [InlineData("\"a,\"\"b\"\"\"| a |NA", "", "soil=a,\"b\"")]
    public async Task Levels_are_named_in_sorted_order_against_the_first(string cells, string options, string names) =>
        Assert.Equal($"intercept {names}", Names(await Upload(cells, options)));

    [Fact]
    public async Task A_coefficient_is_a_levels_mean_less_the_firsts_and_json_may_hold_truth_values()
    {
        Reply reply = await Shared.Upload(
            Fit,
            """
            {"data": {"x": [0, 1, 2, 3, 4, 5], "y": [0, 1, 0, 1, 0, 1], "value": [1, 2, 3, 7, 9, 99],
                "soil": [false, false, false, true, true, null]}}
            """,
            "application/json"
        );
        Assert.Equal("intercept soil=true", Names(reply));
        Assert.Equal([2, 6], reply.Json["coefficients"]!.AsArray().Select(term => Math.Round((double)term!["estimate"]!, 9)));
    }

    [Theory]
    [InlineData("1.5|<0.1|2", "row 3")]
    [InlineData("<0.1|1.5|2", "row 3")]
    public async Task A_column_that_mixes_numbers_and_text_is_refused(string cells, string row) =>
        (await Upload(cells)).Refused(400, row, "\"<0.1\"", "categoryColumns");

    [Theory]
    [InlineData("5 m|7 m|9 m", "plain numbers")]
    [InlineData("clay", "one category only")]
    [InlineData("clay|sand|Clay", "letter case")]
    public async Task Categories_that_were_hardly_meant_are_warned_of(string cells, string warning) =>
        Assert.Contains(warning, (await Upload(cells)).Json["warnings"]!.ToString());

    [Fact]
    public async Task A_category_of_one_row_is_warned_of_and_clean_ones_are_not()
    {
        const string Data = "x,y,value,soil\n0,0,1,clay\n1,0,2,clay\n0,1,4,sand\n1,1,3,sand\n2,2,5,";
        async Task<string> WarningsWith(string last) =>
            (await Shared.Upload("/v1/variogram?maxLag=3&driftColumns=soil", Data + last, "text/csv")).Json["warnings"]!.ToString();
        Assert.Contains("snad", await WarningsWith("snad"));
        Assert.Equal("[]", await WarningsWith("sand"));
    }

    [Fact]
    public async Task Too_many_levels_an_unknown_level_and_a_negative_error_are_refused()
    {
        (await Upload(string.Join('|', Enumerable.Range(0, 102).Select(level => $"s{level}")))).Refused(
            400,
            "driftColumns",
            "100",
            "\"soil\""
        );
        const string Data =
            Model + ", 'data': {'x': [0, 9, 3], 'y': [0, 2, 7], 'value': [1, 2, 4], 'soil': ['a', 'b', 'a'], 'e': [0, -1, 1]}";
        (await Shared.Post("kriging", Data + ", 'driftColumns': 'soil', 'points': [{'x': 5, 'y': 5, 'soil': 'c'}]")).Refused(
            400,
            "points",
            "row 1",
            "\"c\"",
            "\"a\", \"b\""
        );
        (await Shared.Post("kriging", Data + ", 'errorColumn': 'e', 'points': [[5, 5]]")).Refused(400, "errorColumn", "row 2", "0 or more");
    }

    [Theory]
    [InlineData("id", 1)]
    [InlineData("zinc", 0)]
    public async Task A_column_of_labels_is_not_taken_as_the_value_without_a_word(string name, int warnings) =>
        Assert.Equal(
            warnings,
            (await Shared.Upload("/v1/variogram?maxLag=20", $"{name},x,y\n1,0,0\n2,9,2\n3,3,7\n", "text/csv")).Warnings.Count(warning =>
                warning.Contains("valueColumn")
            )
        );

    [Fact]
    public async Task A_negative_error_in_a_text_file_is_found_by_its_line_like_any_other_bad_cell() =>
        (await Shared.Upload("/v1/variogram?errorColumn=e", "Wells\nx,y,value,e\n0,0,1,0\n9,2,2,-1\n3,7,4,1\n", "text/csv")).Refused(
            400,
            "errorColumn",
            "row 4"
        );

    [Fact]
    public async Task A_rasters_category_is_known_by_all_its_digits()
    {
        // 3.9 and 9.1, as a float32 band holds them.
        byte[] raster = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n3.9000000953674316 9.100000381469727"u8.ToArray();
        Reply reply = await Shared.Form(
            $"kriging?{Query}&driftColumns=band1&categoryColumns=band1",
            ("data", "x,y,value\n5,5,1\n2,8,2\n15,5,7\n18,1,9\n"),
            ("raster", raster)
        );
        Assert.Equal([1, 7], reply.Numbers("estimate").Select(estimate => Math.Round(estimate, 6)));
        Assert.Empty(reply.Warnings);
    }

    [Fact]
    public async Task A_covariate_in_json_may_have_any_number_of_digits()
    {
        // 0.001, as Python's Decimal writes that float.
        const string Exact = "0.001000000000000000020816681711721685132943093776702880859375000";
        Task<Reply> FitWith(string first) =>
            Shared.Post(
                "fit?type=nugget&driftColumns=soil",
                $"'data': {{'x': [0, 1, 2, 3, 4], 'y': [0, 1, 0, 1, 0], 'value': [1, 2, 3, 7, 9], 'soil': [{first}, 2, 1, 5, 4]}}"
            );
        Assert.Equal((await FitWith("0.001")).Ok().Text, (await FitWith(Exact)).Ok().Text);
    }

    private static string Names(Reply fit) => string.Join(' ', fit.Json["coefficients"]!.AsArray().Select(term => (string?)term!["name"]));

    /// <summary>A table in which these cells come round five times.</summary>
    private static Task<Reply> Upload(string cells, string options = "")
    {
        IEnumerable<string> rows = Enumerable
            .Repeat(cells.Split('|'), 5)
            .SelectMany(round => round)
            .Select((cell, i) => $"{i},{i * i % 7},{i * i % 11}.5,{cell}");
        return Shared.Upload(Fit + options, string.Join('\n', rows.Prepend("x,y,value,soil")), "text/csv");
    }
}
