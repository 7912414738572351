using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Simulation;

namespace Spartan.Service.Features;

/// <summary>One XYZ tile.</summary>
internal static class TileRoute
{
    private static readonly Interval Indices = Interval.From(0, (1 << TileSet.MaxZoom) - 1);

    private static readonly Parameter<int> Zoom = Parameter
            .Integer<int>("z", "The zoom, at which the world is 2^z tiles wide.", Interval.From(0, TileSet.MaxZoom))
            .Required(),
        Column = Parameter.Integer<int>("x", "The tile's column, from the west.", Indices).Required(),
        Row = Parameter.Integer<int>("y", "The tile's row, from the north.", Indices).Required();

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/tiles/{z}/{x}/{y}.{extension}",
            Name = "Tile",
            Tag = TileSet.Tag,
            Summary = "A tile of an unbounded field; each pixel is the mean over its area.",
            Methods = [HttpMethods.Get],
            PathParameters = [Zoom, Column, Row],
            Parameters = TileSet.Parameters,
            Formats = [FormatCatalog.Png, FormatCatalog.Npy, FormatCatalog.Tiff],
            Answers = [new("seed", ValueKind.Integer, "The seed."), new("method", ValueKind.Text, "Always waves.")],
            IsImmutable = true,
            Example = $$"""{ {{TileSet.Example}}, "z": 9, "x": 263, "y": 169, "extension": "png" }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format _)
    {
        var tiles = TileSet.Read(request);
        int across = 1 << request.Get(Zoom);
        int Index(Parameter<int> index) =>
            request.Get(index) < across
                ? request.Get(index)
                : throw request.Invalid(index, $"must be a whole number from 0 to {across - 1}");

        // The centre of the south-west pixel. Released tiles depend on how this rounds.
        double halfWidth = Globe.WebMercatorHalfWidth,
            pixel = 2 * halfWidth / across / tiles.Pixels,
            west = -halfWidth + ((double)Index(Column) * tiles.Pixels + 0.5) * pixel,
            south = halfWidth - ((Index(Row) + 1.0) * tiles.Pixels - 0.5) * pixel;
        Grid Scaled(double scale) => new(tiles.Pixels, tiles.Pixels, dx: scale * pixel, x0: scale * west, y0: scale * south);

        Grid onGround = Scaled(tiles.GroundScale);
        return new Job(CostModel.Fields(tiles.Model, onGround, FieldMethod.Waves, realizations: 1), onGround.Count, Run);

        FieldPlan MakePlan() => FieldPlan.Waves(tiles.Model, onGround, Support.Cell, request.Work.Memory);

        Answer Run() =>
            new()
            {
                Properties = new JsonObject { ["seed"] = tiles.Realization.Seed, ["method"] = Parameter.KeywordOf(FieldMethod.Waves) },
                Arrays = tiles.Realization.Start(MakePlan, new Places(Scaled(1), Crs.WebMercator, []), request.Work).Arrays,
                Rescale = tiles.Rescale,
            };
    }
}
