using System.Numerics.Tensors;

namespace Spartan.Geometry;

/// <summary>A part of the plane: one or more polygons, which may have holes.</summary>
public sealed class Area
{
    /// <summary>Copies the polygons.</summary>
    /// <param name="polygons">
    /// Each is its outer ring and then its holes. A ring is x, y, x, y and so on, in either direction, and closed or not.
    /// </param>
    public Area(IEnumerable<IReadOnlyList<double[]>> polygons)
    {
        Rings = [.. polygons.SelectMany(polygon => polygon.Select((ring, number) => Ring.Oriented(Checked(ring), isHole: number > 0)))];
        if (Rings.Length == 0)
            throw Require.Invalid(nameof(polygons), "must hold a polygon");
        (double, double) BoundsAlong(int axis) =>
            (Rings.Min(ring => ring.Bounds(axis).Minimum), Rings.Max(ring => ring.Bounds(axis).Maximum));
        (X, Y) = (BoundsAlong(0), BoundsAlong(1));
    }

    /// <summary>Outer rings run anticlockwise and holes clockwise, so that their signed areas add up.</summary>
    internal Ring[] Rings { get; }

    internal (double Minimum, double Maximum) X { get; }

    internal (double Minimum, double Maximum) Y { get; }

    internal int Corners => Rings.Sum(ring => ring.Count);

    /// <summary>The corners of the smallest convex polygon that holds the places, as a ring (Andrew 1979).</summary>
    /// <param name="places">The places, of which the first two coordinates count.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] ConvexHull(Locations places, MemoryBudget? memory = null, CancellationToken cancellation = default) =>
        Hull.Of(InPlane(places), memory ?? MemoryBudget.OfMachine(), cancellation);

    /// <summary>Marks the places that lie outside. One on the boundary is inside.</summary>
    /// <param name="places">The places, of which the first two coordinates count.</param>
    /// <param name="isOutside">A mark for each place. Those that are set already stay so.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void MarkOutside(Locations places, Span<bool> isOutside, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        Require.Length(isOutside.Length, InPlane(places).Count, nameof(isOutside));
        var edges = new EdgeBands(this, memory ?? MemoryBudget.OfMachine(), cancellation);
        Span<double> point = stackalloc double[places.Dimension];
        for (int i = 0; i < places.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            places.GetPoint(i, point);
            isOutside[i] = isOutside[i] || !edges.Enclose(point[0], point[1]);
        }
    }

    private static Locations InPlane(Locations places) =>
        places.Dimension >= 2 ? places : throw Require.Invalid(nameof(places), "needs places with an x and a y");

    private static double[] Checked(double[] ring)
    {
        if (ring.Length < 6 || ring.Length % 2 != 0)
            throw Require.Invalid("polygons", "must have rings of at least 3 corners, each with an x and a y");
        Locations.CheckCoordinate(TensorPrimitives.MaxMagnitude<double>(ring), "polygons");
        return ring;
    }
}
