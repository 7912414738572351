using System.Numerics.Tensors;

namespace Spartan.Geometry;

/// <summary>Scattered points in any dimension.</summary>
public sealed class PointSet : Locations
{
    // One axis after another, so that a kernel reads neighbouring points as a vector.
    private readonly double[] _axes;

    /// <summary>Copies points from a flat list.</summary>
    /// <param name="coordinates">The coordinates of the first point, then of the second, and so on.</param>
    /// <param name="dimension">The number of coordinates of each.</param>
    public PointSet(ReadOnlySpan<double> coordinates, int dimension)
        : this(coordinates.Length / Require.Between(dimension, 1, int.MaxValue, nameof(dimension)), dimension)
    {
        if (coordinates.Length % dimension != 0)
            throw Require.Invalid(nameof(coordinates), Invariant($"must hold {dimension} values for each point"));
        for (int i = 0; i < coordinates.Length; i++)
            _axes[i % dimension * Count + i / dimension] = CheckCoordinate(coordinates[i], nameof(coordinates));
    }

    private PointSet(int count, int dimension)
        : base(count, dimension) => _axes = new double[(long)count * dimension];

    internal delegate void PointWriter(int index, Span<double> coordinates);

    /// <inheritdoc/>
    public override void GetPoint(int index, Span<double> coordinates)
    {
        for (int axis = 0; axis < Dimension; axis++)
            coordinates[axis] = _axes[axis * Count + index];
    }

    internal static PointSet Of(int count, int dimension, PointWriter writePoint)
    {
        var points = new PointSet(count, dimension);
        Span<double> point = stackalloc double[dimension];
        for (int i = 0; i < count; i++)
        {
            writePoint(i, point);
            for (int axis = 0; axis < dimension; axis++)
                points._axes[axis * count + i] = point[axis];
        }

        return points;
    }

    internal static PointSet Of(Locations places) => places as PointSet ?? Of(places.Count, places.Dimension, places.GetPoint);

    /// <summary>Level vectors of these lengths, each at an azimuth in degrees clockwise from north; along x in one dimension.</summary>
    internal static PointSet Along(IReadOnlyList<double> lengths, Func<int, double> azimuth, int dimension) =>
        Of(lengths.Count, dimension, (i, vector) =>
        {
            (double east, double north) = dimension == 1 ? (1, 0) : double.SinCosPi(azimuth(i) / 180);
            ((ReadOnlySpan<double>)[lengths[i] * east, lengths[i] * north, 0])[..dimension].CopyTo(vector);
        });

    internal ReadOnlySpan<double> Axis(int axis) => _axes.AsSpan(axis * Count, Count);

    internal PointSet Take(int[] indices) => Of(indices.Length, Dimension, (i, point) => GetPoint(indices[i], point));

    internal (double Minimum, double Maximum) Bounds(int axis) => (TensorPrimitives.Min(Axis(axis)), TensorPrimitives.Max(Axis(axis)));

    /// <summary>The diagonal of the bounding box.</summary>
    internal double Diagonal() =>
        Math.Sqrt(
            Enumerable
                .Range(0, Dimension)
                .Select(Bounds)
                .Sum(bounds => (bounds.Maximum - bounds.Minimum) * (bounds.Maximum - bounds.Minimum))
        );

    /// <summary>Finds repeated locations: the first point at each location, and for every point the number of its location.</summary>
    internal (int[] First, int[] Location) Distinct()
    {
        var numbers = new Dictionary<int, int>(Count, new SamePlace(this));
        var first = new List<int>(Count);
        int[] location = new int[Count];
        for (int i = 0; i < Count; i++)
        {
            if (numbers.TryAdd(i, first.Count))
            {
                location[i] = first.Count;
                first.Add(i);
            }
            else
            {
                location[i] = numbers[i];
            }
        }

        return ([.. first], location);
    }

    private sealed class SamePlace(PointSet points) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y)
        {
            for (int axis = 0; axis < points.Dimension; axis++)
            {
                if (points.Axis(axis)[x] != points.Axis(axis)[y])
                    return false;
            }

            return true;
        }

        public int GetHashCode(int obj)
        {
            var hash = default(HashCode);
            for (int axis = 0; axis < points.Dimension; axis++)
                hash.Add(points.Axis(axis)[obj]);
            return hash.ToHashCode();
        }
    }
}
