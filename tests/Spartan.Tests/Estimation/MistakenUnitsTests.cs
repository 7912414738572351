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
            Assert.Empty(Kriging.Create(model, new Samples(sites, values)).Warnings);
        }
    }

    [Fact]
    public void A_steep_trend_is_not_held_against_the_model()
    {
        PointSet sites = new Random(1).Points(50, 2, 100);
        var plane = new Samples(sites, [.. sites.Axis(0).ToArray().Select(x => 100 * x)]);
        Assert.Empty(Kriging.Create(new ExponentialModel(1, 20), plane, new() { Trend = Trend.Linear }).Warnings);
        Assert.Single(Kriging.Create(new ExponentialModel(1, 20), plane).Warnings);
    }
}
