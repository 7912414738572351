using System.Text.Json;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>The polygons of a GeoJSON object or a GIS layer. Each feature is one area.</summary>
internal sealed record PolygonLayer(AreaFeature[] Areas, string? CrsName)
{
    // A feature's own objects, and those that the library makes of it.
    private const int BytesPerFeature = 1024;

    // A property's name, node and entry, besides its text.
    private const int BytesPerProperty = 256;

    // A ring here, and in the library.
    private const int BytesPerRing = 128,
        BytesPerCorner = 2 * 2 * sizeof(double);

    private const string Purpose = "Reading the polygons";

    /// <summary>The polygons of all the areas.</summary>
    public IEnumerable<double[][]> Polygons => Areas.SelectMany(area => area.Polygons);

    public IEnumerable<double[]> OuterRings => Polygons.Select(polygon => polygon[0]);

    /// <summary>Reads a FeatureCollection, a Feature, a bare geometry, or a list of features or geometries.</summary>
    public static PolygonLayer Of(JsonSlice json, string path, Work work)
    {
        IEnumerable<JsonSlice> features = (GeoJson.IsCollection(json, path) ? GeoJson.FeaturesOf(json, path) : json).Items();
        return Checked(
            [.. features.Select((feature, i) => new JsonFeature(feature, i + 1, path, work).Read())],
            GeoJson.CrsName(json, path),
            path
        );
    }

    public static PolygonLayer Of(FeatureLayer layer, string path, Work work)
    {
        AreaFeature AreaOf(Feature feature, int index)
        {
            if (feature.Shape is not IPolygonal || feature.Shape.IsEmpty)
                throw NotPolygons(path, index + 1, feature.Shape is { IsEmpty: false } ? $"a {feature.Shape.GeometryType}" : "empty");
            double text = feature.Attributes.OfType<string>().Sum(attribute => 2.0 * attribute.Length);
            work.Memory.Reserve(BytesPerFeature + (double)BytesPerProperty * layer.Names.Length + text, Purpose);
            IEnumerable<Polygon> polygons = Enumerable
                .Range(0, feature.Shape.NumGeometries)
                .Select(feature.Shape.GetGeometryN)
                .Cast<Polygon>();
            var properties = new JsonObject();
            foreach ((string name, object? attribute) in layer.Names.Zip(feature.Attributes))
            {
                properties.TryAdd(
                    name,
                    attribute is double number && !double.IsFinite(number) ? null : JsonSerializer.SerializeToNode(attribute)
                );
            }

            return new AreaFeature(
                [
                    .. polygons
                        .Where(polygon => !polygon.IsEmpty)
                        .Select(polygon => (double[][])[.. polygon.InteriorRings.Prepend(polygon.ExteriorRing).Select(RingOf)]),
                ],
                properties
            );
        }

        double[] RingOf(LineString ring) => Ring(ring.NumPoints, ring.Coordinates.Select(corner => (corner.X, corner.Y)), work);
        return Checked([.. layer.Features.Select(AreaOf)], layer.CrsName, path);
    }

    private static PolygonLayer Checked(AreaFeature[] areas, string? crsName, string path) =>
        areas.Length > 0 ? new PolygonLayer(areas, crsName) : throw new InvalidInputException(path, "has no polygons");

    private static InvalidInputException NotPolygons(string path, int number, string found) =>
        new(path, $"must be GeoJSON or a GIS layer of polygons, but feature {number} is {found}");

    /// <summary>Copies a ring, and closes it if it is open.</summary>
    private static double[] Ring(int count, IEnumerable<(double X, double Y)> corners, Work work)
    {
        work.Memory.Reserve(BytesPerRing + (double)BytesPerCorner * count, Purpose);
        double[] ring = new double[2 * count];
        foreach ((int i, (double x, double y)) in corners.Index())
            (ring[2 * i], ring[2 * i + 1]) = (x, y);
        return count == 0 || ring.AsSpan(..2).SequenceEqual(ring.AsSpan(^2..)) ? ring : [.. ring, ring[0], ring[1]];
    }

    private sealed class JsonFeature(JsonSlice feature, int number, string path, Work work)
    {
        public AreaFeature Read()
        {
            work.Memory.Reserve(BytesPerFeature, Purpose);
            JsonSlice[] members = feature.Find(path, "type", "geometry", "properties", "id");
            double[][][] polygons = [.. PolygonsOf(GeoJson.IsType(members[0], "Feature", path) ? members[1] : feature)];
            return polygons.Length == 0 || polygons.Any(rings => rings.Length == 0)
                ? throw NotPolygons(path, number, "empty")
                : new AreaFeature(polygons, Copy(members[2]) as JsonObject ?? []) { Id = Copy(members[3]) as JsonValue };
        }

        private IEnumerable<double[][]> PolygonsOf(JsonSlice geometry)
        {
            JsonSlice[] members = geometry.Find(path, "type", "coordinates", "geometries");
            return GeoJson.IsType(members[0], "Polygon", path) ? [RingsOf(members[1])]
                : GeoJson.IsType(members[0], "MultiPolygon", path) ? ListOf(members[1]).Select(RingsOf)
                : GeoJson.IsType(members[0], "GeometryCollection", path) ? ListOf(members[2]).SelectMany(PolygonsOf)
                : throw NotPolygons(path, number, members[0].Exists ? $"of type {members[0].Describe()}" : geometry.Describe());
        }

        private double[][] RingsOf(JsonSlice polygon) =>
            [.. ListOf(polygon).Select(ring => Ring(ListOf(ring).Count(), ListOf(ring).Select(CornerOf), work))];

        private (double X, double Y) CornerOf(JsonSlice position) =>
            ListOf(position).Take(2).ToArray() is [var first, var second]
            && first.TryNumber(path, out double x)
            && second.TryNumber(path, out double y)
                ? (x, y)
                : throw new InvalidInputException(
                    path,
                    $"feature {number} has a corner that is not two finite numbers, but {position.Describe()}"
                );

        private IEnumerable<JsonSlice> ListOf(JsonSlice value) =>
            value.Kind == JsonValueKind.Array
                ? value.Items()
                : throw new InvalidInputException(path, $"feature {number} has {value.Describe()} where GeoJSON nests a list");

        /// <summary>JSON has no NaN or infinity, so Python's are null here.</summary>
        private JsonNode? Copy(JsonSlice value)
        {
            work.Memory.Reserve(BytesPerProperty, Purpose);
            string Reserved(string text)
            {
                work.Memory.Reserve(2.0 * text.Length, Purpose);
                return text;
            }

            return value.Kind switch
            {
                JsonValueKind.Object => new JsonObject(
                    value
                        .Members(path)
                        .DistinctBy(member => member.Name)
                        .Select(member => KeyValuePair.Create(Reserved(member.Name), Copy(member.Value)))
                ),
                JsonValueKind.Array => new JsonArray([.. value.Items().Select(Copy)]),
                JsonValueKind.String when value.Describe() != "NaN" => Reserved(value.Text(path)),
                JsonValueKind.Number when long.TryParse(value.Describe(), out long whole) => whole,
                JsonValueKind.Number when value.TryNumber(path, out double real) => real,
                JsonValueKind.True or JsonValueKind.False => value.Kind == JsonValueKind.True,
                _ => null,
            };
        }
    }
}
