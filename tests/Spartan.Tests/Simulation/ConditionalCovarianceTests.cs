namespace Spartan.Tests.Simulation;

/// <summary>Means over blocks test the covariance between cells, which the variance of each cell alone does not.</summary>
public class ConditionalCovarianceTests
{
    private const double Tolerance = 0.03;

    public static TheoryData<string> Cases => [.. Problems.Keys];

    private static Grid Square => new(24, 24);

    private static Grid Large => new(60, 60);

    private static Dictionary<string, Problem> Problems =>
        new()
        {
            ["Gaussian with a nugget"] = new(new GaussianModel(1, 5, nugget: 0.1), Square, 300),
            ["Gaussian with sites outside"] = new(new GaussianModel(1, 4), new Grid(16, 16), 70) { Overhang = 0.3 },
            ["Gaussian on coarse cells"] = new(new GaussianModel(1, 1.5), new Grid(12, 12), 150),
            ["Matern with dense sites"] = new(new MaternModel(1, 2, 2.5, nugget: 0.1), new Grid(14, 14), 300),
            ["long range with distant sites"] = new(new GaussianModel(1, 25), new Grid(16, 16), 10) { Overhang = 2 },
            ["spherical of short range"] = new(new SphericalModel(1, 6), new Grid(16, 16), 200),
            ["hole effect with error"] = new(SpartanModel.WithVariance(1, -1.5, 1.5, nugget: 0.05), Square, 200) { Error = 0.01 },
            ["Bessel-Lommel with a nugget"] = new(new BesselLommelModel(1, 1, 2, 0.5, nugget: 0.1), Square, 200),
            ["heavy tail"] = new(Load("cauchy", 3, """ "alpha": 1.5, "beta": 0.5 """), new Grid(16, 16), 150),
            ["ripples"] = new(Load("j-bessel", 2, """ "nu": 0.5, "nugget": 0.1 """), new Grid(16, 16), 150),
            ["cubic"] = new(Load("cubic", 9, """ "nugget": 0.05 """), new Grid(16, 16), 150),
            ["thin"] = new(new ExponentialModel(1, 4, anisotropy: new(30, 0.1)), new Grid(16, 16), 200),
            ["sum"] = new(
                new SumModel([new GaussianModel(0.7, 6), new ExponentialModel(0.3, 4, anisotropy: new(60, 0.3))], 0.1),
                Square,
                200
            ),
            ["line"] = new(new MaternModel(1, 10, 1.5, 1, nugget: 0.1), new Grid(300), 200) { Overhang = 0.1 },
            ["cube"] = new(new ExponentialModel(1, 2, 3, nugget: 0.1), new Grid(8, 8, 6), 200),
            ["warped map"] = new(new MaternModel(1, 3, 1.5, nugget: 0.1), new Grid(16, 16), 150)
            {
                Map = (cell, place) => (place[0], place[1]) = (cell[0] * (1 + cell[1] / 50), cell[1]),
            },
            ["map of the globe"] = new(new ExponentialModel(1, 1.5, 3, nugget: 0.1), new Grid(14, 14), 100) { Map = OnSphere },
            ["smooth map of the globe"] = new(new MaternModel(1, 5, 2.5, 3), new Grid(30, 30), 300) { Map = OnSphere },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_generators_exact_variances_of_block_means_are_the_textbooks(string name)
    {
        Problem problem = Problems[name];
        (Locations targets, PointSet sites) = problem.Places();
        MemoryBudget memory = MemoryBudget.OfMachine();
        // Grids this small would be drawn exactly, so the field is made directly.
        using ExtendedJointField field = targets is Grid grid
            ? GridJointField.OnGrid(problem.Model, grid, sites, new(), memory, default)
            : MapJointField.OnMap(problem.Model, targets, sites, new(), memory, default);

        Assert.All(
            ConditionalVariance.Ratios(field, problem.Model, problem.Grid, new JoinedLocations(targets, sites), problem.Error),
            block => Near.Equal(1, block.Ratio, Tolerance, context: $"{block.Cells} cells")
        );
    }

    [Fact]
    public void Drawn_fields_with_a_nugget_have_the_variance_of_their_mean()
    {
        const int Count = 500;
        var model = new GaussianModel(1, 12, nugget: 0.1);
        var samples = new Samples(Inside(900), new double[900]);
        double[] fields = FieldPlan.Conditional(model, Large, samples).Fields(3, Count);
        double drawn = fields.Chunk(Large.Count).Average(field => Math.Pow(field.Average(), 2));

        (_, double[] continuous) = Kriging.Create(model, samples).Predict(Blocks.CellsOf(new Grid(1, 1, dx: 60, x0: 29.5, y0: 29.5)));
        Near.Equal(continuous[0] + model.Nugget / Large.Count, drawn, relative: 3 * Math.Sqrt(2.0 / Count));
    }

    [Fact]
    public void Sites_share_the_nugget_of_their_cell_or_place_on_a_padded_and_refined_grid()
    {
        var grid = new Grid(12, 10, dx: 0.1, x0: 0.7, y0: -0.3);
        double[] scattered = new Random(1).Values(2 * 200, 2);
        var sites = new PointSet([.. grid.Point(0), .. grid.Point(77), .. scattered[..2], .. scattered], 2);
        using GridJointField field = GridJointField.OnGrid(
            new GaussianModel(1, 0.2, nugget: 1),
            grid,
            sites,
            new(),
            MemoryBudget.OfMachine(),
            default
        );
        Assert.True(field.Plan.Count > 4 * grid.Count);

        double[] atCells = new double[grid.Count],
            atSites = new double[sites.Count];
        unsafe
        {
            fixed (
                double* cells = atCells,
                    values = atSites
            )
            {
                field.Draw(1, 0, 1, cells, values, default);
            }
        }

        Assert.Equal([atCells[0], atCells[77], atSites[3]], atSites[..3]);
    }

    [Fact]
    public void Points_are_conditioned_on_more_sites_than_can_be_drawn_exactly()
    {
        int count = FieldPlan.MaxExactPoints + 1;
        var samples = new Samples(Inside(count), new Random(2).Values(count));
        var points = new PointSet([.. samples.Sites.Point(5), 20.5, 30.5], 2);
        var options = new ConditioningOptions { Kriging = new() { Neighbors = 8 } };
        double[] fields = FieldPlan.Conditional(new ExponentialModel(1, 3, nugget: 0.1), points, samples, options).Fields(1, 2);

        Near.Equal([samples.Observed[5], samples.Observed[5]], [fields[0], fields[2]], 1e-9);
        Assert.NotEqual(fields[1], fields[3]);
    }

    [Fact]
    public void Only_an_approximate_draw_warns_of_what_its_error_covers()
    {
        static IReadOnlyList<string> Warnings(Locations places, PointSet sites, FieldMethod method = FieldMethod.Certified) =>
            FieldPlan
                .Conditional(
                    new ExponentialModel(1, 5, nugget: 0.1),
                    places,
                    new Samples(sites, new double[sites.Count]),
                    new() { Method = method }
                )
                .Warnings;

        Assert.Contains("unconditional grid alone", Assert.Single(Warnings(Large, Inside(9))));
        Assert.Single(Warnings(Square, Inside(9), FieldMethod.Periodic));
        Assert.Empty(Warnings(Square, Inside(9)));
        Assert.Empty(Warnings(Large, Inside(9), FieldMethod.Waves));
        Assert.Empty(Warnings(Large, PointSet.Of(new Grid(3, 3, dx: 7))));
    }

    private static CovarianceModel Load(string type, int range, string more) =>
        ModelCatalog.Standard.Load($$"""{"type": "{{type}}", "variance": 1, "range": {{range}}, {{more}}}""");

    private static PointSet Inside(int count)
    {
        var random = new Random(count);
        return new PointSet([.. Enumerable.Range(0, 2 * count).Select(_ => (Large.Size.X - 1) * random.NextDouble())], 2);
    }

    private static void OnSphere(ReadOnlySpan<double> cell, Span<double> place)
    {
        const double Radius = 60,
            Corner = 0.6;
        (double sin, double cos) = Math.SinCos(Corner + cell[1] / Radius);
        double longitude = Corner + cell[0] / Radius;
        (place[0], place[1], place[2]) = (Radius * cos * Math.Cos(longitude), Radius * cos * Math.Sin(longitude), Radius * sin);
    }

    private sealed record Problem(CovarianceModel Model, Grid Grid, int Sites)
    {
        /// <summary>How far the sites reach beyond each edge of the grid, as a share of its side.</summary>
        public double Overhang { get; init; }

        public double Error { get; init; }

        public CoordinateMap? Map { get; init; }

        public (Locations Targets, PointSet Sites) Places()
        {
            var random = new Random(Sites);
            double Coordinate(int i) => ((1 + 2 * Overhang) * random.NextDouble() - Overhang) * (Grid.Size[i % Grid.Dimension] - 1);
            var sites = new PointSet([.. Enumerable.Range(0, Sites * Grid.Dimension).Select(Coordinate)], Grid.Dimension);
            return Map is null
                ? (Grid, sites)
                : (new MappedLocations(Grid, Model.Dimension, Map), PointSet.Of(new MappedLocations(sites, Model.Dimension, Map)));
        }
    }
}
