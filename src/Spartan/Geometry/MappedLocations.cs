namespace Spartan.Geometry;

/// <summary>Other locations seen through a change of coordinates, computed on demand so that a large grid takes no memory.</summary>
internal sealed class MappedLocations(Locations source, int dimension, MappedLocations.Mapping map) : Locations(source.Count, dimension)
{
    public delegate void Mapping(ReadOnlySpan<double> from, Span<double> to);

    /// <summary>Whether these are the cells of a grid, which are evenly spread though no longer in straight rows.</summary>
    public bool IsWarpedGrid => source is Grid or MappedLocations { IsWarpedGrid: true };

    public override void GetPoint(int index, Span<double> coordinates)
    {
        Span<double> original = stackalloc double[source.Dimension];
        source.GetPoint(index, original);
        map(original, coordinates);
    }
}
