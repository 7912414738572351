namespace Spartan.Tests.Simulation;

/// <summary>
/// Users keep seeds and tile URLs, so these fields must stay the same to rounding in every release. The values are the released
/// ones: a change that moves them is a break, and they are not to be updated.
/// </summary>
public class PinnedFieldTests
{
    private static readonly Dictionary<string, CovarianceModel> Models = new()
    {
        ["spartan"] = new SpartanModel(10, -1.5, 10),
        ["multiscale"] = SpartanModel.WithVariance(1, 1e5, 3, anisotropy: new(30, 0.4)),
        ["cutoff"] = SpartanModel.WithVariance(1, 2, 3, cutoff: 0.9, dimension: 1),
        ["bessel-lommel"] = new BesselLommelModel(0.01, 1, 2, 0.5),
        ["gaussian"] = new GaussianModel(2, 5, dimension: 3, anisotropy: new(30, 0.5, 20, 10, 0.7)),
        ["rough"] = new MaternModel(1, 8, 0.2, nugget: 0.3),
        ["sum"] = new SumModel([new SphericalModel(1, 12), new ExponentialModel(2, 3)], nugget: 0.1),
    };

    [Theory]
    [InlineData("spartan", -0.147774189346, 0.198527998798)]
    [InlineData("multiscale", -16.301587039232, -17.355496746258)]
    [InlineData("cutoff", -0.335738354218, -0.915182891647)]
    [InlineData("bessel-lommel", 1.114105373903, 0.972729013118)]
    [InlineData("gaussian", 0.382228756309, -0.936498722318)]
    [InlineData("rough", -0.520372209569, 0.079005748776)]
    [InlineData("sum", 0.835523102061, 0.230800153465)]
    public void Periodic_fields_stay(string model, double first, double last) =>
        Check(FieldPlan.Periodic(Models[model], GridFor(Models[model])), first, last);

    [Theory]
    [InlineData("spartan", Support.Point, 1.366069003884, 0.389208372034)]
    [InlineData("multiscale", Support.Cell, 0.150729016555, 0.064581678093)]
    [InlineData("cutoff", Support.Point, -0.898228712288, -1.850088384853)]
    [InlineData("bessel-lommel", Support.Point, -1.484669088208, 1.158542407554)]
    [InlineData("gaussian", Support.Cell, 0.463328689005, -0.923465519635)]
    [InlineData("rough", Support.Point, 3.628606899895, 0.421534667150)]
    [InlineData("sum", Support.Point, -1.783774365486, -1.064883365628)]
    public void Waves_fields_stay(string model, Support support, double first, double last) =>
        Check(FieldPlan.Waves(Models[model], GridFor(Models[model]), support), first, last);

    [Fact]
    public void Waves_in_five_dimensions_stay() =>
        Check(
            FieldPlan.Waves(new ExponentialModel(1, 4, dimension: 5), new PointSet([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], 5)),
            -0.151826358058,
            -0.198609093855
        );

    [Theory]
    [InlineData(1, 30, 0.857162249463, -0.477069875386)]
    [InlineData(2, 30, 0.550438644962, -0.466206284129)]
    [InlineData(2, 900, 0.666014945640, -0.014950473226)]
    [InlineData(3, 30, 0.000681161369, -0.686659722412)]
    [InlineData(3, 900, -0.195734485491, -0.062846170235)]
    [InlineData(1, 900, 0.843662546898, -0.806763798082)]
    public void Conditional_periodic_fields_with_no_nugget_stay(int dimension, int sites, double first, double last)
    {
        var random = new Random(1);
        var samples = new Samples(
            new PointSet([.. Enumerable.Range(0, sites * dimension).Select(_ => 70 * random.NextDouble() - 5)], dimension),
            [.. Enumerable.Range(0, sites).Select(i => Math.Sin(i))]
        );
        var grid = new Grid(40, dimension > 1 ? 21 : null, dimension > 2 ? 6 : null, dx: 1.5);
        var options = new ConditioningOptions { Method = FieldMethod.Periodic };
        double[] field = FieldPlan.Conditional(new ExponentialModel(1, 8, dimension), grid, samples, options).Fields(seed: 1);
        Near.Equal([first, last], [field[0], field[^1]], 1e-10);
    }

    private static Grid GridFor(CovarianceModel model) =>
        new(40, model.Dimension > 1 ? 21 : null, model.Dimension > 2 ? 6 : null, dx: 1.5, x0: 2e6, y0: -7);

    private static void Check(FieldPlan plan, double first, double last) =>
        Near.Equal([first, last], [plan.Fields(seed: 1)[0], plan.Fields(FieldPlan.MaxSeed, first: 12)[^1]], 1e-10);
}
