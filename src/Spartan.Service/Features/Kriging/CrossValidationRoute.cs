using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;

namespace Spartan.Service.Features;

/// <summary>Cross-validation, one location at a time or in folds.</summary>
internal static class CrossValidationRoute
{
    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/cross-validation",
            Name = "CrossValidation",
            Tag = DataInput.Tag,
            Summary = "Predicts each datum from the others.",
            Parameters =
            [
                .. ModelSource.Parameters,
                .. DataInput.Sources,
                .. DataInput.Options,
                KrigingInput.Mean,
                .. KrigingInput.Options,
                KrigingInput.Tolerance,
                .. FoldsInput.Parameters,
            ],
            BodyParameter = DataInput.Table,
            Formats = [FormatCatalog.Json, FormatCatalog.Csv],
            Answers =
            [
                new("estimate", ValueKind.Vectors, "For each usable row."),
                new("variance", ValueKind.Vectors, "The kriging variance."),
                new("observed", ValueKind.Numbers, "The row's value."),
                new("rows", ValueKind.Numbers, "The row's number in the table, from 0."),
                .. ArrayStack.AxisNames(3).Select(axis => new Declaration(axis, ValueKind.Numbers, $"The row's {axis}, if it has one.")),
                new("fold", ValueKind.Numbers, "In folds, the one that the row was left out with, from 0."),
                new("baselineRmse", ValueKind.Number, "The rmse of the plain mean, which a useful model beats."),
                new("coverage", ValueKind.Number, "The share of the rows within their 95% intervals."),
                ModelSource.Answer,
                TransformInput.Answer,
                KrigingInput.SolverError,
                new("rmse", ValueKind.Number, "The root mean squared error."),
                new("meanError", ValueKind.Number, "The mean of observed - estimate."),
                new("meanSquaredZ", ValueKind.Number, "The mean of error² / (variance + measurement error); near 1 for a good model."),
            ],
            Example = $$"""{ {{KrigingInput.Example}} }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format _)
    {
        var source = ModelSource.Read(request);
        KrigingOptions options = KrigingInput.ReadWithTolerance(request);
        Data data = DataInput.Read(request, source.Dimension, source.Fit);
        Folds? folds = FoldsInput.Read(request, data, refits: source.Fit is not null);
        // Each row has its number, its coordinates, its value, its estimate, its variance and its fold.
        double values = (5.0 + data.Sites.Dimension) * data.Samples.Count;
        Cost fit = source.Fit is null ? Cost.None : CostModel.Fit(data.Samples, source.Fit),
            kriging = new KrigingCost(source.Model, data.Samples, options, request.Work).CrossValidation(folds?.Count);
        var fits = new Cost(fit.CoreSeconds * (folds?.Count ?? 0), $"Give fewer folds, or fit once and send that model. {fit.Remedy}");
        return new Job(CostModel.Fit(data, source.Fit) + fits + kriging, values, () => Run(source, data, options, folds, request.Work));
    }

    private static (CrossValidation Result, IReadOnlyList<string> Warnings) Validate(
        ModelSource source,
        Samples samples,
        KrigingOptions options,
        Folds? folds,
        Work work
    )
    {
        if (folds is not null)
        {
            var inFolds = CrossValidation.InFolds(
                samples,
                known => source.Resolve(new TransformedData(known), work).Model,
                folds,
                options,
                work.Memory,
                work.Cancellation
            );
            return (inFolds, []);
        }

        var kriging = Kriging.Create(source.Model, samples, options, work.Memory, work.Cancellation);
        return (kriging.CrossValidate(work.Cancellation), kriging.Warnings);
    }

    private static Answer Run(ModelSource source, Data data, KrigingOptions options, Folds? folds, Work work)
    {
        TransformedData transformed = data.Transformed(work);
        ResolvedModel resolved = source.Resolve(transformed, work);
        (CrossValidation result, IReadOnlyList<string> warnings) = Validate(source, transformed.Samples, options, folds, work);
        if (transformed.Transform is { } transform)
            result = result.InDataUnits(transform, data.Samples, work.Memory, work.Cancellation);
        var columns = ArrayStack.Columns(
            work,
            data.Samples.Count,
            [
                ("rows", data.Rows.Select(row => (double)row)),
                .. ArrayStack.AxisNames(data.Sites.Dimension).Select((name, axis) => (name, PointSets.Axis(data.Sites, axis))),
                ("observed", data.Samples.Values),
                ("estimate", result.Estimate),
                ("variance", result.Variance),
                .. result.Folds is null ? [] : new[] { ("fold", result.Folds.Select(fold => (double)fold)) },
            ]
        );
        return new Answer
        {
            Properties = new JsonObject
            {
                ["rmse"] = result.Rmse,
                ["meanError"] = result.MeanError,
                ["meanSquaredZ"] = result.MeanSquaredZ,
                ["coverage"] = result.Coverage,
                ["baselineRmse"] = result.BaselineRmse,
                [ModelSource.Answer.Name] = resolved.Json,
                [TransformInput.Answer.Name] = transformed.Lambda,
                [KrigingInput.SolverError.Name] = result.SolverError,
            },
            Arrays = columns,
            Warnings =
            [
                .. resolved.Warnings,
                .. warnings,
                .. result.Warnings,
                .. KrigingInput.GapWarnings(columns.ArrayAt(columns.Names.IndexOf("estimate")).Span),
            ],
        };
    }
}
