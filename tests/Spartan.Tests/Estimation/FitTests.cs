using System.Numerics.Tensors;

namespace Spartan.Tests.Estimation;

public class FitTests
{
    private static readonly ModelTemplate Exponential = new(ExponentialModel.Family);

    [Fact]
    public void The_likelihood_is_that_of_the_contrasts_and_is_at_its_peak()
    {
        Samples samples = Simulate(new ExponentialModel(2, 20, nugget: 0.4), 120);
        double LogLikelihood(CovarianceModel model) => Textbook.LogLikelihood(model, samples);
        FitResult fit = new ModelFitter(samples, new() { Trend = Trend.Linear }).Fit(Exponential);
        var best = (RadialModel)fit.Model;
        Assert.True(fit.Converged);
        Near.Equal([LogLikelihood(best), 2 * 6 - 2 * LogLikelihood(best)], [fit.LogLikelihood!.Value, fit.Aic!.Value], 1e-8);
        foreach (double factor in (double[])[0.9, 1.1])
        {
            CovarianceModel[] others =
            [
                new ExponentialModel(factor * best.Variance, best.Length, nugget: best.Nugget),
                new ExponentialModel(best.Variance, factor * best.Length, nugget: best.Nugget),
                new ExponentialModel(best.Variance, best.Length, nugget: factor * best.Nugget),
            ];
            Assert.All(others, other => Assert.True(LogLikelihood(other) < fit.LogLikelihood));
        }
    }

    [Fact]
    public void A_large_anisotropic_hole_effect_is_recovered()
    {
        Samples samples = Simulate(SpartanModel.WithVariance(2, -1.5, 4, nugget: 0.05, anisotropy: new(60, 0.5)), 2500);
        var model = (RadialModel)new ModelFitter(samples, new() { FitAnisotropy = true }).Fit(new ModelTemplate(SpartanModel.Family)).Model;
        Near.Equal([-1.5, 4, 0.5, 0.05], [model.Parameters["eta1"], model.Length, model.Anisotropy!.Ratio, model.Nugget], relative: 0.2);
        Near.Equal(60, model.Anisotropy.Azimuth, 4);
    }

    [Fact]
    public void Every_angle_and_ratio_is_fitted_in_three_dimensions()
    {
        // None of these is near a starting value.
        var truth = new Anisotropy(azimuth: 40, ratio: 0.4, dip: 25, roll: 30, verticalRatio: 0.2);
        Samples samples = Simulate(new GaussianModel(1, 60, dimension: 3, nugget: 0.01, anisotropy: truth), 250);
        FitResult fit = new ModelFitter(samples, new() { FitAnisotropy = true }).Fit(new ModelTemplate(GaussianModel.Family));

        // Several sets of angles describe one ellipsoid, so the test is of its radius along and between the true axes.
        var model = (RadialModel)fit.Model;
        double Radius(Anisotropy shape, double[] direction)
        {
            double[] lengths = [1, shape.Ratio, shape.VerticalRatio];
            return 1
                / TensorPrimitives.Norm<double>([
                    .. shape.Axes().Select((axis, i) => TensorPrimitives.Dot<double>(axis, direction) / lengths[i]),
                ]);
        }

        double[][] directions = [.. truth.Axes(), [1, 0, 0], [0, 1, 0], [0, 0, 1]];
        Near.Equal(
            directions.Select(direction => 60 * Radius(truth, direction)),
            directions.Select(direction => model.Length * Radius(model.Anisotropy!, direction)),
            relative: 0.15
        );
    }

    [Fact]
    public void A_family_of_ones_own_is_fitted_with_its_shape_and_kriged_with()
    {
        var stable = ModelFamily.FromCorrelation(
            "stable",
            "exp(−h^power)",
            (h, parameters) => Math.Exp(-Math.Pow(h, parameters["power"])),
            maxDimension: 3,
            new ModelParameter("power", "The exponent.", Interval.Above(0, 2), typical: 0.5)
        );
        // An exponential field is the case of power 1, and a Gaussian one of power 2.
        foreach (
            (RadialModel truth, double power) in ((RadialModel, double)[])
                [(new ExponentialModel(1, 20), 1), (new GaussianModel(1, 20, nugget: 0.01), 2)]
        )
        {
            Samples samples = Simulate(truth, 200);
            var fitter = new ModelFitter(samples, new() { Nugget = truth.Nugget });
            FitResult own = fitter.Fit(new ModelTemplate(stable)),
                builtIn = fitter.Fit(new ModelTemplate(truth.OwnFamily));
            Near.Equal(power, ((RadialModel)own.Model).Parameters["power"], 0.15);
            Assert.True(own.LogLikelihood > builtIn.LogLikelihood - 0.01);

            PointSet targets = new Random(1).Points(20, 2, 40);
            double[] estimate = Kriging.Create(own.Model, samples, new() { Trend = Trend.Linear }).Predict(targets).Estimate;
            Near.Equal(Textbook.Krige(own.Model, samples, targets).Estimate, estimate, 1e-9);
            Near.Equal(Textbook.Krige(builtIn.Model, samples, targets).Estimate, estimate, 0.1);
        }
    }

