using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Tests.Estimation;

/// <summary>Means over cells and areas, against the mean of a fine lattice of points that are kriged jointly by the textbook.</summary>
public class BlockTests
{
    private static readonly ExponentialModel Model = new(0.6, 0.3, nugget: 0.1);
    private static readonly KrigingOptions Linear = new() { Trend = Trend.Linear };

    // A square with a square hole, and a separate triangle.
    private static readonly Area Holed = new([
        [
            [0.1, 0.1, 0.1, 0.5, 0.5, 0.5, 0.5, 0.1],
            [0.2, 0.2, 0.4, 0.2, 0.4, 0.4, 0.2, 0.4, 0.2, 0.2],
        ],
        [
            [0.6, 0.6, 0.9, 0.6, 0.6, 0.9],
        ],
    ]);

    public static TheoryData<int> Seeds => Generate.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_cell_is_nearer_the_limit_than_8_points_a_side(int seed)
    {
        var random = new Random(seed);
        int dimension = 1 + seed % 2;
        RadialModel model = random.Model(dimension, length: 0.3, nugget: 0.05);
        Samples samples = model.Measured(random.Points(30, dimension));
        var grid = new Grid(3, dimension == 2 ? 2 : null, dx: 0.3, dy: 0.2, x0: 0.2, y0: 0.3);
        (double[] estimate, double[] variance) = Kriging.Create(model, samples, Linear).Predict(Blocks.CellsOf(grid));

        (double Estimate, double Variance)[] WithPoints(int side) =>
            [.. Enumerable.Range(0, grid.Count).Select(cell => MeanOver(model, samples, Lattice(grid, cell, side)))];
        (double Estimate, double Variance)[] limit = WithPoints(dimension == 2 ? 36 : 600),
            coarse = WithPoints(8);
        double Misfit(IEnumerable<double> values, Func<(double Estimate, double Variance), double> of) =>
            values.Zip(limit, (value, exact) => Math.Abs(value - of(exact))).Sum();
        Assert.True(Misfit(estimate, exact => exact.Estimate) <= Misfit(coarse.Select(cell => cell.Estimate), exact => exact.Estimate));
        Assert.True(Misfit(variance, exact => exact.Variance) <= Misfit(coarse.Select(cell => cell.Variance), exact => exact.Variance));
    }

    [Fact]
    public void A_cell_in_three_dimensions()
    {
        var model = new MaternModel(1, 0.3, 1.5, dimension: 3, nugget: 0.1);
        Samples samples = model.Measured(new Random(1).Points(30, 3));
        var grid = new Grid(1, 1, 1, dx: 0.2, dy: 0.3, dz: 0.1, x0: 0.5, y0: 0.5, z0: 0.5);
        (double[] estimate, double[] variance) = Kriging.Create(model, samples, Linear).Predict(Blocks.CellsOf(grid));
        (double wanted, double wantedVariance) = MeanOver(model, samples, Lattice(grid, 0, 12));
        Near.Equal([wanted, wantedVariance], [estimate[0], variance[0]], absolute: 5e-4);
    }

    [Fact]
    public void An_area_with_a_hole_and_two_parts()
    {
        Samples samples = Model.Measured(new Random(2).Points(40, 2));
        (double[] estimate, double[] variance) = Kriging.Create(Model, samples, Linear).Predict(Blocks.Of([Holed]));
        (double wanted, double wantedVariance) = MeanOver(Model, samples, InHoled());
        Near.Equal(wanted, estimate[0], absolute: 2e-3);
        Near.Equal(wantedVariance, variance[0], relative: 0.01);
    }

    [Fact]
    public void A_sliver_is_the_line_that_it_lies_along()
    {
        Samples samples = Model.Measured(new Random(3).Points(40, 2));
        var sliver = new Area([
            [
                [0, 0, 1e-6, 0, 1 + 1e-6, 1, 1, 1],
            ],
        ]);
        var line = new PointSet([.. Enumerable.Range(0, 2000).Select(i => (i / 2 + 0.5) / 1000)], 2);
        (double[] estimate, double[] variance) = Kriging.Create(Model, samples, Linear).Predict(Blocks.Of([sliver]));
        (double wanted, double wantedVariance) = MeanOver(Model, samples, line);
        Near.Equal([wanted, wantedVariance], [estimate[0], variance[0]], relative: 2e-3);
    }

    [Fact]
    public void An_area_far_larger_than_the_range_has_the_variance_of_the_integral_range_or_a_warning()
    {
        // With a known mean and no datum near, the variance is the area's own, which tends to σ²·2πa²/A less an edge term.
        var kriging = Kriging.Create(new ExponentialModel(1, 1), new Samples(new PointSet([-1e3, -1e3], 2), [0]), new() { Mean = 0 });
        double[] variance = new double[1];
        IReadOnlyList<string> WarningsFor(double side) =>
            kriging.PredictLayers(Blocks.CellsOf(new Grid(1, 1, dx: side)), [(Layer.Variance, variance)]).Warnings;
        Assert.Empty(WarningsFor(30));
        Near.Equal(2 * Math.PI / 900 - 16.0 / 27_000 + 12.0 / 810_000, variance[0], relative: 0.01);
        Assert.Contains("overstated", Assert.Single(WarningsFor(300)));
    }

