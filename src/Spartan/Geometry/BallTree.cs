using Spartan.Numerics;

namespace Spartan.Geometry;

/// <summary>
/// A binary tree of groups of points, each with its weighted centre and a radius that holds them all. Node i is the i-th point in
/// <see cref="Order"/>, for i below their number; the groups come after, each after its two halves.
/// </summary>
internal sealed class BallTree
{
    private readonly int _dimension;
    private readonly double[] _centres,
        _radii,
        _weights;
    private readonly (int First, int Second, int Start, int Count, int Places)[] _groups;
    private int _built;

    public BallTree(PointSet points, Func<int, double> weightOf, CancellationToken cancellation)
    {
        var morton = new MortonOrder(points, Cube.Around(points), cancellation);
        (Order, _dimension, int nodes) = (morton.Order, points.Dimension, 2 * points.Count - 1);
        (_centres, _radii, _weights, _groups) = (
            new double[nodes * _dimension],
            new double[nodes],
            new double[nodes],
            new (int, int, int, int, int)[points.Count - 1]
        );
        for (int i = 0; i < points.Count; i++)
        {
            cancellation.Poll(i);
            points.GetPoint(Order[i], _centres.AsSpan(i * _dimension));
            _weights[i] = weightOf(Order[i]);
        }

        Root = Build(morton, 0, points.Count, cancellation);
    }

    public int[] Order { get; }

    public int Root { get; }

    public static double BytesPerPoint(int dimension) =>
        MortonOrder.BytesPerPoint(dimension) + 2 * sizeof(double) * (dimension + 2) + 5 * sizeof(int);

    public bool IsPoint(int node) => node < Order.Length;

    public ReadOnlySpan<double> Centre(int node) => _centres.AsSpan(node * _dimension, _dimension);

    public double Radius(int node) => _radii[node];

    public double Weight(int node) => _weights[node];

    public (int First, int Second) Halves(int group) => (_groups[group - Order.Length].First, _groups[group - Order.Length].Second);

    /// <summary>The numbers of a node's points.</summary>
    public ReadOnlySpan<int> PointsOf(int node) => Order.AsSpan(RunOf(node).Start, RunOf(node).Count);

    /// <summary>Whether two nodes have a point in common, which they do only if one holds the other.</summary>
    public bool Overlap(int one, int other) =>
        RunOf(one).Start < RunOf(other).Start + RunOf(other).Count && RunOf(other).Start < RunOf(one).Start + RunOf(one).Count;

    /// <summary>A group's weighted mean of the values of its halves. Equal values give that very value, so points at one place stay there.</summary>
    public double Mean(int group, int firstHalf, double ofFirst, double ofSecond) =>
        ofSecond + (ofFirst - ofSecond) * (_weights[firstHalf] / _weights[group]);

    public double DistanceTo(int node, ReadOnlySpan<double> place)
    {
        double squares = 0;
        for (int axis = 0; axis < place.Length; axis++)
            squares += (_centres[node * _dimension + axis] - place[axis]) * (_centres[node * _dimension + axis] - place[axis]);
        return Math.Sqrt(squares);
    }

    /// <summary>The number of places in a ball that have points, or some number above a limit if there are more than that.</summary>
    public int CountWithin(ReadOnlySpan<double> centre, double radius, int limit) => CountWithin(Root, centre, radius, limit);

    private (int Start, int Count) RunOf(int node) =>
        IsPoint(node) ? (node, 1) : (_groups[node - Order.Length].Start, _groups[node - Order.Length].Count);

    private int PlacesOf(int node) => IsPoint(node) ? 1 : _groups[node - Order.Length].Places;

    private int CountWithin(int node, ReadOnlySpan<double> centre, double radius, int limit)
    {
        double distance = DistanceTo(node, centre);
        if (limit < 0 || distance - _radii[node] > radius)
            return 0;
        if (distance + _radii[node] <= radius || _radii[node] == 0)
            return PlacesOf(node);
        int count = CountWithin(Halves(node).First, centre, radius, limit);
        return count + CountWithin(Halves(node).Second, centre, radius, limit - count);
    }

    private int Build(MortonOrder morton, int start, int end, CancellationToken cancellation)
    {
        if (end - start == 1)
            return start;
        int middle = morton.Bisect(start, end),
            first = Build(morton, start, middle, cancellation),
            second = Build(morton, middle, end, cancellation),
            node = Order.Length + _built;
        cancellation.Poll(_built);
        _weights[node] = _weights[first] + _weights[second];
        for (int axis = 0; axis < _dimension; axis++)
            _centres[node * _dimension + axis] = Mean(node, first, Centre(first)[axis], Centre(second)[axis]);
        for (int point = start; point < end; point++)
            _radii[node] = Math.Max(_radii[node], DistanceTo(point, Centre(node)));
        _groups[_built++] = (first, second, start, end - start, _radii[node] == 0 ? 1 : PlacesOf(first) + PlacesOf(second));
        return node;
    }
}
