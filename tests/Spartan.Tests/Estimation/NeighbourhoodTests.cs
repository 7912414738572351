using System.Numerics.Tensors;

namespace Spartan.Tests.Estimation;

/// <summary>Local kriging, on each of its three ways: in a batch, by a shared factor, and from all the data.</summary>
public class NeighbourhoodTests
{
    private const int Batched = LocalKriging.MaxBatched,
        Count = Batched + 60;

    private static readonly ExponentialModel Model = new(1, 0.5, nugget: 0.1);

    /// <summary>The first radius gives small and large neighbourhoods, and the second large ones and all the data.</summary>
    public static TheoryData<int?, double?, double> Neighbourhoods =>
        new()
        {
            { 12, null, 0 },
            { Batched, null, 0 },
            { Batched + 1, null, 0 },
            { Batched + 1, null, 0.2 },
            { Count - 1, null, 0 },
            { Batched + 20, 1.3, 0 },
            { null, 1.3, 0.2 },
            { null, 2, 0 },
        };

    // Pairs of targets are close enough to share their neighbours.
    private static PointSet Targets => new([0, 0, 0.9, 0.9, 1e-5, 0, -0.6, 0.2, 0.9, 0.90001, 0.3, -1.1, 0.7, 0.6, 0.1, 0.3], 2);

    private static double[][] TargetDrift => [new Random(2).Values(Targets.Count)];

    [Theory]
    [MemberData(nameof(Neighbourhoods))]
    public void Predictions_solve_the_textbook_system_of_the_neighbours(int? neighbors, double? radius, double error)
    {
        (Samples samples, KrigingOptions options) = Problem(neighbors, radius, error);
        (double[] estimate, double[] variance) = Kriging.Create(Model, samples, options).Predict(Targets, TargetDrift);
        for (int i = 0; i < Targets.Count; i++)
            Near.Equal(Expected(samples, options, Targets.Point(i), TargetDrift[0][i]), [estimate[i], variance[i]], 1e-10);
    }

    [Theory]
    [MemberData(nameof(Neighbourhoods))]
    public void Cross_validation_solves_the_textbook_system_of_the_others(int? neighbors, double? radius, double error)
    {
        (Samples samples, KrigingOptions options) = Problem(neighbors, radius, error);
        CrossValidation result = Kriging.Create(Model, samples, options).CrossValidate();
        for (int i = 3; i < Count; i += 37)
        {
            Samples others = samples.Take([.. Enumerable.Range(0, Count).Except([i])], default);
            Near.Equal(
                Expected(others, options, samples.Sites.Point(i), samples.Drift[0][i]),
                [result.Estimate[i], result.Variance[i]],
                1e-10
            );
        }
    }

    [Theory]
    [MemberData(nameof(Neighbourhoods))]
    public void Interpolating_many_sets_is_predicting_each(int? neighbors, double? radius, double error)
    {
        const int Sets = 150;
        (Samples samples, KrigingOptions options) = Problem(neighbors, radius, error);
        double[] values = new Random(3).Values(Count * Sets),
            fields = Interpolate(Kriging.Create(Model, samples, options), values, Sets);
        foreach (int set in (int[])[0, Sets - 1])
        {
            Samples one = samples.WithValues([.. Enumerable.Range(0, Count).Select(i => values[i * Sets + set])]);
            Near.Equal(
                Kriging.Create(Model, one, options).Predict(Targets, TargetDrift).Estimate,
                fields.Skip(set * Targets.Count).Take(Targets.Count),
                1e-10
            );
            Assert.Equal(
                Interpolate(Kriging.Create(Model, samples, options), one.Observed, 1),
                fields.Skip(set * Targets.Count).Take(Targets.Count)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Neighbourhoods))]
    public void A_target_has_the_same_bits_alone_as_among_others(int? neighbors, double? radius, double error)
    {
        (Samples samples, KrigingOptions options) = Problem(neighbors, radius, error);
        Kriging kriging = Kriging.Create(Model, samples, options);
        (double[] estimate, double[] variance) = kriging.Predict(Targets, TargetDrift);
        for (int i = 0; i < Targets.Count; i++)
        {
            (double[] Estimate, double[] Variance) alone = kriging.Predict(
                Targets.Take([i], default),
                [
                    [TargetDrift[0][i]],
                ]
            );
            Assert.Equal([estimate[i], variance[i]], [alone.Estimate[0], alone.Variance[0]]);
        }
    }

    [Fact]
    public void A_radius_that_holds_every_site_is_global_kriging_at_any_size()
    {
        var random = new Random(1);
        var samples = new Samples(random.Points(KrigingOptions.MaxNeighbors + 100, 2), random.Values(KrigingOptions.MaxNeighbors + 100));
        Kriging global = Kriging.Create(Model, samples),
            within = Kriging.Create(Model, samples, new() { MaxDistance = 3 });
        // More targets than one round holds, of which only the first and last rows are near the data.
        var grid = new MappedLocations(new Grid(8, 20_000, dx: 0.1), 2, (cell, place) =>
            (place[0], place[1]) = (cell[0], cell[1] is < 0.05 or > 1999.85 ? 0.5 : 100)
        );
        double[] row = global.Predict(new Grid(8, 1, dx: 0.1, y0: 0.5)).Estimate;
        Assert.Equal([.. row, .. Enumerable.Repeat(double.NaN, grid.Count - 16), .. row], within.Predict(grid).Estimate);
        Assert.Equal(global.CrossValidate().Estimate, within.CrossValidate().Estimate);
        Assert.Equal("maxNeighbors", Assert.Throws<LimitExceededException>(() => within.Predict(new PointSet([1.3, 1.3], 2))).Limit);
    }

