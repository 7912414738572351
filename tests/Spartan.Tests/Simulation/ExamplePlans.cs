namespace Spartan.Tests.Simulation;

/// <summary>A plan of every method and construction, each large enough that its arrays outweigh the runtime's own.</summary>
internal static class ExamplePlans
{
    public delegate FieldPlan Planner(MemoryBudget memory, CancellationToken cancellation);

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>Each name starts with the construction. The inputs are made first, as they are the caller's memory.</summary>
    private static Dictionary<string, Func<Planner>> All =>
        new()
        {
            ["embedding"] = () => Certified(new SpartanModel(10, 1.5, 10), Window),
            ["embedding of a line"] = () => Certified(new ExponentialModel(1, 9, 1), new Grid(300_000)),
            ["embedding of a sheared cube"] = () =>
                Certified(new ExponentialModel(1, 2, 3, anisotropy: new(30, 0.5, 20, 10, 0.7)), new Grid(60, 50, 40)),
            ["embedding+split"] = () => Certified(new SumModel([new ExponentialModel(1, 3), new SpartanModel(10, 2, 2000)], 0.1), Window),
            ["embedding of a small grid"] = () => Certified(new ExponentialModel(1, 3), new Grid(300, 300)),
            ["split"] = () => Certified(new SpartanModel(10, 2, 2000), Window),
            ["chords"] = () => Certified(new BesselLommelModel(0.01, 1, 2, 0.5), Window),
            ["chords of a tall grid"] = () => Certified(new GaussianModel(1, 5e4), new Grid(40, 20_000, dx: 4000, dy: 1)),
            ["lattice"] = () => Certified(new BesselLommelModel(0.01, 1, 2, 2.5), Window),
            ["split-lattice"] = () => Certified(new MaternModel(1, 1e9, 0.8), Window),
            ["exact"] = () => Certified(new ExponentialModel(1, 9), new Random(1).Points(700, 2, 50)),
            ["periodic"] = () => Periodic(new ExponentialModel(1, 9), new Grid(401, 300)),
            ["periodic line"] = () => Periodic(new ExponentialModel(1, 9, 1), new Grid(100_003)),
            ["waves on a grid"] = () => Waves(new ExponentialModel(1, 9), new Grid(300, 520)),
            ["waves in 100 dimensions"] = () => Waves(Parts(16, 100), new Random(1).Points(2, 100)),
            ["waves given data"] = () =>
                Conditional(Parts(16, 3), new Random(1).Points(5, 3), Data(9, 3), new() { Method = FieldMethod.Waves }),
            ["exact given data"] = () => Conditional(Rough, new Grid(25, 20), Data(200, 2), new()),
            ["periodic given data"] = () => Conditional(Rough, Window, Data(20, 2), Local with { Method = FieldMethod.Periodic }),
            ["embedding given few data"] = () => Conditional(Rough, new Grid(100, 100), Data(60, 2), new()),
            ["embedding given many data"] = () => Conditional(Rough, new Grid(100, 100), Data(5000, 2), Local),
            ["embedding given data on a map"] = () => Conditional(Rough, Warped(new Grid(90, 80)), Data(30, 2), Local),
            ["embedding given data with a drift"] = () =>
                Conditional(
                    Rough,
                    Window,
                    new Samples(new Random(1).Points(12, 2, 90), new Random(2).Values(12), Columns(6, 12)),
                    new() { Drift = Columns(6, Window.Count) }
                ),
        };

    private static Grid Window => new(512, 512);

    private static ExponentialModel Rough => new(1, 4, nugget: 0.1);

    private static ConditioningOptions Local => new() { Kriging = new() { Neighbors = 4 } };

    public static Planner Named(string name) => All[name]();

    public static MappedLocations Warped(Grid grid, Action? onPoint = null) => new(grid, 2, (cell, place) =>
        {
            onPoint?.Invoke();
            (place[0], place[1]) = (cell[0] * (1 + cell[1] / 2000), cell[1]);
        });

    public static Samples Data(int count, int dimension) => new(new Random(1).Points(count, dimension, 90), new Random(2).Values(count));

    private static double[][] Columns(int count, int length) =>
        [.. Enumerable.Range(3, count).Select(seed => new Random(seed).Values(length))];

    private static SumModel Parts(int count, int dimension) =>
        new([.. Enumerable.Range(1, count).Select(range => new ExponentialModel(1, range, dimension))]);

    private static Planner Certified(CovarianceModel model, Locations places) =>
        (memory, cancellation) => FieldPlan.Certified(model, places, memory: memory, cancellation: cancellation);

    private static Planner Periodic(CovarianceModel model, Grid grid) =>
        (memory, cancellation) => FieldPlan.Periodic(model, grid, memory, cancellation);

    private static Planner Waves(CovarianceModel model, Locations places) =>
        (memory, _) => FieldPlan.Waves(model, places, Support.Point, memory);

    private static Planner Conditional(CovarianceModel model, Locations places, Samples samples, ConditioningOptions options) =>
        (memory, cancellation) => FieldPlan.Conditional(model, places, samples, options, memory, cancellation);
}
