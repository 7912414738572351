using System.Numerics;
using Spartan.Numerics;

namespace Spartan.Geometry;

/// <summary>Finds the nearest points among those that come before a point, with a tree for each doubling of their number.</summary>
internal sealed class EarlierNeighbours
{
    /// <summary>One tree holds every point, and the others together fewer than twice as many.</summary>
    public const int BytesPerPoint = 3 * KdTree.BytesPerPoint;

    private readonly PointSet _points;

    // Tree i holds the first 2^(i + 1) points.
    private readonly KdTree[] _trees;

    public EarlierNeighbours(PointSet points, CancellationToken cancellation)
    {
        _points = points;
        _trees = new KdTree[BitOperations.Log2((uint)points.Count) + 1];
        void Build(int tree) => _trees[tree] = new KdTree(points, Math.Min(points.Count, 2 << tree), cancellation: cancellation);

        // The largest go first, so that the cores finish together.
        Cores.For(_trees.Length, i => Build(_trees.Length - 1 - i), cancellation);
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
