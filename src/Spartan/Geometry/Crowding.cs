using System.Runtime.InteropServices;

namespace Spartan.Geometry;

/// <summary>Bounds on how many points a ball of a given radius can hold, wherever its centre is. They err only on the high side.</summary>
internal static class Crowding
{
    /// <summary>A hash table with room for a cell for each point.</summary>
    public const int BytesPerPoint = 34;

    // With no more along each of three axes, a cell's number fits a long, and rounding moves a point by far less than the margin.
    private const double MaxCellsPerAxis = 1 << 20,
        Margin = 1.001;

    /// <summary>False if no ball can hold every point, because they are spread wider than it along some axis.</summary>
    public static bool MayHoldAll(PointSet points, double radius) => WidestSpread(points) <= Margin * 2 * radius;

    /// <summary>
    /// A ball meets at most two cells along each axis of a lattice whose cells are as wide as it is, so it holds at most 2, 4 or 8
    /// times the points of the fullest cell.
    /// </summary>
    public static int MaxWithin(PointSet points, double radius, CancellationToken cancellation)
    {
        double width = Math.Max(Margin * 2 * radius, WidestSpread(points) / MaxCellsPerAxis);
        (double Minimum, double Maximum)[] box = [.. Enumerable.Range(0, points.Dimension).Select(points.Bounds)];
        long[] cellsAlong = [.. box.Select(side => (long)((side.Maximum - side.Minimum) / width) + 1)];
        var counts = new Dictionary<long, int>((int)Math.Min(points.Count, cellsAlong.Aggregate((a, b) => a * b)));
        long fullest = 0;
        for (int i = 0; i < points.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            long cell = 0;
            for (int axis = 0; axis < points.Dimension; axis++)
                cell = cell * cellsAlong[axis] + (long)((points.Axis(axis)[i] - box[axis].Minimum) / width);
            fullest = Math.Max(fullest, ++CollectionsMarshal.GetValueRefOrAddDefault(counts, cell, out _));
        }

        return (int)Math.Min(points.Count, fullest << points.Dimension);
    }

    private static double WidestSpread(PointSet points) => Enumerable.Range(0, points.Dimension).Max(points.Width);
}
