using System.Numerics.Tensors;

namespace Spartan.Geometry;

/// <summary>Other locations seen through a change of coordinates, computed on demand so that a large grid takes no memory.</summary>
internal sealed class MappedLocations(Locations source, int dimension, CoordinateMap map) : Locations(source.Count, dimension)
{
    [ThreadStatic]
    private static Neighbours? _nearest;

    private readonly bool _areAreas = source.AreBlocks && source.BlockAt(0)!.Shape is AreaShape;

    /// <summary>Whether every place is a valid longitude and latitude, so that none needs checking.</summary>
    public bool GivesDegrees { get; init; }

    /// <summary>Whether these are the cells of a grid, which are evenly spread though no longer in straight rows.</summary>
    public bool IsWarpedGrid => source is Grid or MappedLocations { IsWarpedGrid: true };

    /// <summary>The places, with any that is a site but for rounding moved onto it, so that a nugget sees lag 0.</summary>
    public static MappedLocations Snapped(Locations places, PointSet sites, KdTree tree)
    {
        double rounding = places.Rounding;
        return new MappedLocations(places, places.Dimension, (place, snapped) =>
        {
            Neighbours search = _nearest ??= new Neighbours(1);
            search.Reset(rounding + RelativeRounding * Math.Abs(TensorPrimitives.MaxMagnitude(place)));
            tree.Search(place, search);
            place.CopyTo(snapped);
            if (search.Nearest() is [int site])
                sites.GetPoint(site, snapped);
        });
    }

    internal override Block? BlockAt(int index) => source.BlockAt(index)?.Mapped(map, Dimension);

    public override void GetPoint(int index, Span<double> coordinates)
    {
        if (_areAreas)
        {
            BlockAt(index)!.GetCentre(coordinates);
            return;
        }

        Span<double> original = stackalloc double[source.Dimension];
        source.GetPoint(index, original);
        map(original, coordinates);
    }
}
