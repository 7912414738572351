namespace Spartan.Tests.Estimation;

public class MistakenUnitsTests
{
    // The sites are several kilometres apart, so a range of 20 is one in kilometres for coordinates in metres.
    [Theory]
    [InlineData("'spherical'", 20, true)]
    [InlineData("'spherical'", 1000, false)]
    [InlineData("'spherical'", 20_000, false)]
    [InlineData("'j-bessel', 'nu': 0.5", 20, true)]
    [InlineData("'cauchy', 'alpha': 1, 'beta': 1", 20, true)]
    [InlineData("'cauchy', 'alpha': 1, 'beta': 0.1", 20, false)]
    public void A_range_far_below_the_spacing_of_the_sites_is_warned_of(string type, int range, bool warns)
    {
        Samples samples = new ExponentialModel(1, 20_000).Measured(new Random(1).Points(100, 2, 100_000));
        CovarianceModel model = ModelCatalog.Standard.Load($"{{'type': {type}, 'variance': 1, 'range': {range}}}".Replace('\'', '"'));
        IReadOnlyList<string> warnings = Kriging.Create(model, samples).Warnings;
        Assert.Equal(warns, warnings.Any(warning => warning.Contains("units of the coordinates")));
    }

    // The values have a variance of 1 and a range of 20 km.
    [Theory]
    [InlineData(1, 20_000, 0, 0, false)]
    [InlineData(1, 200_000, 0, 0, false)]
    [InlineData(1, 20_000_000, 0, 0, true)]
    [InlineData(1, 20_000_000, 0.002, 0, true)]
    [InlineData(1e-3, 20_000, 0, 0, true)]
    [InlineData(1, 20_000_000, 0.2, 0, false)]
    [InlineData(1, 20_000_000, 0, 0.2, false)]
    public void Neighbours_that_differ_far_more_than_the_model_allows_are_warned_of(
        double variance,
        double range,
        double nugget,
        double error,
        bool warns
    )
    {
        Samples samples = new ExponentialModel(1, 20_000).Measured(new Random(1).Points(100, 2, 100_000));
        var model = new ExponentialModel(variance, range, nugget: nugget);
        IReadOnlyList<string> warnings = Kriging.Create(model, samples, new() { MeasurementError = error }).Warnings;
        Assert.Equal(warns, warnings.Any(warning => warning.Contains("far more than the model allows")));
    }

    [Fact]
    public void Data_drawn_from_the_model_are_never_doubted()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            int dimension = random.Next(1, 4);
            var model = new MaternModel(1, Math.Pow(10, 2 * random.NextDouble() - 0.5), 0.3 + random.NextDouble(), dimension, 1e-6);
            PointSet sites = random.Points(random.Next(5, 40), dimension);
            using FieldPlan plan = FieldPlan.Certified(model, sites);
            double[] values = new double[sites.Count];
            plan.Draw(seed, 0, values);
            var options = new KrigingOptions { Trend = (Trend)random.Next(sites.Count > 12 ? 3 : 1) };
            Assert.Empty(Kriging.Create(model, new Samples(sites, values), options).Warnings);
        }
    }

    [Theory]
    [InlineData(Trend.Linear, 1, false)]
    [InlineData(Trend.Quadratic, 1, false)]
    [InlineData(Trend.Linear, 30, true)]
    [InlineData(Trend.Constant, 1, true)]
    public void Only_what_the_trend_leaves_is_held_against_the_model(Trend trend, double scale, bool warns)
    {
        var model = new ExponentialModel(1, 20);
        Samples field = model.Measured(new Random(1).Points(100, 2, 100));
        var sloping = new Samples(field.Sites, [.. field.Observed.Select((value, i) => scale * value + 100 * field.Sites.Axis(0)[i])]);
        Assert.Equal(warns ? 1 : 0, Kriging.Create(model, sloping, new() { Trend = trend }).Warnings.Count);
    }

    // Four lines 3 km apart, with a site every 5 m. A range of 0.1 is already doubted for the sites alone.
    [Theory]
    [InlineData(1500, 0, null)]
    [InlineData(100, 0, null)]
    [InlineData(1.5, 0, "Nearly all of the targets")]
    [InlineData(1.5, 20_000, null)]
    [InlineData(0.1, 0, "neighbouring sites")]
    public void A_range_that_reaches_almost_no_target_among_the_data_is_warned_of_once(double range, double west, string? warning)
    {
        var sites = PointSet.Of(800, 2, (i, site) => (site[0], site[1]) = (5 * (i % 200), 3000 * (i / 200)));
        var samples = new Samples(sites, new double[sites.Count]);
        (var model, var grid) = (new ExponentialModel(1, range), new Grid(10, 30, dx: 100, dy: 290, x0: west, y0: 130));
        Kriging kriging = Kriging.Create(model, samples);
        string[] ofMap = [.. kriging.Warnings, .. kriging.PredictLayers(grid, [(Layer.Estimate, new double[grid.Count])]).Warnings];
        using FieldPlan plan = FieldPlan.Conditional(model, grid, samples);
        Assert.Equal(ofMap, plan.Warnings);
        Assert.Equal(warning is null ? [] : [true], ofMap.Select(given => given.Contains(warning!)));
    }
}
