using MathNet.Numerics.Distributions;

namespace Spartan.Tests.Estimation;

/// <summary>Transforms and layers, against their definitions.</summary>
public class LayerTests
{
    private static readonly ExponentialModel Model = new(0.6, 0.3, nugget: 0.1);

    public static TheoryData<int> Seeds => Generate.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_estimate_alone_is_the_one_that_comes_with_a_variance(int seed)
    {
        var random = new Random(seed);
        RadialModel model = random.Model(2, length: 0.3, nugget: 0.05);
        Samples samples = model.Measured(random.Points(260, 2));
        var options = new KrigingOptions
        {
            Trend = random.Pick(Trend.Constant, Trend.Quadratic),
            Neighbors = random.Pick<int?>(null, 20, 220),
        };
        var kriging = Kriging.Create(model, samples, options);
        var targets = new PointSet([.. random.Values(80), .. samples.Sites.Point(3)], 2);
        double[] alone = kriging.Layers(targets, null, Layer.Estimate)[0];
        Near.Equal(kriging.Predict(targets).Estimate, alone, absolute: 1e-9 * Math.Sqrt(model.Sill));
        Assert.Equal(samples.Values[3], alone[^1]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Layers_describe_the_back_transform_of_a_normal_value(int seed)
    {
        const int Steps = 40_000;
        var random = new Random(seed);
        // Rounding makes ties, and the last seed has more values than the normal scores' moments take one by one.
        int count = seed < 11 ? 50 : 900;
        var skewed = new Samples(
            random.Points(count, 2),
            [.. random.Normals(count).Select(z => Math.Round(0.2 + Math.Exp(z), seed < 11 ? 1 : 6))]
        );
        DataTransform transform = (seed % 4) switch
        {
            0 => DataTransform.Log,
            1 => DataTransform.BoxCox(random.Pick(1e-9, 0.05, 0.3)),
            2 => DataTransform.BoxCox(random.Pick(0.8, 1, 2)),
            _ => DataTransform.NormalScore(skewed),
        };
        var kriging = Kriging.Create(Model, transform.Apply(skewed));
        PointSet targets = random.Points(4, 2, scale: 1.5);
        Layer[] wanted =
        [
            Layer.Quantile(0.8),
            Layer.Below(1.55),
            Layer.Above(1.55),
            Layer.StandardDeviation,
            Layer.Variance,
            Layer.Estimate,
        ];
        double[][] layers = kriging.Layers(targets, transform, wanted);
        (double[] means, double[] variances) = kriging.Predict(targets);

        double[] scores = [.. Enumerable.Range(0, Steps).Select(i => 20 * (i + 0.5) / Steps - 10)];
        for (int target = 0; target < targets.Count; target++)
        {
            double Expected(Func<double, double> of) =>
                scores.Sum(z => 20.0 / Steps * Normal.PDF(0, 1, z) * of(transform.Back(means[target] + Math.Sqrt(variances[target]) * z)));
            double mean = Expected(value => value),
                variance = Expected(value => Math.Pow(value - mean, 2)),
                above = Expected(value => value > 1.55 ? 1 : 0);
            Near.Equal(
                [Math.Sqrt(variance), variance, mean],
                layers[3..].Select(layer => layer[target]),
                relative: seed == 11 ? 1e-4 : 1e-6
            );
            Near.Equal(
                [0.8, 1 - above, above],
                [Expected(value => value <= layers[0][target] ? 1 : 0), layers[1][target], layers[2][target]],
                absolute: 2e-4
            );
        }

        Assert.All(wanted.Index(), layer =>
            Near.Equal(layers[layer.Index], kriging.Layers(targets, transform, layer.Item)[0], relative: 1e-12)
        );
        Near.Equal(skewed.Observed, kriging.Layers(skewed.Sites, transform, Layer.Estimate)[0], relative: 1e-12);
    }

    [Fact]
    public void Transforms_have_their_definitions()
    {
        var tied = DataTransform.NormalScore(new Samples(new Random(1).Points(5, 2), [7, 1, 3, 3, 20]));
        Near.Equal(
            new[] { 0.1, 0.4, 0.7, 0.9 }.Select(p => Normal.InvCDF(0, 1, p)),
            new double[] { 1, 3, 7, 20 }.Select(tied.Forward),
            1e-14
        );
        Assert.Equal(
            [1, 20, double.NegativeInfinity, double.PositiveInfinity],
            [tied.Back(-9), tied.Back(9), tied.Forward(0), tied.Forward(21)]
        );
        Near.Equal(
            [4, -2, 0.75, 9, 0, 4],
            [
                DataTransform.BoxCox(0.5).Forward(9),
                DataTransform.BoxCox(0.5).Forward(0),
                DataTransform.BoxCox(-1).Forward(4),
                DataTransform.BoxCox(0.5).Back(4),
                DataTransform.BoxCox(0.5).Back(-3),
                DataTransform.BoxCox(-1).Back(0.75),
            ],
            1e-13
        );
    }

    [Fact]
    public void What_has_no_answer_is_refused_or_warned_of()
    {
        var samples = new Samples(new Random(1).Points(5, 2), [7, 1, 3, 3, 20]);
        var target = new PointSet([0.5, 0.5], 2);
        Assert.ThrowsAny<ArgumentException>(() => DataTransform.Log.Apply(samples.WithValues([1, 2, 0, 4, 5])));
        Assert.ThrowsAny<ArgumentException>(() => Layer.Quantile(1));
        var inverse = DataTransform.BoxCox(-1);
        var kriging = Kriging.Create(Model, inverse.Apply(samples));
        Assert.Contains(
            "quantile:0.5",
            Assert.Throws<NotComputableException>(() => kriging.Layers(target, inverse, Layer.Estimate)).Message
        );
        Assert.InRange(kriging.Layers(target, inverse, Layer.Quantile(0.5))[0][0], 1, 20);

        double[] probability = [1];
        IReadOnlyList<string> warnings = kriging
            .PredictLayers(target, [(Layer.Above(20), probability)], DataTransform.NormalScore(samples))
            .Warnings;
        Assert.Equal((0, true), (probability[0], Assert.Single(warnings).Contains("outside 1 to 20", StringComparison.Ordinal)));
    }

    [Fact]
    public void Cross_validation_in_the_datas_units_keeps_its_z_scores()
    {
        Samples logs = Model.Measured(new Random(2).Points(30, 2)),
            original = logs.WithValues(Array.ConvertAll(logs.Observed, Math.Exp));
        CrossValidation ofLogs = Kriging.Create(Model, logs).CrossValidate(),
            result = ofLogs.InDataUnits(DataTransform.Log, original);
        double[] estimate = [.. ofLogs.Estimate.Zip(ofLogs.Variance, (m, v) => Math.Exp(m + v / 2))];
        Near.Equal(estimate, result.Estimate, relative: 1e-12);
        Near.Equal(
            [
                Math.Sqrt(estimate.Zip(original.Values).Average(pair => Math.Pow(pair.First - pair.Second, 2))),
                Kriging.Create(Model, original).CrossValidate().BaselineRmse,
                ofLogs.MeanSquaredZ,
                ofLogs.Coverage,
            ],
            [result.Rmse, result.BaselineRmse, result.MeanSquaredZ, result.Coverage],
            relative: 1e-12
        );
    }
}
