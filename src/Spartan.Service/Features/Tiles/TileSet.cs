using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Simulation;

namespace Spartan.Service.Features;

/// <summary>What TileJSON says of a set of tiles.</summary>
/// <param name="Name">A title for a list of layers.</param>
/// <param name="Bounds">West, south, east and north, in degrees.</param>
/// <param name="Rescale">The values at the ends of the colours, unless the user gives others.</param>
internal sealed record TileSetDescription(string Name, double[] Bounds, (double Minimum, double Maximum) Rescale)
{
    /// <summary>The longitude, latitude and zoom at which to open a map of a dataset.</summary>
    public double[]? Centre { get; init; }

    /// <summary>The model, if it was fitted.</summary>
    public JsonNode? Model { get; init; }

    public double? Lambda { get; init; }

    public string[] Warnings { get; init; } = [];
}

/// <summary>What all the tiles of one map share: an unbounded random field, or a layer of a dataset.</summary>
internal abstract class TileSet
{
    public const string Tag = "Map tiles",
        Example = """ "model": {"type": "spartan", "variance": 1, "eta1": 1000, "xi": 2000}, "seed": 4 """;

    public const int MaxZoom = 30;

    /// <summary>Where the square of Web Mercator ends.</summary>
    public const double MaxLatitude = 85.0511287798066;

    public static Parameter<long?> Seed { get; } =
        Parameter.Integer<long>(
            "seed",
            "Every tile of a map needs the same seed. With a dataset, it asks for a conditional field.",
            FieldTransform.Seeds
        );

    public static Parameter<long> FirstRealization { get; } =
        Parameter.Integer<long>("firstRealization", "Which realisation of the seed.", FieldTransform.Seeds).WithDefault(0);

    public static Parameter<int> TileSize { get; } =
        Parameter.OneOf("tileSize", "The pixels along a tile's side.", 256, 512).WithDefault(256);

    /// <summary>Both kinds of tile have some parameters, such as mean and model. A random field's declaration then stands for both.</summary>
    public static Declaration[] Parameters =>
        [.. RandomTiles.Options.Concat(DatasetLayer.Options).Append(TileSize).DistinctBy(parameter => parameter.Name)];

    protected static JsonObject PropertiesOfWaves(long seed) =>
        new() { ["seed"] = seed, ["method"] = Parameter.KeywordOf(FieldMethod.Waves) };

    public static TileSet Read(Request request) => request.Has(DataInput.Dataset) ? new DatasetTiles(request) : new RandomTiles(request);

    /// <summary>The job of one tile, given its pixels in EPSG:3857.</summary>
    public abstract Job Draw(Grid pixels);

    /// <summary>The job that describes them all, given the way to make its answer.</summary>
    public abstract Job Describe(Func<TileSetDescription, Answer> answer);
}
