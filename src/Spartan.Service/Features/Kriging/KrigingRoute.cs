using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;

namespace Spartan.Service.Features;

/// <summary>Kriging to points or a grid.</summary>
internal static class KrigingRoute
{
    private const string Estimate = "estimate",
        Variance = "variance";

    private static readonly Parameter<string?> Layer = Parameter.Keyword(
        "layer",
        "Answers with one layer only; a png shows the estimate by default.",
        [Estimate, Variance]
    );

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/kriging",
            Name = "Kriging",
            Tag = DataInput.Tag,
            Summary = "Kriges data to points or a grid, with the variance.",
            Methods = [HttpMethods.Post],
            Parameters =
            [
                .. ModelSource.Parameters,
                DataInput.Table,
                .. DataInput.Options,
                .. PlacesInput.Parameters,
                KrigingInput.Mean,
                .. KrigingInput.Options,
                Layer,
            ],
            BodyParameter = DataInput.Table,
            Formats = [.. FormatCatalog.ForArrays, .. FormatCatalog.ForMaps],
            Answers =
            [
                new(Estimate, ValueKind.Vectors, "Null where a target has no neighbour."),
                new(Variance, ValueKind.Vectors, "The kriging variance."),
                ModelSource.Answer,
            ],
            Example = $$"""{ {{KrigingInput.Example}}, "points": [[5, 5], [15, 25]] }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format format)
    {
        var source = ModelSource.Read(request);
        KrigingOptions options = KrigingInput.Read(request);
        string? layer = request.Get(Layer) ?? (format.HoldsSeveralArrays ? null : Estimate);
        int layers = layer is null ? 2 : 1;
        Data data = DataInput.Read(request, source.Model.Dimension);
        (Places places, Locations targets) = data.Targets(request);
        format.RequireHolds(places, layers);
        return new Job(
            CostModel.Fit(data.Samples, source.Fit)
                + new KrigingCost(source.Model, data.Samples, options, request.Work).Prediction(targets),
            (double)layers * targets.Count,
            Run
        );

        Answer Run()
        {
            Work work = request.Work;
            ResolvedModel resolved = source.Resolve(data.Samples, work);
            Memory<double> estimate = work.Rent(targets.Count, "The kriged values"),
                variance = work.Rent(targets.Count, "The kriged values");
            var kriging = Kriging.Create(resolved.Model, data.Samples, options, work.Memory, work.Cancellation);
            kriging.Predict(targets, estimate.Span, variance.Span, places.Drift, work.Cancellation);
            ArrayStack arrays = layer is null
                ? ArrayStack.Named(places.Shape, (Estimate, estimate), (Variance, variance))
                : ArrayStack.Named(places.Shape, (layer, layer == Estimate ? estimate : variance)) with
                {
                    IsStacked = false,
                };
            return new Answer
            {
                Properties = new() { [ModelSource.Answer.Name] = resolved.Json },
                Arrays = arrays.At(places.Locations, places.Crs),
                Warnings = [.. resolved.Warnings, .. kriging.Warnings, .. KrigingInput.GapWarnings(estimate.Span)],
            };
        }
    }
}
