using System.Numerics.Tensors;

namespace Spartan.Tests.Estimation;

/// <summary>Fast sums, the iteration and the patches' variances, on data few enough to compare with the dense system.</summary>
public class AllDataTests
{
    private const int Count = 1500;

    private static readonly string[] Layouts = ["gap", "clusters", "lines", "lattice", "sphere"];

    // Seeds from here on take the further families.
    private const int FirstFurther = 1000;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15), .. Enumerable.Range(FirstFurther, 14)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Each_covariance_of_a_fast_sum_is_right_to_about_its_accuracy(int seed)
    {
        var random = new Random(seed);
        PointSet sources = Sites(random, seed, 6000),
            targets = seed % 2 == 0 ? sources : random.Points(3000, sources.Dimension, scale: 1.3);
        CovarianceModel model = ModelFor(random, seed, sources.Dimension);
        double accuracy = random.Pick(1e-5, 1e-8);
        var sum = new FastSum(model, sources, targets, withNugget: true, accuracy, default);
        double[] sums = new double[targets.Count];
        foreach (int source in random.GetItems([.. Enumerable.Range(0, sources.Count)], 3))
        {
            double[] weights = new double[sources.Count];
            weights[source] = 1;
            sum.Apply(weights, sums, default);
            Near.Equal(
                model.Matrix(new PointSet(sources.Point(source), sources.Dimension), targets),
                sums,
                absolute: 10 * accuracy * model.Variance
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    // Tight clusters under smooth models, which tell far more than one datum in their place would.
    [InlineData(16)]
    [InlineData(91)]
    [InlineData(351)]
    public void Estimates_are_within_the_reported_error_and_deviations_within_their_bounds(int seed)
    {
        var random = new Random(seed);
        PointSet sites = Sites(random, seed, Count);
        CovarianceModel model = ModelFor(random, seed, sites.Dimension);
        var targets = new PointSet([.. random.Values(300 * sites.Dimension, 1.1), .. sites.Point(7)], sites.Dimension);
        double[][] DriftAt(int count) => seed % 4 == 1 ? [random.Values(count)] : [];
        var samples = new Samples(sites, [.. FieldPlan.Waves(model, sites).Fields(seed).Select(value => value + 1000)], DriftAt(Count));
        samples = seed % 4 == 2 ? samples.WithErrors(Array.ConvertAll(random.Values(Count, 0.2 * model.Sill), Math.Abs)) : samples;
        var options = new KrigingOptions { Trend = random.Pick(Trend.Constant, Trend.Linear), Tolerance = random.Pick(1e-4, 1e-4, 1e-7) };
        options = seed % 4 == 3 ? options with { Mean = 1000, Trend = Trend.Constant } : options;

        double[][] drift = DriftAt(targets.Count);
        (double[] estimate, double[] variance) = Kriging.Create(model, samples, options).Predict(targets, drift);
        double[] fast = new double[targets.Count],
            fastVariance = new double[targets.Count];
        KrigingReport report = Iterative(model, samples, options)
            .PredictLayers(targets, [(Layer.Estimate, fast), (Layer.Variance, fastVariance)], drift: drift);
        Assert.InRange(report.SolverError!.Value, 0, options.Tolerance);
        Near.Equal(estimate, fast, absolute: report.SolverError.Value * Math.Sqrt(model.Sill));
        AssertDeviations(variance, fastVariance);
        Assert.Contains("approximate", Assert.Single(report.Warnings));
    }

    [Theory]
    [InlineData(0.02, 120, 0.1, 0.4)]
    [InlineData(1, 0, 0.001, 20)]
    public void Deviations_keep_their_bounds_under_a_sum_of_unlike_anisotropies(
        double firstRatio,
        double azimuth,
        double ratio,
        double range
    )
    {
        var random = new Random(8);
        var model = new SumModel([
            new SphericalModel(0.5, 0.6, nugget: 0.01, anisotropy: new Anisotropy(30, firstRatio)),
            new GaussianModel(0.5, range, anisotropy: new Anisotropy(azimuth, ratio)),
        ]);
        var samples = new Samples(random.Points(4000, 2), new double[4000]);
        PointSet targets = random.Points(100, 2);
        AssertDeviations(
            Kriging.Create(model, samples).Predict(targets).Variance,
            Iterative(model, samples, new()).Predict(targets).Variance
        );
    }

    [Theory]
    [InlineData(1e-4, 3.4e38)]
    [InlineData(1e-300, 1)]
    public void The_dense_system_takes_over_from_what_cannot_be_iterated_if_it_fits(double tolerance, double farthest)
    {
        var model = new ExponentialModel(1, 0.2, nugget: 0.1);
        var random = new Random(9);
        var samples = new Samples(new PointSet([.. random.Values(2 * 3000), farthest, 0], 2), random.Values(3001));
        Kriging Within(long bytes)
        {
            var memory = new MemoryBudget(bytes);
            return ManyLocations.Choose(
                new KrigingSetup(model, samples, new() { Tolerance = tolerance }, memory, default),
                memory,
                default
            );
        }

        Assert.IsType<GlobalKriging>(Within(1L << 32));
        if (farthest > 1)
            Assert.Contains("(3.4E+38, 0)", Assert.Throws<NotComputableException>(() => Within(1 << 25)).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Cross_validation_is_near_the_dense_one(int seed)
    {
        var random = new Random(seed);
        var model = new MaternModel(1, 0.1, 1.5, nugget: 0.02);
        Samples samples = model.Measured(Sites(random, seed, Count, dimension: 2));
        var options = new KrigingOptions { MeasurementError = seed == 1 ? 0.05 : 0 };
        CrossValidation exact = Kriging.Create(model, samples, options).CrossValidate(),
            fast = Iterative(model, samples, options).CrossValidate();
        AssertDeviations([.. exact.Variance], [.. fast.Variance]);
        Assert.All(Enumerable.Range(0, Count), i =>
            Near.Equal(exact.Estimate[i], fast.Estimate[i], absolute: 0.05 * Math.Sqrt(exact.Variance[i]))
        );
        Near.Equal(exact.Rmse, fast.Rmse, relative: 2e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cells_and_areas_of_any_size_are_near_the_dense_ones(bool isTransformed)
    {
        var model = new ExponentialModel(0.5, 0.2, nugget: 0.05);
        Samples samples = model.Measured(Sites(new Random(1), 0, 1000, dimension: 2));
        var options = new KrigingOptions { Trend = Trend.Linear };
        DataTransform? transform = isTransformed ? DataTransform.Log : null;
        // The last area has too many data round it for a tile.
        foreach (
            Blocks blocks in new[]
            {
                Blocks.CellsOf(new Grid(8, 3, dx: 0.06, x0: 0.2, y0: 0.4)),
                Blocks.Of([Generate.Rectangle(0.1, 0.1, 0.3, 0.4), Generate.Rectangle(0, 0.35, 1, 0.55)]),
            }
        )
        {
            double[][] exact = Kriging.Create(model, samples, options).Layers(blocks, transform, Layer.Estimate, Layer.StandardDeviation),
                fast = Iterative(model, samples, options).Layers(blocks, transform, Layer.Estimate, Layer.StandardDeviation);
            Near.Equal(exact[0], fast[0], absolute: 1e-3);
            Near.Equal(exact[1], fast[1], relative: 0.03);
        }
    }

    [Fact]
    public void A_solve_with_a_coarse_product_leaves_no_more_than_its_error_in_any_row()
    {
        var random = new Random(6);
        // This model has no one polynomial, so in space the fine product is costly enough for a coarse one to be taken.
        var model = new MaternModel(1, 0.5, 0.8, dimension: 3, nugget: 0.1);
        var samples = new Samples(random.Points(6000, 3), random.Values(6000));
        var memory = new MemoryBudget(1L << 32);
        var setup = new KrigingSetup(model, samples, new() { Mean = 0 }, memory, default);
        DualSolution solution = new IterativeSolver(setup, memory, default).Solve(setup.Data.Observed, default);
        double[] rows =
        [
            .. Enumerable
                .Range(0, samples.Count)
                .Select(i =>
                    TensorPrimitives.Dot<double>(
                        model.Matrix(new PointSet(setup.Data.Sites.Point(i), 3), setup.Data.Sites),
                        solution.Weights
                    )
                ),
        ];
        Assert.InRange(solution.Error, 0, 1e-4);
        Near.Equal(setup.Data.Observed, rows, absolute: solution.Error * Math.Sqrt(model.Sill));
    }

    [Fact]
    public void One_core_gives_the_same_bits_as_several_and_either_can_be_stopped()
    {
        var random = new Random(7);
        var model = new ExponentialModel(1, 0.2, nugget: 0.1);
        var samples = new Samples(random.Points(12_000, 2), random.Values(12_000));
        var grid = new Grid(40, 30, dx: 0.02);
        double[][][] answers = [Kriging.Create(model, samples).Layers(grid, null, Layer.Estimate, Layer.Variance), [], []];
        // A loop inside a loop stays on its thread.
        Cores.For(2, i => answers[1 + i] = Kriging.Create(model, samples).Layers(grid, null, Layer.Estimate, Layer.Variance), default);
        Assert.All(answers, answer => Assert.Equal(answers[0], answer));

        var kriging = Kriging.Create(model, samples);
        Assert.Throws<OperationCanceledException>(() => kriging.CrossValidate(new CancellationToken(canceled: true)));
        Assert.Equal(answers[0][0], kriging.Layers(grid, null, Layer.Estimate)[0]);
    }

    [Fact]
    public void A_field_conditioned_by_iteration_passes_through_its_data()
    {
        var model = new ExponentialModel(1, 15, nugget: 0.1);
        var grid = new Grid(130, 120);
        int[] cells = [.. Enumerable.Range(0, grid.Count).Where(cell => cell % 7 > 1)];
        double[] truth = FieldPlan.Certified(model, grid).Fields(seed: 1);
        var samples = new Samples(new PointSet([.. cells.SelectMany(grid.Point)], 2), [.. cells.Select(cell => truth[cell])]);
        using var plan = FieldPlan.Conditional(model, grid, samples);
        Assert.Contains("does not cover the kriging", Assert.Single(plan.Warnings));
        double[] field = plan.Fields(seed: 2),
            variance = Kriging.Create(model, samples).Predict(grid).Variance;
        Near.Equal(samples.Values, cells.Select(cell => field[cell]), absolute: 1e-4);
        // Given the data, it and the truth are independent draws, each with kriging's variance.
        Near.Equal(
            2,
            Enumerable.Range(0, grid.Count).Except(cells).Average(cell => Math.Pow(field[cell] - truth[cell], 2) / variance[cell]),
            relative: 0.08
        );
    }

    [Fact]
    public void Interpolating_other_values_is_the_dense_interpolation()
    {
        var random = new Random(1);
        var model = new SphericalModel(1, 0.3, nugget: 0.1);
        var samples = new Samples(random.Points(Count, 2), new double[Count]);
        var targets = new KrigingTargets(new Grid(9, 7, dx: 0.1), []);
        double[] values = random.Values(Count * 16);
        unsafe double[] Interpolated(Kriging kriging)
        {
            double[] fields = new double[2 * targets.Count];
            fixed (
                double* from = values,
                    to = fields
            )
            {
                kriging.AddInterpolated(targets, new MatrixView(from, 16), sets: 2, to, default);
            }

            return fields;
        }

        Near.Equal(Interpolated(Kriging.Create(model, samples)), Interpolated(Iterative(model, samples, new())), absolute: 1e-4);
    }

    [Fact]
    public void Noise_alone_and_rows_at_one_place_are_kriged_as_by_the_dense_system()
    {
        var random = new Random(2);
        double[] places = random.Values(800);
        var samples = new Samples(new PointSet([.. places, .. places, .. places], 2), random.Values(1200));
        var targets = new PointSet([.. places[..6], 0.5, 0.5], 2);
        var options = new KrigingOptions { MeasurementError = 0.3 };
        foreach (CovarianceModel model in new CovarianceModel[] { new NuggetModel(0.7), new ExponentialModel(1, 0.2, nugget: 0.2) })
        {
            (double[] estimate, double[] variance) = Kriging.Create(model, samples, options).Predict(targets);
            (double[] fast, double[] fastVariance) = Iterative(model, samples, options).Predict(targets);
            Near.Equal(estimate, fast, absolute: 1e-4);
            AssertDeviations(variance, fastVariance);
            AssertDeviations(
                [.. Kriging.Create(model, samples, options).CrossValidate().Variance],
                [.. Iterative(model, samples, options).CrossValidate().Variance]
            );
        }
    }

    [Fact]
    public void What_cannot_be_reached_is_refused_with_its_cure()
    {
        Samples samples = new ExponentialModel(1, 0.2).Measured(new Random(3).Points(Count, 2));
        string Refusal(CovarianceModel model, double tolerance) =>
            Assert
                .Throws<NotComputableException>(() => Iterative(model, samples, new() { Tolerance = tolerance }).Predict(samples.Sites))
                .Message;
        Assert.Contains("A nugget of", Refusal(new GaussianModel(1, 0.3), 1e-4));
        Assert.Contains("Raise the tolerance", Refusal(new ExponentialModel(1, 0.2), 1e-300));
    }

    [Fact]
    public void Few_data_with_very_many_targets_take_fast_sums_from_the_factor()
    {
        var model = new ExponentialModel(1, 0.2, nugget: 0.1);
        var kriging = Kriging.Create(model, model.Measured(new Random(4).Points(3000, 2)), new() { Trend = Trend.Linear });
        var grid = new Grid(900, 800, dx: 1e-3);
        double[] map = new double[grid.Count];
        double? error = kriging.PredictLayers(grid, [(Layer.Estimate, map)]).SolverError;
        int[] cells = [.. Enumerable.Range(0, 200).Select(i => i * 3581)];
        Assert.InRange(error!.Value, 0, 1e-4);
        Near.Equal(
            kriging.Predict(grid.Subset(cells)).Estimate,
            cells.Select(cell => map[cell]),
            absolute: error.Value * Math.Sqrt(model.Sill)
        );
    }

    [Fact]
    public void A_search_under_the_model_takes_the_most_correlated_data()
    {
        var random = new Random(5);
        var model = new ExponentialModel(1, 1, 3, anisotropy: new Anisotropy(20, 0.3, 10, 5, 0.05));
        var samples = new Samples(random.Points(400, 3), random.Values(400));
        PointSet target = random.Points(1, 3);
        double[] covariances = model.Matrix(target, samples.Sites);
        int[] best = [.. Enumerable.Range(0, 400).OrderByDescending(i => covariances[i]).Take(12)];
        double radius = -Math.Log(covariances[best[^1]]) * (1 + 1e-9);
        double[] expected = Kriging.Create(model, samples.Take(best, default)).Predict(target).Estimate;
        foreach (
            KrigingOptions options in new KrigingOptions[]
            {
                new() { Neighbors = 12 },
                new() { MaxDistance = radius },
            }
        )
        {
            Near.Equal(
                expected,
                Kriging.Create(model, samples, options with { Search = SearchMetric.Model }).Predict(target).Estimate,
                1e-12
            );
        }
    }

    internal static FastKriging Iterative(CovarianceModel model, Samples samples, KrigingOptions options)
    {
        var memory = new MemoryBudget(1L << 32);
        var setup = new KrigingSetup(model, samples, options, memory, default);
        return new FastKriging(setup, new IterativeSolver(setup, memory, default), memory);
    }

    internal static void AssertDeviations(double[] exact, double[] approximate)
    {
        Near.Equal(exact.Select(Math.Sqrt), approximate.Select(Math.Sqrt), relative: 0.1);
        Assert.InRange(
            exact.Zip(approximate).Count(pair => Math.Abs(Math.Sqrt(pair.Second / pair.First) - 1) > 0.02),
            0,
            exact.Length / 10
        );
    }

    private static CovarianceModel ModelFor(Random random, int seed, int dimension) =>
        seed >= FirstFurther ? random.Model(dimension, length: 0.15, nugget: 0.02, Generate.FamilyFor(-seed))
        : seed % 7 == 6 ? new SumModel([random.Model(dimension, length: 0.03), random.Model(dimension, length: 0.3, nugget: 0.02)])
        : random.Model(dimension, length: 0.15, nugget: 0.02, Generate.Families[seed % Generate.Families.Length]);

    private static PointSet Sites(Random random, int seed, int count, int? dimension = null)
    {
        string layout = Layouts[seed % Layouts.Length];
        int axes = dimension ?? (layout == "sphere" ? 3 : 1 + (seed / Layouts.Length + 1) % 3),
            side = (int)Math.Ceiling(Math.Pow(count, 1.0 / axes));
        double[] Place(int i)
        {
            double[] place = random.Values(axes),
                shared = new Random(i % 12).Values(axes + 1);
            return layout switch
            {
                "clusters" when i % 10 > 0 => [.. place.Zip(shared, (own, centre) => centre + own * Math.Pow(1e-4, Math.Abs(shared[^1])))],
                "lines" => [place[0], .. shared[1..axes]],
                "lattice" => [.. Enumerable.Range(0, axes).Select(axis => i / (int)Math.Pow(side, axis) % side / (double)side)],
                "sphere" => [.. place.Select(value => 0.5 + (value - 0.5) / 2 / Math.Sqrt(place.Sum(other => Math.Pow(other - 0.5, 2))))],
                _ => place.Take(2).Sum(value => Math.Pow(value - 0.5, 2)) < 0.04 ? Place(i) : place,
            };
        }

        return new PointSet([.. Enumerable.Range(0, count).SelectMany(Place)], axes);
    }
}
