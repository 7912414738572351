namespace Spartan.Tests.Simulation;

public class PlannerTests
{
    private static readonly Grid Window = new(512, 512);

    [Fact]
    public void The_planner_takes_each_construction_where_it_is_cheapest()
    {
        (string Construction, RadialModel Model, Grid Grid)[] cases =
        [
            ("embedding", new SpartanModel(10, 1.5, 10), Window),
            ("split", new SpartanModel(10, 2, 2000), Window),
            ("chords", new BesselLommelModel(0.01, 1, 2, 0.05), Window),
            ("chords", new GaussianModel(1, 700), Window),
            ("lattice", new BesselLommelModel(0.01, 1, 2, 2.5), new Grid(1024, 1024)),
            ("split-lattice", new MaternModel(1, 1e9, 0.8), Window),
            ("exact", new SpartanModel(1, 1e5, 10), new Grid(8, 8)),
        ];
        foreach ((string construction, RadialModel model, Grid grid) in cases)
        {
            using FieldPlan plan = FieldPlan.Certified(model, grid);
            Assert.Equal(construction, plan.Construction);
            TrueCovariance.Verify(model, grid, plan, FieldPlan.DefaultTolerance);
        }
    }

    [Theory]
    [MemberData(nameof(Generate.Seeds), 60, MemberType = typeof(Generate))]
    [MemberData(nameof(Generate.FurtherSeeds), 21, MemberType = typeof(Generate))]
    public void Any_model_on_any_window_meets_a_millionth(int seed)
    {
        var random = new Random(seed);
        Grid grid = random.Pick(new Grid(3000), new Grid(130, 97, dy: 1.5), new Grid(200, 200), new Grid(24, 20, 18));
        RadialModel model = random.Model(grid.Dimension, random.Wide(0.2, 1e6), family: seed < 0 ? Generate.FamilyFor(seed) : null);
        using FieldPlan plan = FieldPlan.Certified(model, grid, 1e-6);
        TrueCovariance.Verify(model, grid, plan, 1e-6);
        Assert.All(plan.Fields(Math.Abs(seed)), value => Assert.True(double.IsFinite(value)));
    }

    // The correlation exp(−r/4) falls to the tolerance within 28 cells, and to half of it within 31. The next tori are 90³ and 96³.
    [Fact]
    public void A_cube_is_padded_no_further_than_the_tolerance_needs()
    {
        (var model, var grid) = (new ExponentialModel(1, 4, 3), new Grid(60, 60, 60));
        using FieldPlan plan = FieldPlan.Certified(model, grid);
        Assert.Equal(new Extent(90, 90, 90), Assert.IsType<TorusTerm>(Assert.Single(((SumPlan)plan).Terms)).Torus.Size);
        TrueCovariance.Verify(model, grid, plan, FieldPlan.DefaultTolerance);
    }

    [Fact]
    public void A_band_limited_model_far_longer_than_a_cube_meets_a_millionth()
    {
        var model = BesselLommelModel.WithVariance(1, -1.9, 14100, 1.6e-4, 3);
        var grid = new Grid(64, 20, 16);
        TrueCovariance.Verify(model, grid, FieldPlan.Certified(model, grid, 1e-6), 1e-6);
    }

