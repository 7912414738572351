namespace Spartan.Tests.Estimation;

/// <summary>Sums of band-limited models through a lattice, beside the same sums taken pair by pair.</summary>
public class LatticeSumTests
{
    private static RadialModel Rippling(int kind, int dimension, double wavenumber, Anisotropy? anisotropy = null, double nugget = 0) =>
        kind switch
        {
            0 => BesselLommelModel.WithVariance(2, 1, 1 / wavenumber, wavenumber, dimension, nugget, anisotropy),
            1 => SpartanModel.WithVariance(2, -1, 2 / wavenumber, wavenumber, dimension, nugget, anisotropy),
            // All its variance lies on the rim, where interpolation is worst.
            _ => JBesselModel.Family.Create(
                new Dictionary<string, double>
                {
                    ["variance"] = 2,
                    ["range"] = 1 / wavenumber,
                    ["nu"] = dimension / 2.0 - 1,
                },
                dimension,
                nugget,
                anisotropy
            ),
        };

    [Theory]
    [InlineData(0, 1, 3000, 1e-11)]
    [InlineData(2, 1, 500, 1e-5)]
    [InlineData(0, 2, 200, 1e-5)]
    [InlineData(1, 2, 60, 1e-8)]
    [InlineData(2, 2, 150, 1e-11)]
    [InlineData(0, 3, 12, 1e-4)]
    [InlineData(2, 3, 10, 1e-7)]
    public void Each_covariance_is_right_to_about_the_accuracy(int kind, int dimension, double wavenumber, double accuracy)
    {
        var random = new Random(kind + dimension);
        RadialModel model = Rippling(kind, dimension, wavenumber, dimension > 1 && kind != 1 ? new Anisotropy(30, 0.6) : null);
        PointSet sources = random.Points(300, dimension),
            targets = kind == 0 ? sources : random.Points(200, dimension, scale: 1.3);
        LatticeSum sum = LatticeSum.TryCreate(model, sources, targets, accuracy, default)!;

        // A source at the lowest coordinate lies on a node.
        foreach (int source in new[] { 0, 1, sources.Axis(0).IndexOf(sources.Bounds(0).Minimum) })
        {
            (double[] weights, double[] sums) = (new double[sources.Count], new double[targets.Count]);
            weights[source] = 1;
            sum.AddTo(weights, sums, default);
            Near.Equal(
                model.Matrix(new PointSet(sources.Point(source), dimension), targets),
                sums,
                absolute: 5 * accuracy * model.Variance
            );
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Many_ripples_cost_far_less_than_every_pair_and_the_nugget_counts_once(bool hasOtherPart)
    {
        var random = new Random(1);
        RadialModel rippling = Rippling(0, 2, 300, nugget: 0.3);
        CovarianceModel model = hasOtherPart ? new SumModel([rippling, new ExponentialModel(1, 0.1)]) : rippling;
        PointSet sites = random.Points(10_000, 2);
        (double[] weights, double[] sums) = (random.Values(sites.Count), new double[sites.Count]);

        var sum = new FastSum(model, sites, sites, withNugget: true, accuracy: 1e-8, default);
        sum.Apply(weights, sums, default);

        Assert.InRange(sum.Cost, 0, 20.0 * sites.Count * sites.Count);
        Assert.InRange(sum.LargestError(weights, sums, checks: 50, default), 0, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void Kriging_under_many_ripples_is_the_dense_kriging(int seed)
    {
        var random = new Random(seed);
        RadialModel model = JBesselModel.Family.Create(
            new Dictionary<string, double>
            {
                ["variance"] = 1,
                ["range"] = 2,
                ["nu"] = 1,
            },
            nugget: 0.1
        );
        var samples = new Samples(random.Points(3000, 2, scale: 310), random.Values(3000));
        PointSet targets = random.Points(110, 2, scale: 310);

        var (exact, iterated) = (
            Kriging.Create(model, samples).Predict(targets),
            AllDataTests.Iterative(model, samples, new()).Predict(targets)
        );

        Near.Equal(exact.Estimate, iterated.Estimate, absolute: 1e-4);
        AllDataTests.AssertDeviations(exact.Variance, iterated.Variance);
    }

    [Fact]
    public void A_lattice_that_would_not_fit_is_not_made()
    {
        PointSet sites = new Random(1).Points(100, 2);
        Assert.Null(LatticeSum.TryCreate(Rippling(0, 2, 5000), sites, sites, 1e-7, default));
    }
}
