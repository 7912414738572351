using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Formats;
using Spartan.Service.Requests;
using Spartan.Service.Tables;

namespace Spartan.Service.Estimation;

/// <summary>The empirical variogram, and its plot with a model's curve.</summary>
internal static class VariogramRoute
{
    /// <summary>A small table for the examples of the data routes.</summary>
    public const string ExampleData = """
        "data": {
          "x": [0, 11, 19, 32, 2, 9, 21, 30, 1, 12, 20, 29, 3, 10, 22, 31],
          "y": [1, 0, 2, 1, 10, 12, 9, 11, 21, 19, 22, 20, 30, 32, 29, 31],
          "value": [1.0, 1.6, 2.3, 2.1, 0.7, 1.5, 2.6, 2.9, 0.2, 0.9, 1.8, 2.7, 0.6, 0.4, 1.1, 1.9]
        }
        """;

    public static Field[] Options { get; } =
    [
        new("maxLag", FieldKind.Number, "The largest distance; by default 0.33333 of the bounding box's diagonal."),
        new("bins", FieldKind.Integer, "The number of bins, each closed above; by default 15."),
        new("azimuth", FieldKind.Number, "Takes only pairs in this direction, in degrees clockwise from north."),
        new("angleTolerance", FieldKind.Number, "The degrees on either side of azimuth; by default 22.5."),
        Field.Choice<VariogramEstimator>("estimator", "matheron (the default), or the robust cressie."),
    ];

    public static ComputeRoute Route { get; } =
        new(
            "/v1/variogram",
            "From data",
            "The empirical variogram, as gstat computes it.",
            [
                .. DataBinder.Fields,
                DataBinder.Dimension,
                .. Options,
                ModelBinder.Field with
                {
                    Description = "A model to draw over an svg.",
                },
            ],
            [.. Format.ForArrays, SvgFormat.Svg],
            Bind
        )
        {
            Example = $$"""{ {{ExampleData}}, "maxLag": 30, "bins": 5 }""",
            Methods = ["POST"],
            BodyField = DataBinder.Table,
            Answers =
            [
                new("lags", FieldKind.Numbers, "The mean distance of each bin that holds pairs."),
                new("values", FieldKind.Numbers, "The semivariances."),
                new("pairs", FieldKind.Numbers, "The numbers of pairs."),
            ],
        };

    public static VariogramOptions ReadOptions(FieldSet fields)
    {
        var options = new VariogramOptions { MaxLag = fields.Number("maxLag"), Azimuth = fields.Number("azimuth") };
        return options with
        {
            Bins = (int?)fields.Whole("bins", 1, VariogramOptions.MaxBins) ?? options.Bins,
            AngleTolerance = (options.Azimuth is null ? null : fields.Number("angleTolerance")) ?? options.AngleTolerance,
            Estimator = fields.Choice<VariogramEstimator>("estimator") ?? options.Estimator,
        };
    }

    /// <summary>The bins, with the model along the variogram's direction, or else along its major and minor axes.</summary>
    public static Plot PlotOf(EmpiricalVariogram variogram, CovarianceModel? model, double? azimuth)
    {
        var plot = new Plot("Variogram", "lag", "semivariance", new Plot.Curve("data", variogram.Lags, variogram.Values, AsPoints: true));
        if (model is null || variogram.Lags.Count == 0)
            return plot;
        double? major = model.Parts.FirstOrDefault(part => part.Anisotropy?.IsIsotropic == false)?.Anisotropy!.Azimuth;
        double[] directions =
            azimuth is not null ? [azimuth.Value]
            : major is not null ? [major.Value, major.Value + 90]
            : [0];
        // From just above 0, where the nugget shows.
        double[] lags = [.. Enumerable.Range(0, 257).Select(step => variogram.Lags[^1] * 1.03 * Math.Max(1e-6, step / 256.0))];
        return plot with { Curves = [.. plot.Curves, .. directions.Select(Along)] };

        Plot.Curve Along(double direction)
        {
            double[] values = new double[lags.Length];
            model.EvaluateVectors(Quantity.Semivariogram, PointSet.Along(lags, _ => direction, model.Dimension), values);
            return new Plot.Curve(major is null ? "model" : $"model at {direction % 180:F0} degrees", lags, values);
        }
    }

    private static Job Bind(Request request)
    {
        FieldSet fields = request.Fields;
        int? dimension = (int?)fields.Whole("dimension", 1, 3);
        CovarianceModel? model = fields.Group("model") is { } given ? ModelBinder.Model(given, dimension) : null;
        VariogramOptions options = ReadOptions(fields);
        Data data = DataBinder.Read(request, model?.Dimension ?? dimension ?? 2);
        return new Job(IsHeavy: true, work =>
        {
            work.Memory.Reserve(200.0 * data.Samples.Count, "The variogram");
            var variogram = EmpiricalVariogram.Estimate(data.Samples, options, work.Cancellation);
            return new Answer
            {
                Layers = Layers.Columns(
                    ("lags", variogram.Lags),
                    ("values", variogram.Values),
                    ("pairs", variogram.Pairs.Select(pairs => (double)pairs))
                ),
                Plot = () => PlotOf(variogram, model, options.Azimuth),
                Warnings = [.. variogram.Warnings],
            };
        });
    }
}
