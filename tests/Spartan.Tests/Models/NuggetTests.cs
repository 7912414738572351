using MathNet.Numerics.Statistics;

namespace Spartan.Tests.Models;

public class NuggetTests
{
    private static readonly NuggetModel Noise = new(4);

    [Fact]
    public void It_is_its_nugget_at_lag_0_and_nothing_elsewhere_and_has_no_scale()
    {
        Assert.Equal([4, 0, 0, 4], Noise.Matrix(new PointSet([0, 0, 1e-9, 0], 2)));
        Assert.Equal((0, 4, 0), (Noise.Variance, Noise.Covariance(0), Noise.Covariance(2)));
        foreach (CovarianceModel model in (CovarianceModel[])[Noise, new SumModel([Noise])])
        {
            Action[] quantities = [() => _ = model.IntegralRange, () => model.Scale(0.5), () => model.SpectralDensity([1], new double[1])];
            Assert.All(quantities, quantity => Assert.Contains("pure nugget", Assert.Throws<NotComputableException>(quantity).Message));
        }
    }

    [Fact]
    public void It_is_saved_and_loaded_and_in_a_sum_is_that_sums_nugget()
    {
        Assert.Equal("""{"type":"nugget","dimension":2,"nugget":4}""", ModelCatalog.Standard.Load(Noise.ToJson()).ToJson());
        Assert.Equal(Noise.ToJson(), new SumModel([new NuggetModel(3)], 1).ToJson());
        CovarianceModel sum = ModelCatalog.Standard.Load(
            """
            {"type": "sum", "anisotropy": {"ratio": 0.5}, "components": [
                {"type": "nugget", "nugget": 4}, {"type": "gaussian", "variance": 1, "range": 2}]}
            """
        );
        Assert.Equal(new SumModel([new GaussianModel(1, 2, anisotropy: new(ratio: 0.5))], 4).ToJson(), sum.ToJson());
    }

    [Theory]
    [InlineData("""{"type": "nugget"}""", "nugget")]
    [InlineData("""{"type": "nugget", "nugget": 1, "variance": 1}""", "variance")]
    [InlineData("""{"type": "nugget", "nugget": 1, "anisotropy": {"ratio": 0.5}}""", "anisotropy")]
    public void It_takes_a_nugget_and_a_dimension_only(string json, string fault) =>
        Assert.Equal(fault, Assert.Throws<InvalidArgumentException>(() => ModelCatalog.Standard.Load(json)).ParamName);

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void Kriging_gives_the_mean_of_the_neighbours(int? neighbors)
    {
        var samples = new Samples(new PointSet([0, 1, 2, 3, 4, 90], 1), [1, 2, 3, 4, 5, 9]);
        (double[] estimate, double[] variance) = Kriging
            .Create(new NuggetModel(4, 1), samples, new() { Neighbors = neighbors })
            .Predict(new PointSet([1.5, 1], 1));
        Near.Equal([neighbors is null ? 4 : 3, 2, 4 + 4.0 / (neighbors ?? 6), 0], [.. estimate, .. variance], 1e-12);
    }

    [Theory]
    [InlineData(FieldMethod.Certified)]
    [InlineData(FieldMethod.Periodic)]
    [InlineData(FieldMethod.Waves)]
    public void Its_fields_are_white_and_honour_data(FieldMethod method)
    {
        var grid = new Grid(nx: 200, ny: 200, dx: 0.1, dy: 0.1);
        var samples = new Samples(new PointSet([0.3, 0, 5.55, 5], 2), [7, 9]);
        using FieldPlan plan = FieldPlan.Conditional(
            Noise,
            grid,
            samples,
            new()
            {
                Method = method,
                Kriging = new() { Mean = 1 },
            }
        );
        double[] field = plan.Fields(1);
        Near.Equal(7, field[3], 1e-12);
        Near.Equal([1, 4, 0], [field.Mean(), field.Variance(), Correlation.Pearson(field[1..], field[..^1])], 0.03, 0.03);
        Assert.NotEqual(field, plan.Fields(1, first: 1));
        Assert.Equal(new double[grid.Count], FieldPlan.Waves(Noise, grid, Support.Cell).Fields(1));
    }
}
