using System.Text.Json.Nodes;

namespace Spartan.Tests.Estimation;

/// <summary>Against R's gstat 2.1, whose answers Reference/gstat.R wrote.</summary>
public class GstatTests
{
    private static readonly JsonNode Answers = JsonNode.Parse(File.ReadAllText("Reference/gstat.json"))!;
    private static readonly ExponentialModel Model = new(1.2, 30, nugget: 0.1);

    [Fact]
    public void Variograms_are_gstats()
    {
        (string Name, Samples Samples, VariogramOptions Options)[] cases =
        [
            ("variogram", Samples("sites"), new()),
            ("cressie", Samples("sites"), new() { Estimator = VariogramEstimator.Cressie }),
            ("directional", Samples("sites"), new() { Azimuth = 120, AngleTolerance = 30 }),
            ("spatial", Samples("sites", 3), new() { MaxLag = 40 }),
            ("onEdges", Samples("lattice"), new() { MaxLag = 5, Bins = 5 }),
            (
                "onDiagonals",
                Samples("lattice"),
                new()
                {
                    MaxLag = 5,
                    Bins = 5,
                    Azimuth = 90,
                    AngleTolerance = 45,
                }
            ),
            (
                "onNorthDiagonals",
                Samples("lattice"),
                new()
                {
                    MaxLag = 5,
                    Bins = 5,
                    Azimuth = 0,
                    AngleTolerance = 45,
                }
            ),
        ];
        foreach ((string name, Samples samples, VariogramOptions options) in cases)
        {
            var variogram = EmpiricalVariogram.Estimate(samples, options);
            Near.Equal(Column(name, "pairs"), variogram.Pairs.Select(pairs => (double)pairs), context: name);
            Near.Equal(
                [.. Column(name, "lags"), .. Column(name, "values")],
                [.. variogram.Lags, .. variogram.Values],
                relative: 1e-12,
                context: name
            );
        }
    }

    [Theory]
    [InlineData("block", Trend.Linear, null)]
    [InlineData("localBlock", Trend.Constant, 12)]
    public void Block_kriging_is_gstats_at_a_fine_discretisation(string name, Trend trend, int? neighbors)
    {
        var kriging = Kriging.Create(Model, Samples("sites"), new() { Trend = trend, Neighbors = neighbors });
        (double X, double Y)[] centres = [.. Column("targets", "x").Zip(Column("targets", "y"))];
        (double[] estimate, double[] variance) = kriging.Predict(
            Blocks.Of([.. centres.Select(at => Generate.Rectangle(at.X - 10, at.Y - 5, at.X + 10, at.Y + 5))])
        );
        Near.Equal(Column(name, "estimate"), estimate, absolute: 2e-4);
        Near.Equal(Column(name, "variance"), variance, relative: 1e-3);
    }

    [Fact]
    public void Kriging_is_gstats()
    {
        var rotated = new ExponentialModel(1.2, 30, 3, 0.1, new Anisotropy(35, 0.5, 20, 50, 0.2));
        (string Name, CovarianceModel Model, KrigingOptions Options)[] cases =
        [
            ("simple", Model, new() { Mean = 0.4 }),
            ("ordinary", Model, new()),
            ("quadratic", Model, new() { Trend = Trend.Quadratic }),
            ("drift", Model, new()),
            ("localLinear", Model, new() { Trend = Trend.Linear, Neighbors = 12 }),
            ("radius", Model, new() { MaxDistance = 25 }),
            ("error", Model, new() { MeasurementError = 0.3 }),
            ("rotated", rotated, new()),
        ];
        foreach ((string name, CovarianceModel model, KrigingOptions options) in cases)
        {
            (double[] estimate, double[] variance) = Kriging
                .Create(model, Samples("sites", model.Dimension, name == "drift"), options)
                .Predict(Points("targets", model.Dimension), name == "drift" ? [Column("targets", "drift")] : null);
            // gstat keeps its rotation in single precision.
            double tolerance = name == "rotated" ? 1e-6 : 1e-9;
            Near.Equal([.. Column(name, "estimate"), .. Column(name, "variance")], [.. estimate, .. variance], tolerance, tolerance, name);
        }
    }

    [Theory]
    [InlineData("validation", Trend.Linear, null)]
    [InlineData("localValidation", Trend.Constant, 10)]
    public void Cross_validation_is_gstats(string name, Trend trend, int? neighbors)
    {
        CrossValidation result = Kriging.Create(Model, Samples("sites"), new() { Trend = trend, Neighbors = neighbors }).CrossValidate();
        Near.Equal(
            new[] { "estimate", "variance", "meanError", "meanSquaredZ" }.SelectMany(column => Column(name, column)),
            [.. result.Estimate, .. result.Variance, result.MeanError, result.MeanSquaredZ],
            1e-10
        );
    }

    [Fact]
    public void Least_squares_does_at_least_as_well_as_gstat()
    {
        FitResult fit = new ModelFitter(Samples("sites"), new() { Method = FitMethod.LeastSquares }).Fit(
            new ModelTemplate(SphericalModel.Family)
        );
        double[] lags = Column("variogram", "lags"),
            values = Column("variogram", "values"),
            pairs = Column("variogram", "pairs");
        double squares = lags.Select((lag, i) => pairs[i] * Math.Pow((fit.Model.Sill - fit.Model.Covariance(lag) - values[i]) / lag, 2))
            .Sum();
        Near.Equal(squares, fit.WeightedSquares!.Value, relative: 1e-9);
        Assert.InRange(squares, 0, Column("fit", "weightedSquares")[0]);
    }

    private static double[] Column(string table, string name) =>
        [.. Answers[table]![name]!.AsArray().Select(value => (double?)value ?? double.NaN)];

    private static PointSet Points(string table, int dimension)
    {
        double[][] axes = [.. "xyz"[..dimension].Select(axis => Column(table, $"{axis}"))];
        return new PointSet([.. axes[0].SelectMany((_, i) => axes.Select(axis => axis[i]))], dimension);
    }

    private static Samples Samples(string table, int dimension = 2, bool drift = false) =>
        new(Points(table, dimension), Column(table, "value"), drift ? [Column(table, "drift")] : null);
}
