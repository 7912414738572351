namespace Spartan.Tests.Simulation;

public unsafe class LagTableTests
{
    [Fact]
    public void Ripples_far_beyond_the_models_table_are_tabulated_too()
    {
        int calls = 0;
        RadialModel model = ModelFamily
            .FromCorrelation("sinc", "", (h, _) => Interlocked.Increment(ref calls) * 0 + Math.Sin(h) / h, 3)
            .Create(new Dictionary<string, double> { ["variance"] = 1, ["range"] = 0.5 });
        var grid = new Grid(1500, 1000);
        using var table = new LagTable([model], grid, grid.Size, sheared: false, default);
        Assert.InRange(calls, 1, grid.Count / 2);
        for (int cell = 1; cell < grid.Count; cell += 997)
        {
            double h = 2 * double.Hypot(cell % 1500, cell / 1500);
            Near.Equal(Math.Sin(h) / h, table.Values[cell], 1e-12);
        }
    }

    [Fact]
    public void Lags_beyond_the_reach_are_those_of_the_model()
    {
        var model = new SumModel([new ExponentialModel(1, 0.2, anisotropy: new(30, 0.2)), new ExponentialModel(1, 0.1)]);
        var grid = new Grid(600, 40, dx: 0.04, dy: 1);
        using var table = new LagTable(model.Parts, grid, grid.Size, sheared: true, default);
        double[] wanted = model.Matrix(new PointSet([0, 0], 2), new Grid(600, 79, dx: 0.04, dy: 1, y0: -39));
        Near.Equal(wanted, new Span<double>(table.Values, wanted.Length).ToArray(), relative: 1e-12);
    }

    [Theory]
    [InlineData(900, 1, 1, 0)]
    [InlineData(300, 200, 1, 0)]
    [InlineData(300, 200, 1, 30)]
    [InlineData(20, 200, 1, 90)]
    [InlineData(90, 80, 70, 0)]
    public void An_embedding_that_skips_negligible_lags_reports_the_error_of_those_that_wrap(int nx, int ny, int nz, double azimuth)
    {
        var grid = new Grid(nx, ny > 1 ? ny : null, nz > 1 ? nz : null);
        var model = new GaussianModel(1, 2, grid.Dimension, anisotropy: azimuth == 0 ? null : new(azimuth, 0.6));
        Assert.InRange(model.NegligibleFrom(), 2 * Math.Sqrt(-Math.Log(1e-16)), 14);

        using FieldPlan plan = FieldPlan.Certified(model, grid, 1e-2);
        Assert.Equal("embedding", plan.Construction);
        TrueCovariance.Verify(model, grid, plan, 1e-2);
    }

    // The torus is only just larger than the grid along one axis, so that is where the error is.
    [Theory]
    [InlineData(42, 60, 0)]
    [InlineData(60, 33, 0)]
    [InlineData(60, 33, 30)]
    [InlineData(43, 60, 120)]
    public void The_wrapping_error_of_a_short_table_is_that_of_every_lag(int torusX, int torusY, double azimuth)
    {
        var model = new GaussianModel(1, 2, anisotropy: new(azimuth, 0.6));
        (var grid, var torus) = (new Grid(40, 30), new Torus(new Extent(torusX, torusY, 1), model.Metric.IsSheared));
        Extent lags = LagTable.Within(model.NegligibleFrom(), model, grid, CirculantEmbedding.LagsFor(torus, grid.Size));
        Assert.True(lags.Count < grid.Count / 4);
        using var table = new LagTable([model], grid, lags, torus.IsSheared, default);
        using var wrapped = new Scratch(torus.Length);
        table.WrapRound(torus, wrapped.Pointer, default);

        double At(double x, double y) => model.Matrix(new PointSet([0, 0], 2), new PointSet([x, y], 2))[0];
        IEnumerable<double> errors =
            from x in Enumerable.Range(0, 40)
            from y in Enumerable.Range(-29, 59)
            select Math.Abs(At(x, y) - At(Math.IEEERemainder(x, torusX), Math.IEEERemainder(y, torusY)));
        Near.Equal(errors.Max(), table.WrappingError(grid.Size, torus, wrapped.Pointer, default), 1e-15);
    }
}
