using System.Numerics;
using Spartan.Numerics;

namespace Spartan.Geometry;

/// <summary>Finds the nearest points among those that come before a point, with a tree for each doubling of their number.</summary>
internal sealed class EarlierNeighbours
{
    private readonly PointSet _points;
    private readonly KdTree[] _trees;

    public EarlierNeighbours(PointSet points, CancellationToken cancellation)
    {
        _points = points;
        _trees = new KdTree[BitOperations.Log2((uint)points.Count) + 1];
        Cores.For(
            _trees.Length,
            i => _trees[^(i + 1)] = new KdTree(points, Math.Min(points.Count, 1 << (_trees.Length - i))),
            cancellation
        );
    }

    public int[] SpatialOrder() => _trees[^1].SpatialOrder();

    public ReadOnlySpan<int> Of(int index, Neighbours found)
    {
        Span<double> point = stackalloc double[_points.Dimension];
        _points.GetPoint(index, point);
        found.Reset(double.PositiveInfinity);
        _trees[BitOperations.Log2((uint)index)].Search(point, found, before: index);
        return found.Nearest();
    }
}