    [Theory]
    [InlineData(20, null)]
    [InlineData(Batched + 1, null)]
    [InlineData(null, 10.0)]
    public void Neighbours_on_a_line_give_no_plane_but_still_their_own_values(int? neighbors, double? radius)
    {
        var sites = PointSet.Of(Count, 2, (i, point) => (point[0], point[1]) = (i / 128.0, i / 64.0));
        var samples = new Samples(sites, new Random(1).Values(Count));
        Kriging kriging = Kriging.Create(
            Model,
            samples,
            new()
            {
                Trend = Trend.Linear,
                Neighbors = neighbors,
                MaxDistance = radius,
            }
        );
        (double[] estimate, double[] variance) = kriging.Predict(new PointSet([1, 0, .. sites.Point(5)], 2));
        Assert.Equal([double.NaN, samples.Values[5], double.NaN, 0], [.. estimate, .. variance]);
        // Along the line itself the plane is known.
        Assert.All(Interpolate(kriging, samples.Observed, 1).Index(), target =>
            Assert.Equal(Targets.Point(target.Index) is [var x, var y] && y != 2 * x, double.IsNaN(target.Item))
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(Batched + 1)]
    public void A_drift_that_is_constant_but_for_rounding_among_the_neighbours_gives_no_value(int neighbors)
    {
        var random = new Random(1);
        double[] drift = [5, .. Enumerable.Range(1, Count - 1).Select(i => i % 2 == 0 ? 0.3 : 0.1 * 3)];
        var samples = new Samples(new PointSet([90, 90, .. random.Values(2 * Count - 2)], 2), random.Values(Count), [drift]);
        Assert.Equal(
            [double.NaN],
            Kriging
                .Create(Model, samples, new() { Neighbors = neighbors })
                .Predict(
                    new Grid(1, 1),
                    [
                        [1],
                    ]
                )
                .Estimate
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(Batched + 1)]
    public void A_datum_that_the_trend_cannot_do_without_is_not_cross_validated(int neighbors)
    {
        var random = new Random(1);
        double[] flag = new double[Count];
        flag[7] = 1;
        var samples = new Samples(random.Points(Count, 2), random.Values(Count), [flag]);
        CrossValidation result = Kriging.Create(Model, samples, new() { Trend = Trend.Quadratic, Neighbors = neighbors }).CrossValidate();
        Assert.Equal([double.NaN, double.NaN], [result.Estimate[7], result.Variance[7]]);
    }

    [Theory]
    [InlineData(Batched + 1, null)]
    [InlineData(null, 10.0)]
    public void A_large_singular_neighbourhood_is_refused_with_its_cure(int? neighbors, double? radius)
    {
        (Samples samples, KrigingOptions options) = Problem(neighbors, radius, error: 0);
        Kriging kriging = Kriging.Create(new GaussianModel(1, 30), samples, options);
        Assert.Contains("1E-08", Assert.Throws<NotComputableException>(() => kriging.Predict(Targets, TargetDrift)).Message);
    }

    [Fact]
    public void A_small_radius_reserves_no_room_for_the_most_neighbours()
    {
        var samples = new Samples(new Random(1).Points(5000, 2), new double[5000]);
        long Reserved(KrigingOptions options)
        {
            var memory = new MemoryBudget(long.MaxValue);
            Kriging.Create(Model, samples, options, memory);
            return memory.Reserved;
        }

        // The radius holds about ten sites.
        Assert.InRange(Reserved(new() { MaxDistance = 0.05 }), 0, Reserved(new() { Neighbors = 150 }));
    }

    private static (Samples, KrigingOptions) Problem(int? neighbors, double? radius, double error)
    {
        var random = new Random(1);
        return (
            new Samples(random.Points(Count, 2), random.Values(Count), [random.Values(Count)]),
            new()
            {
                Trend = Trend.Linear,
                Neighbors = neighbors,
                MaxDistance = radius,
                MeasurementError = error,
            }
        );
    }

    /// <summary>The estimate and variance from the neighbours that a sort finds.</summary>
    private static double[] Expected(Samples samples, KrigingOptions options, double[] target, double drift)
    {
        double Distance(int i) => TensorPrimitives.Distance<double>(samples.Sites.Point(i), target);
        IEnumerable<int> within = Enumerable.Range(0, samples.Count).Where(i => !(Distance(i) > options.MaxDistance));
        Samples nearest = samples.Take([.. within.OrderBy(Distance).Take(options.Neighbors ?? samples.Count)], default);
        (double[] estimate, double[] variance) = Textbook.Krige(
            Model,
            nearest,
            new PointSet(target, 2),
            [
                [drift],
            ],
            options.MeasurementError
        );
        return [estimate[0], variance[0]];
    }

    private static unsafe double[] Interpolate(Kriging kriging, double[] values, int sets)
    {
        KrigingTargets targets = kriging.Setup.BorrowTargets(Targets, TargetDrift[..kriging.Setup.Data.Drift.Count], default);
        double[] fields = new double[Targets.Count * sets];
        fixed (
            double* rows = values,
                destination = fields
        )
        {
            kriging.AddInterpolated(targets, new MatrixView(rows, sets), sets, destination, default);
        }

        return fields;
    }
}
