using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;

namespace Spartan.Service.Features;

/// <summary>Leave-one-out cross-validation.</summary>
internal static class CrossValidationRoute
{
    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/cross-validation",
            Name = "CrossValidation",
            Tag = DataInput.Tag,
            Summary = "Predicts each datum from the others.",
            Methods = [HttpMethods.Post],
            Parameters = [ModelInput.Model, DataInput.Table, .. DataInput.Options, KrigingInput.Mean, .. KrigingInput.Options],
            BodyParameter = DataInput.Table,
            Formats = [FormatCatalog.Json, FormatCatalog.Csv],
            Answers =
            [
                new("estimate", ValueKind.Vectors, "For each usable row."),
                new("variance", ValueKind.Vectors, "The kriging variance."),
                new("observed", ValueKind.Numbers, "The row's value."),
                new("rows", ValueKind.Numbers, "The row's number in the table, from 0."),
                .. ArrayStack.AxisNames(3).Select(axis => new Declaration(axis, ValueKind.Numbers, $"The row's {axis}, if it has one.")),
                new("rmse", ValueKind.Number, "The root mean squared error."),
                new("meanError", ValueKind.Number, "The mean of observed - estimate."),
                new("meanSquaredZ", ValueKind.Number, "The mean of error² / (variance + measurementError); near 1 for a good model."),
            ],
            Example = $$"""{ {{KrigingInput.Example}} }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format _)
    {
        CovarianceModel model = ModelInput.Read(request);
        KrigingOptions options = KrigingInput.Read(request);
        Data data = DataInput.Read(request, model.Dimension);
        // Each row has its number, its coordinates, its value, its estimate and its variance.
        double values = (4.0 + data.Sites.Dimension) * data.Samples.Count;
        Cost cost = new KrigingCost(model, data.Samples, options, request.Work).CrossValidation();
        return new Job(cost, values, () => Run(model, data, options, request.Work));
    }

    private static Answer Run(CovarianceModel model, Data data, KrigingOptions options, Work work)
    {
        var kriging = Kriging.Create(model, data.Samples, options, work.Memory, work.Cancellation);
        CrossValidation result = kriging.CrossValidate(work.Cancellation);
        var columns = ArrayStack.Columns(
            work,
            data.Samples.Count,
            [
                ("rows", data.Rows.Select(row => (double)row)),
                .. ArrayStack.AxisNames(data.Sites.Dimension).Select((name, axis) => (name, PointSets.Axis(data.Sites, axis))),
                ("observed", data.Samples.Values),
                ("estimate", result.Estimate),
                ("variance", result.Variance),
            ]
        );
        return new Answer
        {
            Properties = new JsonObject
            {
                ["rmse"] = result.Rmse,
                ["meanError"] = result.MeanError,
                ["meanSquaredZ"] = result.MeanSquaredZ,
            },
            Arrays = columns,
            Warnings = [.. kriging.Warnings, .. KrigingInput.GapWarnings(columns.ArrayAt(columns.Names.IndexOf("estimate")).Span)],
        };
    }
}
