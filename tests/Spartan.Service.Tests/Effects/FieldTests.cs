using MathNet.Numerics.Integration;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Simulation;
using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>The options of a field. The draws themselves come from the library's plans.</summary>
public class FieldTests
{
    private const string Rough = "fields?type=exponential&variance=2&range=9&nugget=0.3",
        Small = $"/v1/{Rough}&nx=6&ny=4&dx=2",
        Smooth = "/v1/fields?type=gaussian&variance=2&range=9&method=waves&seed=5";

    private static readonly ExponentialModel RoughModel = new(2, 9, nugget: 0.3);
    private static readonly Grid SmallGrid = new(6, 4, dx: 2);
    private static readonly FieldPlan SmallPlan = FieldPlan.Certified(RoughModel, SmallGrid);
    private static readonly Site[] Sites = Survey.Simulate(10);
    private static readonly Samples SiteSamples = new(Sites.AsPoints(), [.. Sites.Select(site => site.Value)]);

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(FieldPlan.MaxSeed)]
    [Covers("fields", "model", "grid", "seed")]
    public async Task A_seed_gives_the_librarys_draw(long seed) =>
        AssertClose(Draws(SmallPlan, seed), (await Shared.Get($"{Small}&seed={seed}")).Array);

    [Fact]
    [Covers("fields", "seed")]
    public async Task A_seed_that_the_server_drew_is_the_one_that_it_reports()
    {
        Reply reply = await Shared.Get($"{Small}&format=json");
        AssertClose(Draws(SmallPlan, (long)reply.Json["seed"]!), reply.Numbers("values"));
    }

    [Fact]
    [Covers("fields", "points")]
    public async Task Points_are_drawn_in_their_order() =>
        AssertClose(
            Draws(FieldPlan.Certified(RoughModel, new PointSet([7, 1, 0, 0, 3, -4], 2)), 5),
            (await Shared.Get($"/v1/{Rough}&points=[[7,1],[0,0],[3,-4]]&seed=5")).Array
        );

    [Theory]
    [InlineData(7)]
    [InlineData(5_000_000_000)]
    [Covers("fields", "firstRealization")]
    public async Task The_first_realisation_picks_which_is_drawn(long first) =>
        AssertClose(Draws(SmallPlan, 5, first), (await Shared.Get($"{Small}&seed=5&firstRealization={first}")).Array);

    // A batch holds at most 256 realisations or 4 MB. Each case takes three batches by one of those limits, the last of them short.
    [Theory]
    [InlineData(6, 4, 600)]
    [InlineData(320, 300, 12)]
    [Covers("fields", "realizations", "firstRealization", "mean", "transform")]
    public async Task A_stream_of_several_batches_holds_each_realisation_as_drawn_alone(int nx, int ny, int count)
    {
        Reply reply = await Shared.Get(
            $"/v1/{Rough}&nx={nx}&ny={ny}&seed=5&realizations={count}&firstRealization=7&mean=1.5&transform=lognormal"
        );
        double[] plain = Draws(FieldPlan.Certified(RoughModel, new Grid(nx, ny)), 5, first: 7, count);
        AssertClose(plain.Select(value => Math.Exp(1.5 + value)), reply.Array);
        Assert.Equal($"{count},{ny},{nx}", reply.Headers["Spartan-Shape"]);
    }

    [Theory]
    [InlineData("certified")]
    [InlineData("periodic")]
    [InlineData("waves")]
    [Covers("fields", "method")]
    public async Task A_method_draws_from_the_librarys_plan_of_that_name(string method)
    {
        FieldPlan plan = method switch
        {
            "periodic" => FieldPlan.Periodic(RoughModel, SmallGrid),
            "waves" => FieldPlan.Waves(RoughModel, SmallGrid),
            _ => SmallPlan,
        };
        Reply reply = await Shared.Get($"{Small}&seed=5&method={method}");
        AssertClose(Draws(plan, 5), reply.Array);
        Assert.Equal(method, reply.Headers["Spartan-Method"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Covers("fields", "tolerance")]
    public async Task A_tolerance_that_the_default_plan_misses_is_met(bool conditional)
    {
        const double Tolerance = 1e-8;
        const string Url = "fields?type=matern&variance=2&range=6&nu=2.5&nugget=0.3&nx=64&ny=56&seed=5&format=json&tolerance=1e-8";
        var model = new MaternModel(2, 6, 2.5, nugget: 0.3);
        var grid = new Grid(64, 56);
        FieldPlan Plan(double tolerance) =>
            conditional
                ? FieldPlan.Conditional(model, grid, SiteSamples, new ConditioningOptions { Tolerance = tolerance })
                : FieldPlan.Certified(model, grid, tolerance);

        Reply reply = await (conditional ? Sites.SendTo(Url) : Shared.Get($"/v1/{Url}"));
        Assert.True(Plan(FieldPlan.DefaultTolerance).CovarianceError > Tolerance, "The default plan must miss, or this shows nothing.");
        Assert.InRange((double)reply.Json["covarianceError"]!, 0, Tolerance);
        AssertClose(Draws(Plan(Tolerance), 5), reply.Numbers("values"));
    }

    [Fact]
    [Covers("fields", "support")]
    public async Task A_cell_is_the_mean_of_the_point_values_over_it()
    {
        const string Cell = Smooth + "&nx=1&ny=1&dx=6&dy=4&x0=10&y0=20";
        GaussLegendreRule alongX = new(7, 13, 12),
            alongY = new(18, 22, 12);
        double[][] nodes = [.. alongY.Abscissas.SelectMany(y => alongX.Abscissas.Select(x => new[] { x, y }))];
        double[] weights = [.. alongY.Weights.SelectMany(y => alongX.Weights.Select(x => x * y / (6 * 4)))];
        double[] atNodes = (await Shared.Get($"{Smooth}&points={InQuery(nodes)}")).Array;
        AssertClose([weights.Dot(atNodes)], (await Shared.Get($"{Cell}&support=cell")).Array);
        AssertClose((await Shared.Get($"{Smooth}&points=10,20")).Array, (await Shared.Get($"{Cell}&support=point")).Array);
    }

    [Fact]
    [Covers("grid", "x0", "y0")]
    public async Task A_shifted_window_of_waves_shows_the_same_field()
    {
        double[] whole = (await Shared.Get($"{Smooth}&nx=6&ny=5&dx=2&dy=3")).Array;
        AssertClose(
            whole.Chunk(6).Skip(2).SelectMany(row => row[1..]),
            (await Shared.Get($"{Smooth}&nx=5&ny=3&dx=2&dy=3&x0=2&y0=6")).Array
        );
    }

    [Theory]
    [InlineData("mean=-3.5", -3.5, false)]
    [InlineData("mean=2&transform=none", 2, false)]
    [InlineData("transform=lognormal", 0, true)]
    [InlineData("mean=2&transform=lognormal", 2, true)]
    [Covers("fields", "mean", "transform")]
    public async Task The_mean_is_added_once_and_then_lognormal_takes_the_exponential(string options, double mean, bool lognormal) =>
        AssertClose(
            Draws(SmallPlan, 5).Select(value => lognormal ? Math.Exp(mean + value) : mean + value),
            (await Shared.Get($"{Small}&seed=5&{options}")).Array
        );

    [Fact]
    [Covers("fields", "mean", "transform")]
    public async Task A_lognormal_conditional_field_is_the_exponential_of_its_data_at_their_sites() =>
        AssertClose(
            Sites.Select(site => Math.Exp(site.Value)),
            (await Sites.SendTo($"{Rough}&points={InQuery(Sites.Places())}&seed=5&mean=9&transform=lognormal")).Array
        );

    [Theory]
    [InlineData(FieldMethod.Certified)]
    [InlineData(FieldMethod.Periodic)]
    [InlineData(FieldMethod.Waves)]
    [Covers("fields", "method", "seed", "realizations", "firstRealization", "mean")]
    public async Task A_conditional_stream_holds_each_realisation_of_its_method_as_drawn_alone(FieldMethod method)
    {
        var options = new ConditioningOptions
        {
            Method = method,
            Kriging = new KrigingOptions { Mean = 9 },
        };
        FieldPlan plan = FieldPlan.Conditional(RoughModel, SmallGrid, SiteSamples, options);
        Reply reply = await Sites.SendTo($"{Rough}&nx=6&ny=4&dx=2&seed=5&mean=9&method={method}&realizations=260&firstRealization=7");
        AssertClose(Draws(plan, 5, first: 7, count: 260), reply.Array);
    }
}
