using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Service.Formats;
using Spartan.Service.Requests;
using Spartan.Service.Tables;

namespace Spartan.Service.Estimation;

/// <summary>Kriging to points or a grid, and leave-one-out cross-validation.</summary>
internal static class KrigingRoutes
{
    private const string Example =
        """ "model": {"type": "spartan", "variance": 0.8, "eta1": 2, "xi": 12, "nugget": 0.01}, """ + VariogramRoute.ExampleData;

    private static readonly string[] LayerNames = ["estimate", "variance"];

    public static Field Trend { get; } = Field.Choice<Trend>("trend", "The form of the unknown mean; by default constant.");

    public static Field[] Options { get; } =
    [
        new("mean", FieldKind.Number, "The known mean, for simple kriging."),
        Trend,
        DataBinder.Drift,
        new("neighbors", FieldKind.Integer, "Uses only this many of the nearest data; by default all."),
        new("maxDistance", FieldKind.Number, "Uses only the data within this distance."),
        new("measurementError", FieldKind.Number, "The variance of noise in the data; with it, kriging smooths."),
    ];

    public static ComputeRoute Kriging { get; } =
        new(
            "/v1/kriging",
            "From data",
            "Kriges data to points or a grid, with the variance.",
            [
                ModelBinder.Field,
                .. DataBinder.Fields,
                .. PlacesBinder.Fields,
                .. Options,
                new("layer", FieldKind.Text, "Answers with one layer only; a png shows the estimate by default.") { Choices = LayerNames },
            ],
            [.. Format.ForArrays, .. Format.ForMaps],
            BindKriging
        )
        {
            Example = $$"""{ {{Example}}, "points": [[5, 5], [15, 25]] }""",
            Methods = ["POST"],
            BodyField = DataBinder.Table,
            Answers =
            [
                new("estimate", FieldKind.Vectors, "Null where a target has no neighbour."),
                new("variance", FieldKind.Vectors, "The kriging variance."),
            ],
        };

    public static ComputeRoute CrossValidation { get; } =
        new(
            "/v1/cross-validation",
            "From data",
            "Predicts each datum from the others.",
            [ModelBinder.Field, .. DataBinder.Fields, .. Options],
            [JsonFormat.Json, CsvFormat.Csv],
            BindCrossValidation
        )
        {
            Example = $$"""{ {{Example}} }""",
            Methods = ["POST"],
            BodyField = DataBinder.Table,
            Answers =
            [
                new("estimate", FieldKind.Vectors, "For each usable row."),
                new("variance", FieldKind.Vectors, "The kriging variance."),
                new("observed", FieldKind.Numbers, "The row's value."),
                new("rows", FieldKind.Numbers, "The row's number in the table, from 0."),
                .. Layers.AxisNames(3).Select(axis => new Field(axis, FieldKind.Numbers, $"The row's {axis}, if it has one.")),
                new("rmse", FieldKind.Number, "The root mean squared error."),
                new("meanError", FieldKind.Number, "The mean of observed - estimate."),
                new("meanSquaredZ", FieldKind.Number, "The mean of error² / variance; near 1 for a good model."),
            ],
        };

    public static KrigingOptions ReadOptions(FieldSet fields) =>
        fields.Has("mean") && fields.Has("trend")
            ? throw fields.Invalid("mean", "is for simple kriging, and cannot be given with a trend")
            : new KrigingOptions
            {
                Mean = fields.Number("mean"),
                Trend = fields.Choice<Trend>("trend") ?? Spartan.Estimation.Trend.Constant,
                Neighbors = (int?)fields.Whole("neighbors", 1, int.MaxValue),
                MaxDistance = fields.Number("maxDistance"),
                MeasurementError = fields.Number("measurementError") ?? 0,
            };

    public static string[] GapWarning(int gaps, int targets) =>
        gaps == 0 ? [] : [$"{gaps} of {targets} targets have no neighbour, or too few for the trend, and so no value."];

    private static Job BindKriging(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        KrigingOptions options = ReadOptions(request.Fields);
        Data data = DataBinder.Read(request, model.Dimension);
        (Places places, Locations targets) = data.Targets(request);
        request.Format.RequireFits(places, 1);
        string? layer = request.Fields.Keyword("layer") ?? (request.Format == PngFormat.Png ? LayerNames[0] : null);
        string[] names = layer is null ? LayerNames : [layer];
        return new Job(IsHeavy: true, work =>
        {
            int count = targets.Count,
                start = count * Array.IndexOf(LayerNames, names[0]);
            Scratch values = work.Buffer(2L * count, "The kriged values");
            var kriging = Spartan.Estimation.Kriging.Create(model, data.Samples, options, work.Memory, work.Cancellation);
            kriging.Predict(targets, values.Span[..count], values.Span[count..], places.Drift, work.Cancellation);
            return new Answer
            {
                Layers = new Layers(places.Shape, names.Length, consume => consume(values.Span.Slice(start, names.Length * count)))
                {
                    Names = names,
                    IsStacked = layer is null,
                }.At(places),
                Warnings = [.. kriging.Warnings, .. GapWarning(values.Span[..count].Count(double.NaN), count)],
            };
        });
    }

    private static Job BindCrossValidation(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        KrigingOptions options = ReadOptions(request.Fields);
        Data data = DataBinder.Read(request, model.Dimension);
        return new Job(IsHeavy: true, work =>
        {
            var kriging = Spartan.Estimation.Kriging.Create(model, data.Samples, options, work.Memory, work.Cancellation);
            CrossValidation result = kriging.CrossValidate(work.Cancellation);
            return new Answer
            {
                Properties = new JsonObject
                {
                    ["rmse"] = result.Rmse,
                    ["meanError"] = result.MeanError,
                    ["meanSquaredZ"] = result.MeanSquaredZ,
                },
                Layers = Layers.Columns([
                    ("rows", data.Rows.Select(row => (double)row)),
                    .. Layers.AxisNames(data.Sites.Dimension).Select((name, axis) => (name, data.Sites.Axis(axis).ToArray())),
                    ("observed", data.Samples.Values),
                    ("estimate", result.Estimate),
                    ("variance", result.Variance),
                ]),
                Warnings = [.. kriging.Warnings, .. GapWarning(result.Estimate.Count(double.IsNaN), data.Samples.Count)],
            };
        });
    }
}
