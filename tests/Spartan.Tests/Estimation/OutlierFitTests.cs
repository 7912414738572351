namespace Spartan.Tests.Estimation;

/// <summary>A thin anisotropy can explain one mistyped value as a ridge between the other sites, and then trusts itself.</summary>
public class OutlierFitTests
{
    private static bool WarnsOfTheOutlier(FitResult fit) =>
        fit.Warnings.Any(warning => warning.StartsWith("Outliers", StringComparison.Ordinal) && warning.Contains("1030"));

    private static Samples WithOutlier(CovarianceModel model, int seed)
    {
        Samples clean = model.Measured(new Random(seed).Points(80, 2, 1000));
        return clean.WithValues([1030, .. clean.Observed[1..]]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void One_gross_outlier_is_named_and_does_not_make_a_ranking_choose_a_ridge(int seed)
    {
        FitResult best = new ModelFitter(WithOutlier(new ExponentialModel(1, 200, nugget: 0.2), seed)).Rank(ModelFitter.UsualFamilies)[0];
        Assert.False(Outliers.IsThin(best.Model), best.Model.ToJson());
        Assert.True(WarnsOfTheOutlier(best));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void An_anisotropy_that_was_asked_for_does_not_hide_it(int seed)
    {
        var fitter = new ModelFitter(WithOutlier(new ExponentialModel(1, 200, nugget: 0.2), seed), new() { FitAnisotropy = true });
        Assert.True(WarnsOfTheOutlier(fitter.Fit(new ModelTemplate(GaussianModel.Family))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_typos_are_counted_as_two_however_a_smooth_model_bends_to_them(int seed)
    {
        Samples clean = new ExponentialModel(1, 200).Measured(new Random(seed).Points(25, 2, 1000));
        Samples typed = clean.WithValues([.. clean.Observed.Select((value, row) => (20 + value) * (row < 2 ? 10 : 1))]);
        FitResult fit = new ModelFitter(typed, new() { Nugget = 1 }).Fit(
            new ModelTemplate(GaussianModel.Family, new Dictionary<string, double> { ["range"] = 200 })
        );
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("Outliers drive the fit: 2 row", StringComparison.Ordinal));
    }

    [Fact]
    public void Skewed_values_in_thin_layers_keep_their_anisotropy()
    {
        Samples layered = new ExponentialModel(1, 2000, anisotropy: new(90, 0.02)).Measured(new Random(1).Points(250, 2, 1000));
        Samples skewed = layered.WithValues([.. layered.Observed.Select(Math.Exp)]);
        FitResult best = new ModelFitter(skewed).Rank(ModelFitter.UsualFamilies)[0];

        Assert.Contains(best.Warnings, warning => warning.StartsWith("Outliers", StringComparison.Ordinal));
        Anisotropy axes = ((RadialModel)best.Model).Anisotropy!;
        Assert.InRange(axes.Azimuth, 85, 95);
        Assert.InRange(axes.Ratio, 0, 0.1);
    }
}
