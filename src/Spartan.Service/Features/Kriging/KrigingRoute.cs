using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;
using Spartan.Simulation;

namespace Spartan.Service.Features;

/// <summary>Kriging to points, a grid or areas.</summary>
internal static class KrigingRoute
{
    // The fewest points that the library takes for a cell, by its dimension, and for an area.
    private static readonly int[] PointsPerCell = [32, 100, 512];
    private const int PointsPerArea = 1024;

    private static readonly Parameter<Support> Support = Parameter
        .Choice<Support>("support", "The value at each cell's centre, or its mean over the cell (block kriging).")
        .WithDefault(Simulation.Support.Point);

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/kriging",
            Name = "Kriging",
            Tag = DataInput.Tag,
            Summary = "Maps data by kriging: at points, or as means over cells or areas.",
            Parameters =
            [
                .. DataInput.Sources,
                .. KrigedData.Parameters,
                .. PlacesInput.Parameters,
                AreasInput.Areas,
                Support,
                .. LayersInput.Parameters,
            ],
            BodyParameter = DataInput.Table,
            Formats = [.. FormatCatalog.ForArrays, .. FormatCatalog.ForMaps],
            Answers =
            [
                new(
                    LayersInput.Estimate,
                    ValueKind.Vectors,
                    "Null where a target is masked or has no neighbour. Each layer has its own name."
                ),
                new(LayersInput.Variance, ValueKind.Vectors, "The kriging variance."),
                new(LayersInput.Deviation, ValueKind.Vectors, "Its root."),
                GridInput.Answer,
                TransformInput.Answer,
                KrigingInput.SolverError,
                ModelSource.Answer,
            ],
            Example = $$"""{ {{KrigingInput.Example}}, "points": [[5, 5], [15, 25]] }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format format)
    {
        var source = ModelSource.Read(request);
        KrigingOptions options = KrigingInput.ReadWithTolerance(request);
        Work work = request.Work;
        Data data = DataInput.Read(request, source.Dimension, source.Fit);
        Places places = PlacesInput.Read(request, data);
        var layers = LayersInput.Read(request, format.HoldsSeveralArrays(places));
        format.RequireHolds(places, layers.Layers.Length);

        Blocks? blocks = BlocksOf(places, data, request);
        var kept = new MaskedTargets(places, work);
        Locations targets = kept.Of(data.InModelSpace(blocks ?? places.Locations, places, request));
        bool isReady = KrigedData.IsReady(request);
        var kriging = new KrigingCost(source.Model, data.Samples, options, work) { IsSolved = isReady };
        bool isTransformed = data.Transform is not null;
        Cost cost = CostModel.Fit(data, isReady ? null : source.Fit) + kriging.Prediction(targets, layers.NeedVariance || isTransformed);
        if (blocks is not null)
            cost += kriging.Means(targets, places.Areas is null ? PointsPerCell[blocks.Dimension - 1] : PointsPerArea, isTransformed);
        return new Job(cost, (double)layers.Layers.Length * places.Locations.Count, Run);

        Answer Run()
        {
            var kriged = KrigedData.Of(data, source, options, request);
            (TransformedData transformed, ResolvedModel resolved, Kriging system) = kriged;
            Memory<double>[] values = [.. layers.Layers.Select(_ => work.Rent(places.Locations.Count, "The kriged values"))];
            KrigingReport report = system.PredictLayers(
                targets,
                [.. layers.Layers.Zip(values, (layer, room) => (layer.Layer, room[..kept.Count]))],
                transformed.Transform,
                blocks is not null && places.Surface is not null ? null : kept.Of(places.Drift, work),
                work.Memory,
                work.Cancellation
            );
            Array.ForEach(values, layer => kept.Spread(layer.Span));
            var arrays = ArrayStack.Named(
                places.Shape,
                [.. layers.Layers.Zip(values, (layer, room) => (layer.Name, (ReadOnlyMemory<double>)room))]
            );
            return new Answer
            {
                Properties = new()
                {
                    [ModelSource.Answer.Name] = resolved.Json,
                    [TransformInput.Answer.Name] = transformed.Lambda,
                    [KrigingInput.SolverError.Name] = report.SolverError,
                    [GridInput.Answer.Name] = GridInput.Describe(places),
                },
                Arrays = arrays.At(places) with { IsStacked = layers.AreStacked },
                Warnings =
                [
                    .. kriged.Warnings,
                    .. report.Warnings,
                    .. KrigingInput.GapWarnings(values[0].Span, places.MaskedCount),
                    .. ModelDoubts.OfFarTargets(resolved.Model, data, places, targets, request),
                ],
            };
        }
    }

    /// <summary>The cells or areas to take means over, with a raster's covariates within each; null for values at points.</summary>
    private static Blocks? BlocksOf(Places places, Data data, Request request)
    {
        Blocks? blocks = (places.Locations, request.Get(Support)) switch
        {
            (Blocks areas, _) => areas,
            (Grid grid, Simulation.Support.Cell) => Blocks.CellsOf(grid),
            (_, Simulation.Support.Cell) => throw request.Invalid(Support, "can be cell only on a grid; for other shapes, give areas"),
            _ => null,
        };
        return places.Surface is var (surface, cells) ? blocks?.WithDrift(data.Drift.Count, surface, cells) : blocks;
    }
}