    // Parts whose variances differ by powers of 2 have the very same error, and their weighted mean can round above it.
    [Fact]
    public void A_sum_whose_parts_are_all_on_the_tolerance_never_reports_more()
    {
        var grid = new Grid(3, 3);
        double partError = FieldPlan.Certified(new ExponentialModel(1, 2), grid).CovarianceError!.Value;
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            var model = new SumModel([.. Enumerable.Range(0, 7).Select(_ => new ExponentialModel(1 << random.Next(9), 2))]);
            double Reported(double tolerance) => FieldPlan.Certified(model, grid, tolerance).CovarianceError!.Value;

            Near.Equal(partError, Reported(partError * (1 + 1e-13)), relative: 1e-15);
            Exception? refusal = Record.Exception(() => Assert.InRange(Reported(partError), 0, partError));
            Assert.True(refusal is null or NotComputableException, refusal?.Message);
        }
    }

    // The wanted values are the leading terms of the models' series; no covariance in float64 could resolve them.
    [Fact]
    public void Neighbours_stay_right_when_they_differ_in_the_seventh_digit()
    {
        (CovarianceModel Model, double Semivariance)[] cases =
        [
            (new GaussianModel(1, 1e7), 1e-14),
            (new MaternModel(1, 1e7, 2.5), 1e-14 / 6),
            (new SphericalModel(1, 1e7), 1.5e-7),
            (new MaternModel(1, 1e7, 1), 0.5e-14 * (Math.Log(2e7) - 0.0772156649)),
        ];
        const int Side = 40,
            Count = 3000;
        foreach ((CovarianceModel model, double semivariance) in cases)
        {
            double[] fields = FieldPlan.Certified(model, new Grid(Side, Side)).Fields(1, Count);
            double sampled = Enumerable
                .Range(0, Count)
                .Average(r => Math.Pow(fields[r * Side * Side + 1] - fields[r * Side * Side], 2) / 2);
            Near.Equal(semivariance, sampled, relative: 0.01 + 4 * Math.Sqrt(2.0 / Count));
        }
    }

    [Fact]
    public void A_tolerance_is_met_by_a_loose_quadrature_when_a_tight_one_does_not_fit()
    {
        var model = new BesselLommelModel(1, 1, 2, 2, dimension: 3);
        var grid = new Grid(48, 48, 48);
        using FieldPlan plan = FieldPlan.Certified(model, grid, 1e-6, new MemoryBudget(12 << 20));
        TrueCovariance.Verify(model, grid, plan, 1e-6);
    }

    [Fact]
    public void An_unreachable_tolerance_is_refused_with_one_that_works()
    {
        var model = new BesselLommelModel(1, 1, 2, 2, dimension: 3);
        var grid = new Grid(48, 48, 48);
        string message = Assert
            .Throws<NotComputableException>(() => FieldPlan.Certified(model, grid, 1e-6, new MemoryBudget(8 << 20)))
            .Message;
        double reachable = double.Parse(message.Split("reached is ")[1].Split(':')[0], System.Globalization.CultureInfo.InvariantCulture);
        using FieldPlan plan = FieldPlan.Certified(model, grid, reachable, new MemoryBudget(8 << 20));
        Assert.True(plan.CovarianceError > 1e-6);
        TrueCovariance.Verify(model, grid, plan, reachable);
    }

    [Fact]
    public void A_grid_beyond_the_memory_budget_is_refused_by_name() =>
        Assert.Equal(
            "memoryBudgetMb",
            Assert
                .Throws<LimitExceededException>(() =>
                    FieldPlan.Certified(new GaussianModel(1, 3), new Grid(8192, 8192), memory: new MemoryBudget(1 << 20))
                )
                .Limit
        );

    [Fact]
    public void Planning_stops_when_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            FieldPlan.Certified(new GaussianModel(1, 3), Window, cancellation: new CancellationToken(true))
        );

    [Fact]
    public void A_realisation_is_the_same_alone_or_in_any_batch()
    {
        var model = new SpartanModel(1, 1e5, 3, nugget: 0.1, anisotropy: new(30, 0.5));
        var grid = new Grid(70, 61);
        var samples = new Samples(new Random(1).Points(30, 2, 80), new Random(2).Values(30));
        FieldPlan[] plans =
        [
            FieldPlan.Certified(model, grid),
            FieldPlan.Periodic(model, grid),
            FieldPlan.Waves(model, grid),
            FieldPlan.Conditional(model, grid, samples),
            FieldPlan.Conditional(model, grid, samples, new() { Kriging = new() { Neighbors = 8 } }),
        ];
        Assert.All(plans, plan => Assert.Equal(plan.Fields(9, 20)[(17 * grid.Count)..(18 * grid.Count)], plan.Fields(9, first: 17)));
    }
}
