using MathNet.Numerics.Statistics;
using static Spartan.Service.Tests.Effects.Checks;

namespace Spartan.Service.Tests.Effects;

/// <summary>Kriging's options, on kriging, cross-validation and conditional fields.</summary>
public class KrigingOptionTests
{
    private const string KrigingRoutes = "kriging cross-validation fields";

    private static readonly Site[] Sites = Survey.Simulate(25);

    public static TheoryData<string> EachRoute => [.. KrigingRoutes.Split(' ')];

    public static TheoryData<string> EachRouteWithATrend => [.. KrigingRoutes.Split(' '), "fit", "variogram"];

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(KrigingRoutes, "mean")]
    public Task A_known_mean_gives_simple_kriging(string route) =>
        new DataCase(Sites, "mean=7") { Assumed = new() { KnownMean = 7 } }.AssertOn(route);

    // Under a ratio of a tenth along north, the search is the plain one among sites that are ten times as far apart from east to west.
    [Theory]
    [InlineData("kriging", "layer=estimate&format=npy&points=")]
    [InlineData("cross-validation", "")]
    [InlineData("fields", "seed=1&points=")]
    [Covers(KrigingRoutes, "search")]
    public async Task A_search_under_the_model_follows_its_anisotropy(string route, string targets)
    {
        async Task<double[]> Estimates(Site[] sites, string options, double x)
        {
            string url =
                $"{route}?type=exponential&variance=1&range=300&neighbors=4&{options}&{(targets.Length > 0 ? $"{targets}{x},50" : "")}";
            Reply reply = await sites.SendTo(url);
            return route == "kriging" ? reply.Array
                : route == "fields" ? reply.Array.Minus((await sites.Select(site => site with { Value = 0 }).ToArray().SendTo(url)).Array)
                : reply.Numbers("estimate");
        }

        double[] stretched = await Estimates(Sites.Moved(place => [10 * place[0], place[1]]), "", x: 400);
        AssertClose(stretched, await Estimates(Sites, "azimuth=0&ratio=0.1&search=model", x: 40));
        Assert.NotEqual(stretched[0], (await Estimates(Sites, "azimuth=0&ratio=0.1", x: 40))[0], 1e-6);
    }

    // In one dimension an exponential field is Markov, so simple kriging from all the data needs only the datum on either side.
    [Theory]
    [InlineData("kriging", "points=77.5")]
    [InlineData("cross-validation", "")]
    [Covers("kriging cross-validation", "tolerance")]
    public async Task Many_data_are_solved_to_the_tolerance(string route, string targets)
    {
        Site[] line = [.. Enumerable.Range(0, 25_001).Select(i => new Site([i], Math.Sin(i)))];
        string url = $"{route}?type=exponential&variance=1&range=30&dimension=1&mean=0&{targets}";
        Reply reply = await line.SendTo($"{url}&tolerance=1e-8");
        (Site[] others, Site target, int index) =
            route == "kriging" ? (line[77..79], new Site([77.5]), 0) : ([line[76], line[78]], line[77], 77);
        AssertClose(
            [Textbook.Krige(Formulas.Exponential(1, 30), others, target, new() { KnownMean = 0 }).Estimate],
            [reply.Numbers("estimate")[index]],
            1e-8
        );
        Assert.InRange(double.Parse(reply.Headers["Spartan-Solver-Error"]), 0, 1e-8);
        Assert.Contains("approximate", Assert.Single(reply.Warnings));
        (await line.SendTo($"{url}&tolerance=1e-17")).Refused(422, "Raise the tolerance");
    }

    [Theory]
    [MemberData(nameof(EachRouteWithATrend))]
    [Covers(KrigingRoutes + " fit variogram", "trend")]
    public async Task A_trend_is_a_polynomial_of_its_degree(string route)
    {
        foreach ((int degree, string trend) in new[] { "constant", "linear", "quadratic" }.Index())
            await new DataCase(Sites, $"trend={trend}") { Assumed = new() { TrendDegree = degree } }.AssertOn(route);
    }

    [Theory]
    [MemberData(nameof(EachRouteWithATrend))]
    [Covers(KrigingRoutes + " fit variogram", "driftColumns")]
    public Task A_drift_column_is_one_more_term_of_the_trend(string route)
    {
        var drifting = new DataCase(Sites, "driftColumns=depth&trend=linear")
        {
            Assumed = new() { DriftsWithDepth = true, TrendDegree = 1 },
        };
        var table = drifting.Targets.Select(target => new
        {
            x = target.Place[0],
            y = target.Place[1],
            depth = target.Depth,
        });
        return (drifting with { TargetQuery = $"points={InQuery(table)}" }).AssertOn(route);
    }

    [Theory]
    [MemberData(nameof(EachRouteWithATrend))]
    [Covers(KrigingRoutes + " fit variogram", "categoryColumns")]
    public async Task A_category_has_a_mean_for_each_level_whether_it_is_written_as_text_or_as_numbers(string route)
    {
        var words = new DataCase(Sites, "driftColumns=soil") { Assumed = new() { DriftsWithSoil = true } };
        DataCase WithTargets(DataCase data, Func<string, object> label)
        {
            var table = data.Targets.Select(target => new
            {
                x = target.Place[0],
                y = target.Place[1],
                soil = label(target.Soil),
            });
            return data with { TargetQuery = $"points={InQuery(table)}" };
        }

        await WithTargets(words, soil => soil).AssertOn(route);

        DataCase numbers = words with
        {
            Body = words.Body.Replace("sand", "10.0").Replace("clay", "2").Replace("loam", "3"),
            Options = "driftColumns=soil&categoryColumns=SOIL",
        };
        await WithTargets(numbers, soil => soil == "sand" ? 10
                : soil == "clay" ? 2
                : 3)
            .AssertOn(route);
    }

    [Theory]
    [InlineData("kriging", 25)]
    [InlineData("kriging", 6)]
    [InlineData("cross-validation", 25)]
    [InlineData("cross-validation", 6)]
    [Covers("kriging cross-validation", "errorColumn")]
    public Task Each_row_may_have_an_error_of_its_own(string route, int neighbors) => Uneven(neighbors).AssertOn(route);

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(KrigingRoutes, "neighbors")]
    public Task Only_the_nearest_neighbours_are_used(string route) =>
        new DataCase(Sites, "neighbors=5") { Assumed = new() { Neighbors = 5 } }.AssertOn(route);

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(KrigingRoutes, "maxDistance")]
    public Task Only_data_within_the_distance_are_used_and_a_target_with_none_has_no_value(string route) =>
        new DataCase(Sites, "maxDistance=22")
        {
            Assumed = new() { MaxDistance = 22 },
            Targets = [.. Survey.Simulate(6, seed: 2), new Site([200, 200])],
        }.AssertOn(route);

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(KrigingRoutes, "neighbors", "maxDistance", "mean", "trend")]
    public async Task The_options_of_a_neighbourhood_and_of_the_mean_work_together(string route)
    {
        await new DataCase(Sites, "neighbors=4&maxDistance=25&mean=7")
        {
            Assumed = new()
            {
                Neighbors = 4,
                MaxDistance = 25,
                KnownMean = 7,
            },
        }.AssertOn(route);
        await new DataCase(Sites, "neighbors=9&trend=linear")
        {
            Assumed = new() { Neighbors = 9, TrendDegree = 1 },
        }.AssertOn(route);
    }

    [Theory]
    [InlineData("kriging", 25)]
    [InlineData("kriging", 6)]
    [InlineData("cross-validation", 25)]
    [InlineData("cross-validation", 6)]
    [Covers("kriging cross-validation", "measurementError")]
    public Task A_measurement_error_smooths_even_at_a_site(string route, int neighbors) => Noisy(neighbors).AssertOn(route);

    // The noise of the measurements is drawn inside the service, so the ensemble is checked, to five standard errors.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Covers("fields", "measurementError", "errorColumn")]
    public async Task Fields_with_a_measurement_error_have_the_smoothed_mean_and_variance(bool uneven)
    {
        const int Count = 4000;
        DataCase noisy = uneven ? Uneven(Sites.Length) : Noisy(Sites.Length);
        double[][] fields = [.. (await noisy.Field($"realizations={Count}")).Array.Chunk(noisy.Targets.Length)];
        foreach ((int target, (double estimate, double variance)) in noisy.Kriged().Index())
        {
            (double sampleMean, double sampleVariance) = fields.Select(field => field[target]).MeanVariance();
            Assert.Equal(estimate, sampleMean, 5 * Math.Sqrt(variance / Count));
            Assert.Equal(variance, sampleVariance, 5 * variance * Math.Sqrt(2.0 / Count));
        }
    }

    [Theory]
    [InlineData("estimate", "variance")]
    [InlineData("variance", "estimate")]
    [Covers("kriging", "layer")]
    public async Task A_layer_is_answered_alone(string layer, string other)
    {
        Kernel kernel = Formulas.Exponential(2, 30).WithNugget(0.4);
        double[] expected =
        [
            .. from target in Survey.At(Formulas.Centres((3, 30, 0), (2, 30, 0)))
            let kriged = Textbook.Krige(kernel, Sites, target, new())
            select layer == "estimate" ? kriged.Estimate : kriged.Variance,
        ];
        string url = $"kriging?type=exponential&variance=2&range=30&nugget=0.4&nx=3&ny=2&dx=30&layer={layer}";
        Reply json = await Sites.SendTo(url);
        AssertClose(expected, json.Numbers(layer));
        Assert.Null(json.Json[other]);
        AssertClose(expected, (await Sites.SendTo(url + "&format=npy")).Array);
        Images.AssertGreys(expected, expected.Min(), expected.Max(), await Sites.SendTo(url + "&format=png&colormap=gray"));
    }

    private static DataCase Uneven(int neighbors)
    {
        Site[] sites = [.. Sites.Select((site, i) => site with { Error = i % 3 * 0.9 })];
        return Noisy(neighbors) with { Sites = sites, Body = sites.Csv(), Options = $"{Noisy(neighbors).Options}&errorColumn=error" };
    }

    private static DataCase Noisy(int neighbors) =>
        new(Sites, "measurementError=0.6" + (neighbors < Sites.Length ? $"&neighbors={neighbors}" : ""))
        {
            Assumed = new() { MeasurementError = 0.6, Neighbors = neighbors },
            Targets = [.. Survey.Simulate(3, seed: 2), .. Sites[..3]],
        };
}
