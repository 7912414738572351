using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Fields;
using Spartan.Service.Formats;
using Spartan.Service.Hosting;
using Spartan.Service.Requests;
using Spartan.Simulation;

namespace Spartan.Service.Tiles;

/// <summary>XYZ tiles of the waves field on the Web Mercator plane, and the TileJSON that describes a layer of them.</summary>
internal static class TileRoutes
{
    private const int MaxZoom = 30;
    private const double MaxLatitude = 85.0511287798066;
    private const string Example = """{ "model": {"type": "spartan", "variance": 1, "eta1": 1000, "xi": 2000}, "seed": 4 }""";

    private static readonly Field[] LayerFields =
    [
        ModelBinder.Field,
        new("seed", FieldKind.Integer, "Every tile of a layer needs the same seed, from 0 to 2^53 - 1."),
        new("firstRealization", FieldKind.Integer, "Which realisation of the seed; by default 0."),
        new("tileSize", FieldKind.Integer, "256 (the default) or 512 pixels."),
        new("latitude", FieldKind.Number, "Makes lengths ground metres at this latitude, instead of EPSG:3857 metres."),
        .. FieldValues.Fields,
    ];

    public static ComputeRoute Tile { get; } =
        new(
            "/v1/tiles/{z}/{x}/{y}.{extension}",
            "Map tiles",
            "A tile of an unbounded field; each pixel is the mean over its area.",
            LayerFields,
            [PngFormat.Png, BinaryFormats.Npy, TiffFormat.Tiff],
            BindTile
        )
        {
            Example = Example,
            Methods = ["GET"],
        };

    public static ComputeRoute TileJson { get; } =
        new(
            "/v1/tiles/tilejson.json",
            "Map tiles",
            "TileJSON 3.0 for the layer with the same query.",
            [.. LayerFields, .. PngFormat.Options],
            [JsonFormat.Json],
            BindTileJson
        )
        {
            Example = Example,
            Methods = ["GET"],
            Answers =
            [
                new("tilejson", FieldKind.Text, "3.0.0"),
                new("tiles", FieldKind.Texts, "The URL template."),
                new("rescale", FieldKind.Numbers, "The ends of the colours."),
            ],
        };

    private static Job BindTile(Request request)
    {
        var layer = new Layer(request);
        int zoom = Index(request, "z", MaxZoom),
            last = (1 << zoom) - 1,
            x = Index(request, "x", last),
            y = Index(request, "y", last);
        double pixel = 2 * Globe.MercatorHalfWidth / (1 << zoom) / layer.Size;
        double west = -Globe.MercatorHalfWidth + ((double)x * layer.Size + 0.5) * pixel,
            south = Globe.MercatorHalfWidth - ((y + 1.0) * layer.Size - 0.5) * pixel;
        Grid Scaled(double scale) => new(layer.Size, layer.Size, dx: scale * pixel, x0: scale * west, y0: scale * south);

        var places = new Places(Scaled(1), Crs.WebMercator, []);
        return new Job(IsHeavy: true, work => new Answer
        {
            Properties = new JsonObject { ["seed"] = layer.Seed, ["method"] = Field.Keyword(FieldMethod.Waves) },
            Layers = layer
                .Values.Draw(
                    () => FieldPlan.Waves(layer.Model, Scaled(layer.GroundScale), Support.Cell),
                    places.Shape,
                    layer.Seed,
                    layer.Realization,
                    1,
                    work
                )
                .Layers.At(places),
            Rescale = layer.Rescale,
        }) { ETag = ETagOf(request.Http) };
    }

    private static Job BindTileJson(Request request)
    {
        var layer = new Layer(request);
        PngFormat.Png.Bind(request.Fields);
        double[] rescale = request.Fields.Numbers("rescale")?.Values.ToArray() ?? [layer.Rescale.Least, layer.Rescale.Most];
        HttpRequest http = request.Http;
        // Encoded afresh, because a map would take the braces of a JSON model for placeholders.
        QueryString query = QueryString.Create(http.Query.Where(pair => !pair.Key.Equals("format", StringComparison.OrdinalIgnoreCase)));
        return new Job(IsHeavy: false, _ => new Answer
        {
            Properties = new JsonObject
            {
                ["tilejson"] = "3.0.0",
                ["name"] = $"Random field, seed {layer.Seed}",
                ["scheme"] = "xyz",
                ["tiles"] = new JsonArray($"{http.Scheme}://{http.Host}{http.PathBase}/v1/tiles/{{z}}/{{x}}/{{y}}.png{query}"),
                ["minzoom"] = 0,
                ["maxzoom"] = MaxZoom,
                ["bounds"] = new JsonArray(-180, -MaxLatitude, 180, MaxLatitude),
                ["tileSize"] = layer.Size,
                ["rescale"] = new JsonArray(rescale[0], rescale[1]),
            },
        });
    }

    private static int Index(Request request, string name, int most) =>
        int.TryParse((string?)request.Http.RouteValues[name], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
        && index <= most
            ? index
            : throw new InvalidInputException(name, $"must be a whole number from 0 to {most}");

    /// <summary>A tile depends on its URL alone, so its tag is known before any work.</summary>
    private static string ETagOf(HttpRequest http)
    {
        QueryString query = QueryString.Create(
            http.Query.Where(pair => !pair.Key.Equals(ApiKeys.QueryName, StringComparison.OrdinalIgnoreCase))
                .OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
        );
        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes($"{typeof(TileRoutes).Assembly.GetName().Version} {http.Path}{query}"));
        return $"\"{Convert.ToHexStringLower(digest, 0, 16)}\"";
    }

    /// <summary>What all the tiles of a layer share.</summary>
    private sealed class Layer
    {
        public Layer(Request request)
        {
            FieldSet fields = request.Fields;
            Model = ModelBinder.Model(fields);
            if (Model.Dimension != 2)
                throw new InvalidInputException("model.dimension", $"must be 2 for tiles, but is {Model.Dimension}");
            if (Model.Nugget > 0)
                request.Warnings.Add("A pixel is a mean over its area, in which the nugget averages to 0.");
            Seed = fields.Whole("seed", 0, FieldPlan.MaxSeed) ?? throw fields.Missing("seed");
            Realization = fields.Whole("firstRealization", 0, FieldPlan.MaxSeed) ?? 0;
            Size = (fields.Number("tileSize") ?? 256) is (256 or 512) and double size
                ? (int)size
                : throw fields.Invalid("tileSize", "must be 256 or 512");
            GroundScale = double.CosPi(Require.Between(fields.Number("latitude") ?? 0, -MaxLatitude, MaxLatitude, "latitude") / 180);
            Values = FieldValues.Read(fields);
            double spread = 3 * Math.Sqrt(Model.Variance);
            Rescale = (Values.Apply(-spread), Require.Representable(Values.Apply(spread), "The field"));
        }

        public CovarianceModel Model { get; }

        public long Seed { get; }

        public long Realization { get; }

        public int Size { get; }

        /// <summary>The model's metres in one metre of the map.</summary>
        public double GroundScale { get; }

        public FieldValues Values { get; }

        public (double Least, double Most) Rescale { get; }
    }
}
