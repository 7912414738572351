using System.Numerics.Tensors;

namespace Spartan.Tests.Estimation;

public class VariogramTests
{
    [Theory]
    [InlineData(1, 7)]
    [InlineData(2, 15)]
    [InlineData(2, 400)]
    [InlineData(3, 4)]
    public void The_blocked_sums_are_those_of_every_pair(int dimension, int bins)
    {
        var random = new Random(bins);
        var samples = new Samples(random.Points(700, dimension), random.Values(700));
        var expected = (
            from i in Enumerable.Range(0, 700)
            from j in Enumerable.Range(0, i)
            let lag = TensorPrimitives.Distance<double>(samples.Sites.Point(i), samples.Sites.Point(j))
            where lag <= 0.8
            group (Lag: lag, Half: Math.Pow(samples.Observed[i] - samples.Observed[j], 2) / 2) by (int)(lag / 0.8 * bins) into bin
            orderby bin.Key
            select bin
        ).ToArray();
        var variogram = EmpiricalVariogram.Estimate(samples, new() { MaxLag = 0.8, Bins = bins });
        Assert.Equal(expected.Select(bin => bin.LongCount()), variogram.Pairs);
        Near.Equal(expected.Select(bin => bin.Average(pair => pair.Lag)), variogram.Lags, relative: 1e-12);
        Near.Equal(expected.Select(bin => bin.Average(pair => pair.Half)), variogram.Values, relative: 1e-12);
    }

    [Fact]
    public void Too_many_pairs_are_subsampled_reproducibly_with_a_warning()
    {
        var samples = new Samples(new Random(1).Points(5000, 2), new Random(2).Values(5000));
        EmpiricalVariogram Estimate() => EmpiricalVariogram.Estimate(samples, new(), maxPairs: 1e6, default);
        Assert.Contains("sample of", Assert.Single(Estimate().Warnings));
        Assert.Equal(Estimate().Values, Estimate().Values);
        Assert.InRange(Estimate().Pairs.Sum(), 1e5, 1e6);
        Assert.All(Estimate().Values, value => Near.Equal(1 / 3.0, value, 0.04));
    }

    [Fact]
    public void The_variogram_that_a_model_expects_is_its_mean_over_the_same_pairs()
    {
        var random = new Random(1);
        var model = new ExponentialModel(2, 1, nugget: 0.3, anisotropy: new(30, 0.2));
        Samples samples = new Samples(random.Points(150, 2), new double[150]).WithErrors([.. random.Values(150).Select(Math.Abs)]);
        double[] covariances = model.Matrix(samples.Sites);
        IEnumerable<double> expected =
            from i in Enumerable.Range(0, 150)
            from j in Enumerable.Range(0, i)
            let lag = Math.Sqrt(samples.Sites.SquaredDistance(i, j))
            where lag <= 1 && Math.Abs(samples.Sites.Axis(1)[i] - samples.Sites.Axis(1)[j]) >= lag * double.CosPi(0.125)
            group model.Sill - covariances[i * 150 + j] + (samples.ErrorAt(i) + samples.ErrorAt(j)) / 2 by (int)(lag * 5) into bin
            orderby bin.Key
            select bin.Average();
        var options = new VariogramOptions
        {
            MaxLag = 1,
            Bins = 5,
            Azimuth = 0,
            Estimator = VariogramEstimator.Cressie,
        };
        Near.Equal(expected, EmpiricalVariogram.ExpectedOf(model, samples, options, MemoryBudget.OfMachine(), default).Values, 1e-12);
    }
}
