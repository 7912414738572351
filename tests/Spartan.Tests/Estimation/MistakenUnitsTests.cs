namespace Spartan.Tests.Estimation;

public class MistakenUnitsTests
{
    // The sites are about 5 km apart, so a range of 20 is one in kilometres for coordinates in metres.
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
}
