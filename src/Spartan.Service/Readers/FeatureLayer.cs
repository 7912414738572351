namespace Spartan.Service.Readers;

/// <summary>A feature's shape, or null if it has none, and its attributes: each a double, a string, a bool or null.</summary>
internal sealed record Feature(NetTopologySuite.Geometries.Geometry? Shape, object?[] Attributes);

/// <summary>A layer of a GIS file.</summary>
/// <param name="Names">The names of the attributes, without the geometry and the file's own row number.</param>
/// <param name="CrsName">The reference system as the file gives it, as EPSG:28992 or in WKT; null if it gives none.</param>
/// <param name="Count">The number of features.</param>
/// <param name="Features">The features, which are read anew, one at a time, whenever they are enumerated.</param>
internal sealed record FeatureLayer(string[] Names, string? CrsName, int Count, IEnumerable<Feature> Features)
{
    public Sheets? Sheets { get; init; }

    /// <summary>The first shape that is not empty, by which the layer's kind is judged.</summary>
    public NetTopologySuite.Geometries.Geometry? FirstShape() =>
        Features.Select(feature => feature.Shape).FirstOrDefault(shape => shape is { IsEmpty: false });
}
