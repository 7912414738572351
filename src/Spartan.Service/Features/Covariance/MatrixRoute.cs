using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;

namespace Spartan.Service.Features;

/// <summary>The covariances between two sets of points.</summary>
internal static class MatrixRoute
{
    private static readonly Parameter<Argument> Points = Parameter.Bulk("points", ValueKind.Vectors, "The points of the rows.").Required();
    private static readonly Parameter<Argument?> OtherPoints = Parameter.Bulk(
        "otherPoints",
        ValueKind.Vectors,
        "The points of the columns; by default the same."
    );

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/covariance-matrix",
            Name = "CovarianceMatrix",
            Tag = CurveRoutes.Tag,
            Summary = "The covariances between points.",
            Parameters = [ModelInput.Model, Points, OtherPoints],
            Formats = FormatCatalog.ForArrays,
            Answers = [new("values", ValueKind.Vectors, "A row for each of points.")],
            Example = $$"""{ {{CurveRoutes.ExampleModel}}, "points": [[0, 0], [3, 4], [20, 0]] }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format _)
    {
        CovarianceModel model = ModelInput.Read(request);
        PointSet rows = PointSets.Read(request.Get(Points), model.Dimension, request),
            columns = request.Get(OtherPoints) is { } others ? PointSets.Read(others, model.Dimension, request) : rows;
        double entries = (double)rows.Count * columns.Count;
        request.Limits.RequireValues(entries, "entries");
        return new Job(CostModel.Covariances(model, entries), entries, Run) { CanBeLight = true };

        Answer Run()
        {
            Memory<double> values = request.Work.Rent((int)entries, "The matrix");
            model.CovarianceMatrix(rows, columns, values.Span, request.Work.Cancellation);
            return new Answer { Arrays = ArrayStack.Of([rows.Count, columns.Count], values) };
        }
    }
}