    [Fact]
    public void The_scan_tries_every_combination_of_starts_or_an_even_sample()
    {
        static SearchAxis Axis(int starts) =>
            new(0, "", AxisRole.Shape, 0, starts) { Starts = [.. Enumerable.Range(0, starts).Select(i => (double)i)] };
        Assert.Equal(
            ["0 0", "0 1", "0 2", "1 0", "1 1", "1 2"],
            StartingPoints.Of([Axis(2), Axis(3)]).Select(point => string.Join(' ', point))
        );
        double[][] sample = [.. StartingPoints.Of([Axis(8), Axis(8), Axis(8)])];
        Assert.All(Enumerable.Range(0, 3), axis =>
            Assert.All(sample.CountBy(point => point[axis]), start => Assert.InRange(start.Value, 26, 38))
        );
    }

    [Theory]
    [InlineData(FitMethod.Likelihood)]
    [InlineData(FitMethod.LeastSquares)]
    public void Units_change_only_the_units(FitMethod method)
    {
        Samples samples = Simulate(new ExponentialModel(2, 20, nugget: 0.4), 150);
        var moved = new Samples(
            new PointSet([.. Enumerable.Range(0, 150).SelectMany(samples.Sites.Point).Select(x => 5e6 + 1000 * x)], 2),
            [.. samples.Observed.Select(value => 1e-8 * value + 1e-6)]
        );
        var plain = (RadialModel)new ModelFitter(samples, new() { Method = method }).Fit(Exponential).Model;
        var scaled = (RadialModel)new ModelFitter(moved, new() { Method = method }).Fit(Exponential).Model;
        Near.Equal(
            [plain.Variance, plain.Length, plain.Nugget],
            [scaled.Variance / 1e-16, scaled.Length / 1000, scaled.Nugget / 1e-16],
            relative: 1e-5
        );
    }

    [Theory]
    [InlineData("eta0", 30)]
    [InlineData("variance", 3)]
    [InlineData("eta1", 2)]
    [InlineData("xi", 7)]
    [InlineData("cutoff", 0.5)]
    public void A_held_parameter_stays(string name, double value)
    {
        var fitter = new ModelFitter(Simulate(new GaussianModel(2, 20, nugget: 0.2), 60), new() { Nugget = 0.25 });
        var model = (RadialModel)
            fitter.Fit(new ModelTemplate(SpartanModel.Family, new Dictionary<string, double> { [name] = value })).Model;
        Assert.Equal([value, 0.25], [model.Parameters[name], model.Nugget]);
    }

    [Fact]
    public void A_sum_separates_its_two_scales()
    {
        Samples samples = Simulate(new SumModel([new GaussianModel(1, 3), new GaussianModel(2, 12)], 0.05), 900);
        CovarianceModel model = new ModelFitter(samples)
            .Fit(new ModelTemplate(GaussianModel.Family), new ModelTemplate(GaussianModel.Family))
            .Model;
        Near.Equal([3, 12], model.Parts.Select(part => part.Length).Order(), relative: 0.25);
    }

    [Fact]
    public void A_bound_is_reported_and_hopeless_data_are_refused()
    {
        PointSet sites = new Random(1).Points(40, 2);
        double[] ramp = sites.Axis(0).ToArray();
        Assert.Contains(new ModelFitter(new Samples(sites, ramp)).Fit(Exponential).Warnings, warning =>
            warning.StartsWith("range", StringComparison.Ordinal)
        );
        Assert.Contains(
            "trend",
            Assert.Throws<NotComputableException>(() => new ModelFitter(new Samples(sites, ramp), new() { Trend = Trend.Linear })).Message
        );
        Assert.Contains(
            "constant",
            Assert.Throws<NotComputableException>(() => new ModelFitter(new Samples(sites, new double[40]))).Message
        );
        Assert.Contains(
            "4 or more",
            Assert.Throws<NotComputableException>(() => new ModelFitter(new Samples(sites.Take([0, 1, 2], default), [1, 2, 4]))).Message
        );
    }

    [Fact]
    public void A_cutoff_is_fitted_when_asked_and_left_out_when_none_is_better()
    {
        RadialModel Fitted(Samples samples, bool fitCutoff, out FitResult fit) =>
            (RadialModel)
                (fit = new ModelFitter(samples, new() { FitCutoff = fitCutoff }).Fit(new ModelTemplate(SpartanModel.Family))).Model;
        Samples banded = Simulate(SpartanModel.WithVariance(1, 0, 5, cutoff: 0.25, nugget: 0.01), 150);
        Assert.DoesNotContain("cutoff", Fitted(banded, false, out FitResult without).Parameters);
        Near.Equal(0.25, Fitted(banded, true, out FitResult with).Parameters["cutoff"], relative: 0.1);
        Assert.True(with.LogLikelihood > without.LogLikelihood + 5);

        // With no nugget to stand in for the fine scales of a rough field, any cutoff loses.
        FitResult rough = new ModelFitter(Simulate(new ExponentialModel(1, 20), 60), new() { FitCutoff = true, Nugget = 0 }).Fit(
            new ModelTemplate(SpartanModel.Family, new Dictionary<string, double> { ["eta1"] = 1e6 })
        );
        Assert.DoesNotContain("cutoff", ((RadialModel)rough.Model).Parameters);
        Assert.Contains(rough.Warnings, warning => warning.Contains("cutoff"));
    }

    private static Samples Simulate(CovarianceModel model, int count) =>
        model.Measured(new Random(count).Points(count, model.Dimension, 50));
}