    [Fact]
    public void Many_data_within_an_area_do_not_inflate_its_variance()
    {
        const int Side = 200;
        var model = new ExponentialModel(1, 0.5);
        Samples samples = model.Measured(new Random(4).Points(400, 2));
        // On a lattice the mean over pairs is a sum over lags, each with its number of pairs.
        double own =
            (
                from i in Enumerable.Range(1 - Side, 2 * Side - 1)
                from j in Enumerable.Range(1 - Side, 2 * Side - 1)
                select (Side - Math.Abs(i)) * (Side - Math.Abs(j)) * model.Covariance(double.Hypot(i, j) / Side)
            ).Sum() / Math.Pow(Side, 4);
        PointSet lattice = Lattice(new Grid(1, 1, x0: 0.5, y0: 0.5), 0, Side);
        var toData = Vector<double>.Build.Dense(400, site => model.Matrix(new PointSet(samples.Sites.Point(site), 2), lattice).Average());
        Near.Equal(
            own - toData * Matrix<double>.Build.Dense(400, 400, model.Matrix(samples.Sites)).Solve(toData),
            Kriging.Create(model, samples, new() { Mean = 0 }).Predict(Blocks.Of([Generate.Rectangle(0, 0, 1, 1)])).Variance[0],
            relative: 0.005
        );
    }

    [Fact]
    public void Degrees_count_by_their_true_area()
    {
        // On chords the trend's z is the height above the equator's plane, whose mean over a zone of a sphere is that of its ends.
        var degrees = new PointSet([.. new Random(5).Values(40, 80)], 2);
        PointSet sites = PointSet.Of(Globe.ToChords(degrees));
        var kriging = Kriging.Create(new ExponentialModel(1, 1e6, dimension: 3), new Samples(sites, sites.Axis(2)), Linear);
        double mean = kriging.Predict(Globe.ToChords(Blocks.Of([Generate.Rectangle(0, 0, 60, 80)]))).Estimate[0];
        Near.Equal(Globe.ToChords(new PointSet([0, 80], 2)).Point(0)[2] / 2, mean, relative: 4e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_lognormal_mean_has_the_closed_form_moments(bool withCovariate)
    {
        static double Covariate(ReadOnlySpan<double> point) => Math.Sin(9 * point[0]);
        double[][] DriftAt(PointSet points) =>
            withCovariate
                ?
                [
                    [.. Enumerable.Range(0, points.Count).Select(i => Covariate(points.Point(i)))],
                ]
                : [];
        PointSet sites = new Random(6).Points(25, 2),
            points = InHoled();
        double[] field = Model.Measured(sites).Observed;
        var samples = new Samples(
            sites,
            [.. field.Select((value, i) => value + (withCovariate ? Covariate(sites.Point(i)) : 0))],
            DriftAt(sites)
        );
        Blocks area = Blocks.Of([Holed]);
        if (withCovariate)
            area = area.WithDrift(1, (point, covariates) => double.IsFinite(covariates[0] = Covariate(point)));

        (Vector<double> means, Matrix<double> covariances) = Jointly(Model, samples, points, DriftAt(points));
        Vector<double> expected = (means + (covariances.Diagonal() + Model.Nugget) / 2).PointwiseExp();
        var kriging = Kriging.Create(Model, samples, Linear);
        double[][] layers = kriging.Layers(area, DataTransform.Log, Layer.Estimate, Layer.Variance);
        Near.Equal(expected.Average(), layers[0][0], relative: 3e-3);
        Near.Equal(expected * (covariances.PointwiseExp() - 1) * expected / points.Count / points.Count, layers[1][0], relative: 0.02);
        Assert.Equal(layers[0], kriging.Layers(area, DataTransform.Log, Layer.Estimate)[0]);
    }

    [Theory]
    [InlineData("log")]
    [InlineData("box-cox")]
    [InlineData("normal-score")]
    public void A_transformed_cell_has_the_distribution_of_simulated_means(string name)
    {
        const int Draws = 6000;
        var random = new Random(7);
        Samples skewed = Model.Measured(random.Points(60, 2));
        skewed = skewed.WithValues(Array.ConvertAll(skewed.Observed, Math.Exp));
        DataTransform transform =
            name == "log" ? DataTransform.Log
            : name == "box-cox" ? DataTransform.BoxCox(0.4)
            : DataTransform.NormalScore(skewed);
        Samples samples = transform.Apply(skewed);
        var grid = new Grid(1, 1, dx: 0.3, x0: 0.9, y0: 0.2);
        PointSet points = Lattice(grid, 0, 16);
        (Vector<double> means, Matrix<double> covariances) = Jointly(Model, samples, points, []);
        Matrix<double> factor = covariances.Cholesky().Factor;
        // The nugget averages out within the least part of the cell, so each point stands for its expectation over the nugget.
        double[] overNugget = [.. Enumerable.Range(-5000, 10_000).Select(step => transform.Moments(step / 500.0, Model.Nugget).Mean)];
        double[] drawn =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(_ =>
                    (means + factor * Vector<double>.Build.Dense(random.Normals(points.Count))).Average(value =>
                        overNugget[(int)Math.Round(500 * value) + 5000]
                    )
                )
                .Order(),
        ];
        double mean = drawn.Average();
        double[][] layers = Kriging
            .Create(Model, samples, Linear)
            .Layers(
                Blocks.CellsOf(grid),
                transform,
                Layer.Estimate,
                Layer.StandardDeviation,
                Layer.Quantile(0.9),
                Layer.Above(drawn[Draws / 4])
            );
        Near.Equal(
            [mean, Math.Sqrt(drawn.Average(value => Math.Pow(value - mean, 2))), drawn[Draws * 9 / 10], 0.75],
            layers.Select(layer => layer[0]),
            relative: 0.03
        );
    }

    [Fact]
    public void A_block_with_no_neighbour_or_no_covariates_has_no_value()
    {
        PointSet sites = new Random(8).Points(20, 2);
        var samples = new Samples(
            sites,
            new Random(9).Values(20),
            [
                [.. sites.Axis(0)],
            ]
        );
        Blocks blocks = Blocks
            .Of([Generate.Rectangle(0, 0, 1, 1), Generate.Rectangle(9, 0, 10, 1), Generate.Rectangle(0, -1, 1, -0.1)])
            .WithDrift(1, (point, covariates) => (covariates[0] = point[0]) >= 0 && point[1] >= 0);
        foreach (DataTransform? transform in new[] { null, DataTransform.Log })
        {
            double[][] layers = Kriging
                .Create(Model, samples, new() { MaxDistance = 1.2 })
                .Layers(blocks, transform, Layer.Estimate, Layer.Above(1));
            Assert.All(layers, layer => Assert.Equal([false, true, true], layer.Select(double.IsNaN)));
        }
    }

    [Theory]
    [InlineData(new double[] { 0, 0, 1, 1, 1, 0, 0, 1 })]
    [InlineData(new double[] { 0, 0, 2, 2, 2, 0, 0, 1 })]
    [InlineData(new double[] { 0, 0, 1, 1, 2, 2, 3, 3 })]
    public void A_ring_that_crosses_itself_or_is_flat_is_refused(double[] ring)
    {
        var kriging = Kriging.Create(Model, Model.Measured(new Random(1).Points(5, 2)));
        Assert.Contains(
            "crosses itself",
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    kriging.Predict(
                        Blocks.Of([
                            new Area([
                                [ring],
                            ]),
                        ])
                    )
                )
                .Message
        );
    }

