namespace Spartan.Tests.Estimation;

/// <summary>Kriging with an error for each row, with covariates that a neighbourhood lacks, and in folds.</summary>
public class ErrorsAndFoldsTests
{
    private static readonly ExponentialModel Model = new(1, 0.5, nugget: 0.1);

    [Theory]
    [InlineData(30, null)]
    [InlineData(30, 29)]
    [InlineData(260, 259)]
    public void Each_row_has_its_own_error_and_one_with_none_is_returned(int count, int? neighbors)
    {
        // The last site is far off, so that every neighbourhood holds all the others.
        var random = new Random(count);
        double[] errors = [.. Enumerable.Range(0, count).Select(i => i % 3 * 0.4)];
        Samples samples = new Samples(new PointSet([.. random.Values(2 * count - 2), 50, 50], 2), random.Values(count)).WithErrors(errors);
        Samples used = neighbors is null ? samples : samples.Take([.. Enumerable.Range(0, count - 1)], default);
        var targets = new PointSet([.. samples.Sites.Point(0), .. samples.Sites.Point(1), .. random.Values(6)], 2);
        var options = new KrigingOptions { Trend = Trend.Linear, Neighbors = neighbors };
        (double[] estimate, double[] variance) = Kriging.Create(Model, samples, options).Predict(targets);
        Near.Equal(Textbook.Krige(Model, used, targets).Estimate, estimate, 1e-9);
        Near.Equal(Textbook.Krige(Model, used, targets).Variance, variance, 1e-9);
        Assert.Equal((samples.Observed[0], 0), (estimate[0], variance[0]));

        CrossValidation validation = Kriging.Create(Model, used, options).CrossValidate();
        (double[] alone, double[] aloneVariance) = Textbook.Krige(
            Model,
            used.Take([0, 1, .. Enumerable.Range(3, used.Count - 3)], default),
            used.Sites.Take([2], default)
        );
        Near.Equal([alone[0], aloneVariance[0]], [validation.Estimate[2], validation.Variance[2]], 1e-9);
    }

    [Fact]
    public void At_a_repeated_location_only_rows_without_an_error_are_averaged()
    {
        Samples samples = new Samples(new PointSet([0, 0, 0, 0, 0, 0, 1, 1], 2), [1, 3, 9, 5]).WithErrors([0, 0, 1, 0]);
        Kriging kriging = Kriging.Create(Model, samples);
        Assert.Equal([2, 9, 5], kriging.Setup.Data.Observed);
        Near.Equal([2], kriging.Predict(new Grid(nx: 1, ny: 1)).Estimate);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(220)]
    public void A_category_that_no_neighbour_has_matters_only_to_a_target_that_has_it(int neighbors)
    {
        // The west has one category, and the far east another.
        var random = new Random(1);
        var sites = new PointSet([.. random.Values(2 * neighbors), .. random.Values(20).Select(x => x + 50)], 2);
        double[] east = [.. sites.Axis(0).ToArray().Select(x => x > 10 ? 1.0 : 0)];
        var samples = new Samples(sites, random.Values(sites.Count), [east]);
        var targets = new PointSet([0.1, 0.2, 0.1, 0.2], 2);
        (double[] estimate, double[] variance) = Kriging
            .Create(Model, samples, new() { Neighbors = neighbors, Trend = Trend.Linear })
            .Predict(
                targets,
                [
                    [0, 1],
                ]
            );
        (double[] expected, double[] expectedVariance) = Textbook.Krige(
            Model,
            samples.Take([.. Enumerable.Range(0, neighbors)], default).WithoutDrift(),
            targets
        );
        Near.Equal([expected[0], double.NaN, expectedVariance[0], double.NaN], [.. estimate, .. variance], 1e-9);
    }

    [Fact]
    public void Each_fold_is_predicted_from_the_others_with_a_model_that_has_not_seen_it()
    {
        var random = new Random(1);
        Samples samples = new Samples(random.Points(40, 2), random.Values(40)).WithErrors([.. random.Values(40).Select(Math.Abs)]);
        static CovarianceModel ModelOf(Samples known) => new ExponentialModel(1, 1 + known.Observed.Sum(value => value * value));
        var result = CrossValidation.InFolds(samples, ModelOf, Folds.ByLocation(samples.Sites).DealInto(4), new() { Trend = Trend.Linear });
        Assert.Equal([10, 10, 10, 10], result.Folds!.CountBy(fold => fold).Select(fold => fold.Value));

        List<(double Z, double FromMean)> rows = [];
        foreach (int row in Enumerable.Range(0, 40))
        {
            Samples known = samples.Take([.. Enumerable.Range(0, 40).Where(other => result.Folds![other] != result.Folds[row])], default);
            (double[] estimate, double[] variance) = Textbook.Krige(ModelOf(known), known, samples.Sites.Take([row], default));
            Near.Equal([estimate[0], variance[0]], [result.Estimate[row], result.Variance[row]], 1e-9);
            rows.Add(
                (
                    (samples.Observed[row] - estimate[0]) / Math.Sqrt(variance[0] + samples.ErrorAt(row)),
                    samples.Observed[row] - known.Observed.Average()
                )
            );
        }

        Near.Equal(
            [
                rows.Average(row => row.Z * row.Z),
                rows.Average(row => Math.Abs(row.Z) < 1.96 ? 1 : 0),
                Math.Sqrt(rows.Average(row => row.FromMean * row.FromMean)),
            ],
            [result.MeanSquaredZ, result.Coverage, result.BaselineRmse],
            1e-9
        );
    }

    [Fact]
    public void A_fold_for_each_location_is_leave_one_out_and_keeps_copies_together()
    {
        var random = new Random(1);
        Samples samples = new Samples(random.Points(20, 2).Take([.. Enumerable.Range(0, 20), 3, 3], default), random.Values(22));
        CrossValidation expected = Kriging.Create(Model, samples).CrossValidate(),
            found = CrossValidation.InFolds(samples, _ => Model, Folds.ByLocation(samples.Sites));
        Near.Equal([.. expected.Estimate, expected.BaselineRmse], [.. found.Estimate, found.BaselineRmse], 1e-9);
        Assert.Equal(2, Folds.ByLocation(new PointSet([0, 0, 1e-7, 0, 1, 1], 2)).Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_category_that_one_fold_takes_with_it_has_no_estimate_and_the_rest_do(int lonely)
    {
        var random = new Random(1);
        int[] category = [.. Enumerable.Range(0, 30).Select(row => row < 3 ? lonely : (lonely + 1 + row % 2) % 3)];
        var samples = new Samples(
            random.Points(30, 2),
            random.Values(30),
            [.. new[] { 1, 2 }.Select(level => category.Select(own => own == level ? 1.0 : 0).ToArray())]
        );
        var result = CrossValidation.InFolds(
            samples,
            known => new ModelFitter(known).Fit(Model.Held("variance")).Model,
            Folds.ByGroup([.. Enumerable.Range(0, 30).Select(row => row / 6)])
        );
        Assert.Equal([0, 1, 2], Enumerable.Range(0, 30).Where(row => double.IsNaN(result.Estimate[row])));
    }
}
