namespace Spartan.Tests.Estimation;

public class BoxCoxFitTests
{
    [Theory]
    [InlineData(0, 0, 1, 300)]
    [InlineData(0.3, 4, 1.5, 300)]
    [InlineData(0.6, 4, 1.5, 1100)]
    [InlineData(1.4, 4, 1.2, 300)]
    public void The_power_that_made_the_data_is_found_in_any_units(double lambda, double mean, double deviation, int count)
    {
        // The range is long, so that the values' own histogram is a poor guide.
        Samples normal = new ExponentialModel(0.95, 0.4, nugget: 0.05).Measured(new Random(1).Points(count, 2), seed: 2);
        double[] values = Array.ConvertAll(normal.Observed, z => DataTransform.BoxCox(lambda).Back(mean + deviation * z));
        double found = BoxCoxFit.Lambda(normal.WithValues(values));
        Near.Equal(lambda, found, absolute: 0.08 + 0.15 * lambda);
        Near.Equal(found, BoxCoxFit.Lambda(normal.WithValues(Array.ConvertAll(values, value => 1e6 * value))), absolute: 2e-3);
    }
}