    private static PointSet Lattice(Grid grid, int cell, int side) =>
        PointSet.Of((int)Math.Pow(side, grid.Dimension), grid.Dimension, (i, point) =>
        {
            grid.GetPoint(cell, point);
            for (int axis = 0; axis < point.Length; axis++, i /= side)
                point[axis] += ((i % side + 0.5) / side - 0.5) * grid.Step(axis);
        });

    /// <summary>Equal triangles' centroids, two to a lattice cell, which tile the area exactly.</summary>
    private static PointSet InHoled()
    {
        static bool Within(double x, double y, double from, double to) => x > from && x < to && y > from && y < to;
        IEnumerable<double[]> points =
            from i in Enumerable.Range(0, 80 * 80)
            from third in new[] { 1 / 3.0, 2 / 3.0 }
            let x = (i % 80 + third) / 80
            let y = (i / 80 + third) / 80
            where (Within(x, y, 0.1, 0.5) && !Within(x, y, 0.2, 0.4)) || (Within(x, y, 0.6, 0.9) && x + y < 1.5)
            select new[] { x, y };
        return new PointSet([.. points.SelectMany(point => point)], 2);
    }

    private static (double Estimate, double Variance) MeanOver(CovarianceModel model, Samples samples, PointSet points)
    {
        (Vector<double> means, Matrix<double> covariances) = Jointly(model, samples, points, []);
        return (means.Average(), covariances.Enumerate().Average());
    }

    /// <summary>The estimates of the field without its nugget, and the covariances of their errors.</summary>
    private static (Vector<double>, Matrix<double>) Jointly(CovarianceModel model, Samples samples, PointSet points, double[][] drift)
    {
        (Matrix<double> right, Matrix<double> weights) = Textbook.Weights(model, samples, points, drift);
        Matrix<double> prior = Matrix<double>.Build.Dense(points.Count, points.Count, model.Matrix(points));
        return (
            Vector<double>.Build.Dense(samples.Observed) * weights.SubMatrix(0, samples.Count, 0, points.Count),
            prior - Matrix<double>.Build.DenseDiagonal(points.Count, model.Nugget) - right.TransposeThisAndMultiply(weights)
        );
    }
}
