namespace Spartan.Tests.Simulation;

/// <summary>The proof that a reported error is true: each generator's exact covariance is compared with the model's.</summary>
public class ReportedErrorTests
{
    // On grids small enough for this, the planner itself would nearly always factor the matrix; so every candidate is built.
    [Fact]
    public void Every_construction_reports_a_true_error_and_each_meets_a_tolerance()
    {
        Dictionary<string, int> passes = [];
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            // The last seeds are rough models of enormous range, the only ones that need a split with a lattice.
            bool isEnormous = seed >= 94;
            Grid grid = SmallGrid(random, isEnormous ? 1 : random.Pick(1, 2, 2, 2, 3));
            RadialModel model = isEnormous
                ? new MaternModel(1, random.Wide(1e5, 1e7), 0.8, grid.Dimension)
                : random.Model(grid.Dimension, random.Next(3) == 0 ? random.Wide(100, 1e7) : random.Wide(0.2, 30));
            double tolerance = random.Pick(1e-2, 1e-3, 1e-6);
            IEnumerable<Construction> candidates = new CandidateConstructions(
                new GridProblem(model, grid),
                tolerance,
                maxBytes: 4e6,
                default
            ).InOrder();
            foreach (
                Construction candidate in candidates
                    .Where(candidate => candidate.Cost.Nanoseconds < 1e6)
                    .DistinctBy(candidate => candidate.Name)
            )
            {
                Outcome outcome = candidate.Build(default);
                var plan = new SumPlan(
                    grid.Count,
                    outcome.Error,
                    candidate.Name,
                    outcome.Terms,
                    outcome.WhiteVariance,
                    MemoryBudget.OfMachine()
                );
                if (LinearMap.Covariance(plan, maxInputs: 9000) is not { } covariance)
                    continue;
                Verify(model, grid, plan, covariance, outcome.NeighboursHold, $"seed {seed}, {candidate.Name}");
                if (outcome.NeighboursHold && outcome.Error <= tolerance)
                    passes[candidate.Name] = passes.GetValueOrDefault(candidate.Name) + 1;
            }
        }

        Assert.All(["exact", "embedding", "lattice", "chords", "split", "split-lattice"], name =>
            Assert.True(passes.GetValueOrDefault(name) >= 3, name)
        );
    }

    [Theory]
    [MemberData(nameof(Generate.Seeds), 24, MemberType = typeof(Generate))]
    public void A_planned_sum_with_a_nugget_meets_its_tolerance(int seed)
    {
        var random = new Random(seed);
        Grid grid = seed % 3 == 0 ? new Grid(300) : SmallGrid(random, 2 + seed % 2);
        var model = new SumModel(
            [random.Model(grid.Dimension, random.Wide(0.3, 3)), random.Model(grid.Dimension, random.Wide(3, 3000))],
            random.Pick(0, 0.2)
        );
        double tolerance = random.Pick(1e-3, 1e-6);
        var plan = (SumPlan)FieldPlan.Certified(model, grid, tolerance);
        Assert.InRange(plan.CovarianceError!.Value, 0, tolerance);
        Verify(model, grid, plan, LinearMap.Covariance(plan, int.MaxValue)!, neighboursHold: true, plan.Construction);
    }

    [Theory]
    [MemberData(nameof(Generate.Seeds), 24, MemberType = typeof(Generate))]
    [MemberData(nameof(Generate.FurtherSeeds), 14, MemberType = typeof(Generate))]
    public void The_periodic_error_is_exact_over_half_the_grid(int seed)
    {
        var random = new Random(seed);
        Grid grid = SmallGrid(random, 1 + Math.Abs(seed) % 3);
        RadialModel model = random.Model(
            grid.Dimension,
            random.Wide(0.3, 5),
            random.Pick(0, 0.2),
            seed < 0 ? Generate.FamilyFor(seed) : null
        );
        var plan = (SumPlan)FieldPlan.Periodic(model, grid);
        double[] covariance = LinearMap.Covariance(plan, int.MaxValue)!,
            wanted = model.Matrix(grid);
        bool IsNear(int a, int b) =>
            Enumerable
                .Range(0, grid.Dimension)
                .All(axis => Math.Round(Math.Abs(grid.Point(a)[axis] - grid.Point(b)[axis]) / grid.Step(axis)) <= grid.Cells(axis) / 2);
        double error = Enumerable
            .Range(0, wanted.Length)
            .Where(i => IsNear(i / grid.Count, i % grid.Count))
            .Max(i => Math.Abs(covariance[i] - wanted[i]));
        Near.Equal(error / model.Variance, plan.CovarianceError!.Value, 2e-10, 1e-12);
    }

    [Fact]
    public void Points_are_drawn_exactly_in_any_dimension_and_repeats_share_a_value()
    {
        var model = new BesselLommelModel(1, 1, 1, 0.3, dimension: 5, nugget: 1e-9);
        double[] coordinates = new Random(1).Values(5 * 40);
        var points = new PointSet([.. coordinates, .. coordinates[..5]], 5);
        var plan = (SumPlan)FieldPlan.Certified(model, points, 1e-10);
        Near.Equal(model.Matrix(points), LinearMap.Covariance(plan, int.MaxValue)!, plan.CovarianceError!.Value * model.Variance);
        Assert.Equal(plan.Fields(1)[0], plan.Fields(1)[^1]);
    }

    private static Grid SmallGrid(Random random, int dimension) =>
        dimension switch
        {
            1 => new Grid(random.Next(1, 60), dx: random.Pick(1, 0.7)),
            2 => new Grid(random.Next(2, 11), random.Next(1, 8), dy: random.Pick(1, 1.6)),
            _ => new Grid(random.Next(2, 6), random.Next(1, 5), random.Next(2, 4), dz: random.Pick(1, 0.6)),
        };

    private static void Verify(CovarianceModel model, Grid grid, SumPlan plan, double[] covariance, bool neighboursHold, string context)
    {
        double[] wanted = model.Matrix(grid);
        Near.Equal(wanted, covariance, plan.CovarianceError!.Value * model.Variance, context: context);
        int[] strides = [1, grid.Cells(0), grid.Cells(0) * grid.Cells(1)];
        for (int axis = 0; neighboursHold && axis < grid.Dimension; axis++)
        {
            int stride = strides[axis];
            // The absolute part is the rounding of these differences themselves.
            double Semivariance(double[] matrix) => (matrix[0] + matrix[stride * (grid.Count + 1)]) / 2 - matrix[stride];
            if (grid.Cells(axis) > 1)
                Near.Equal(Semivariance(wanted), Semivariance(covariance), 3e-14 * model.Variance, 0.01, context);
        }
    }
}
