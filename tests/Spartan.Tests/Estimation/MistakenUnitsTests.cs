namespace Spartan.Tests.Estimation;

public class MistakenUnitsTests
{
    // The sites are about 5 km apart, so the first range is one in kilometres or degrees for coordinates in metres.
    [Theory]
    [InlineData(20, true)]
    [InlineData(1000, false)]
    [InlineData(20_000, false)]
    public void A_range_far_below_the_spacing_of_the_sites_is_warned_of(double range, bool warns)
    {
        Samples samples = new ExponentialModel(1, 20_000).Measured(new Random(1).Points(100, 2, 100_000));
        IReadOnlyList<string> warnings = Kriging.Create(new SphericalModel(1, range), samples).Warnings;
        Assert.Equal(warns, warnings.Any(warning => warning.Contains("units of the coordinates")));
    }
}
